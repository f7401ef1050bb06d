"""An upload's reading, as it is kept."""

from typing import Any, NotRequired, TypedDict

import numpy as np
from django.core.files.storage import default_storage

from measurements import readers
from measurements.models import Tower, Upload
from measurements.readers.reading import ReadChannel
from measurements.series.frames import offset_changes, to_frame
from measurements.store import parquet
from measurements.store.timing import Origin
from windsite import memory

LARGE_BYTES = 20 * 2**20


class StoredReading(TypedDict):
    """The frame at `path` has a column for each of the report's channels, named by its number.

    Its times are the file's own, less `applied_offset_hours`. `sensors` has the key of each channel's instrument.
    `left` has, by column, that of an edited instrument which the column had before a correction. A file that
    has been read before has an `origin`. `offsets` are the `offset_changes` of one that tells its offset.
    """

    path: str
    report: dict[str, Any]
    sensor_names: list[str]
    start_us: int
    end_us: int
    applied_offset_hours: float | None
    offsets: NotRequired[list[list[int]]]
    sensors: NotRequired[list[str]]
    left: NotRequired[dict[str, str]]
    origin: NotRequired[Origin]


def parse(upload: Upload, answers: readers.Answers) -> readers.Reading:
    if upload.size_bytes > LARGE_BYTES:
        memory.make_room()
    with default_storage.open(upload.path) as file:
        return readers.read(file.read(), upload.name, answers)


def keep(tower: Tower, reading: readers.Reading) -> StoredReading:
    frame, warnings = to_frame(reading, [str(number) for number in range(len(reading.channels))])
    report = reading.report()
    report["warnings"] = [*report["warnings"], *warnings]
    stamps_us = reading.stamps.astype("datetime64[us]").astype(np.int64)
    return {
        "path": parquet.save(tower, frame),
        "report": report,
        "sensor_names": [channel.sensor for channel in reading.channels],
        "start_us": int(frame["start_us"][0]),
        "end_us": int(frame["start_us"][-1] + frame["span_us"][-1]),
        "applied_offset_hours": reading.utc_offset_hours,
        "offsets": [] if reading.offsets_s is None else offset_changes(stamps_us, reading.offsets_s),
    }


def channels_of(reading: StoredReading) -> list[ReadChannel]:
    """The channels, without their values."""
    return [
        ReadChannel(
            c["column"], c["quantity"], c["statistic"], c["height_m"], c["unit"], np.empty(0), name, c["position"],
            c.get("details", {}),
        )
        for c, name in zip(reading["report"]["channels"], reading["sensor_names"], strict=True)
    ]  # fmt: skip


def shift_hours(upload: Upload, reading: StoredReading, tower_offset_hours: float | None) -> float:
    """What is left to take from the frame's times to make them UTC."""
    return clock_offset_hours(upload, reading, tower_offset_hours) - (reading["applied_offset_hours"] or 0)


def clock_offset_hours(upload: Upload, reading: StoredReading, tower_offset_hours: float | None) -> float:
    offsets = (upload.utc_offset_hours, reading["applied_offset_hours"], tower_offset_hours, 0.0)
    return next(offset for offset in offsets if offset is not None)
