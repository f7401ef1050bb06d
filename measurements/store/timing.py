"""What is kept of each file's clock, so that its rows can be found again whatever times they have by then."""

from collections.abc import Iterator, Mapping
from functools import cache, partial
from typing import TYPE_CHECKING, Any, TypedDict

import numpy as np

from measurements.analysis.calendar import offset_us
from measurements.analysis.kinds import TABLE
from measurements.arrays import US_PER_S
from measurements.quality.intervals import Interval
from measurements.quality.timeline import File
from measurements.series.frames import TIME
from measurements.store import parquet

if TYPE_CHECKING:
    from measurements.models import Tower, Upload


class Origin(TypedDict):
    """The answers of a file's first reading, and `series.rereading.stretches_between` that and the present one."""

    answers: dict[str, str]
    stretches: list[list[int]]


class Timing(Origin):
    """`shift_hours` is left to take from the reading's times. It is None if the file follows the tower's offset."""

    shift_hours: float | None
    step_s: float | None
    sensors: list[str]


def timing_of(upload: "Upload") -> Timing | None:
    """None unless it has rows with times in the record."""
    if not (reading := upload.reading) or reading["report"]["kind"] == TABLE:
        return None
    first = Origin(answers=upload.read_with, stretches=[[reading["start_us"], reading["end_us"], 0]])
    origin: Origin = reading.get("origin", first)
    applied, told = reading["applied_offset_hours"], upload.utc_offset_hours
    shift_hours = (None if applied is None else 0) if told is None else told - (applied or 0)
    return Timing(**origin, shift_hours=shift_hours, step_s=reading["report"]["step_s"], sensors=reading["sensors"])


def origin_of(upload: "Upload") -> Origin | None:
    """Of a file that is or has been in the record."""
    former = upload.tower.former_readings.filter(checksum=upload.sha256).values_list("timing", flat=True)
    timing = timing_of(upload) or former.first()
    return Origin(answers=timing["answers"], stretches=timing["stretches"]) if timing else None


def same_times(first: Mapping[str, str], later: Mapping[str, str]) -> bool:
    """Whether two sets of answers differ only in what they say of columns."""
    return all("." in key for key, _ in first.items() ^ later.items())


def file_id(sha256: str) -> str:
    return sha256[:16]


def files_of(tower: "Tower", utc_offset_hours: float) -> Iterator[File]:
    """Those in the record, and those that have left it."""
    present = set()
    for upload in tower.uploads.defer("preview", "next_reading").order_by("sha256"):
        if timing := timing_of(upload):
            present.add(upload.sha256)
            yield _file(upload.sha256, timing, utc_offset_hours, upload.reading)
    for sha256, former in tower.former_readings.values_list("checksum", "timing"):
        if sha256 not in present:
            yield _file(sha256, former, utc_offset_hours, None)


def _file(sha256: str, timing: Timing, utc_offset_hours: float, reading: Any) -> File:
    taken_us = offset_us(utc_offset_hours if timing["shift_hours"] is None else timing["shift_hours"])
    step_s = timing["step_s"] or 0
    return File(
        id=file_id(sha256),
        sensors=frozenset(timing["sensors"]),
        stretches=[(start, end, shift_us - taken_us) for start, end, shift_us in timing["stretches"]],
        step_us=max(round(step_s * US_PER_S), 1),
        follows_tower=timing["shift_hours"] is None,
        present=bool(reading),
        rank=(-step_s, reading["end_us"] - taken_us, reading["report"]["rows"], sha256) if reading else (),
        runs=cache(partial(_runs, reading["path"], taken_us)) if reading else list,
    )


def _runs(path: str, taken_us: int) -> list[Interval]:
    frame = parquet.load(path, TIME)
    start_us = frame["start_us"].to_numpy() - taken_us
    end_us = start_us + frame["span_us"].to_numpy()
    gaps = np.flatnonzero(start_us[1:] > end_us[:-1])
    return list(zip(start_us[np.r_[0, gaps + 1]].tolist(), end_us[np.r_[gaps, -1]].tolist(), strict=True))
