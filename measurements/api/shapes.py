"""The shapes of what an upload keeps as JSON."""

from typing import TypedDict

from measurements.readers.reading import Details, PreviewColumn


class Asked(TypedDict):
    """With no choices, the answer is typed."""

    key: str
    text: str
    choices: list[str]


class FilePreview(TypedDict):
    format: str
    layout: str
    lines: list[str]
    columns: list[PreviewColumn]


class ReportedChannel(TypedDict):
    """`unit` is the file's, and `mean` is in `si_unit`."""

    column: str
    quantity: str
    statistic: str
    height_m: float | None
    position: str
    unit: str
    si_unit: str
    valid: int
    marked: int
    mean: float | None
    details: Details


class ReadingReport(TypedDict):
    """`first` and `last` are as the file's own clock wrote them."""

    format: str
    kind: str
    rows: int
    first: str | None
    last: str | None
    step_s: float | None
    utc_offset_hours: float | None
    stamp: str
    latitude: float | None
    longitude: float | None
    elevation_m: float | None
    channels: list[ReportedChannel]
    passed_over: list[str]
    warnings: list[str]
    questions: list[Asked]
