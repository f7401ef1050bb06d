"""A year of a tower's series, and the readings that it is joined from."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import TypedDict

import numpy as np
import polars as pl

from measurements.analysis.calendar import offset_us
from measurements.arrays import US_PER_S
from measurements.models import Tower, Upload
from measurements.series.frames import TIME, in_utc
from measurements.series.merge import Overlap, Piece, merge
from measurements.series.sensors import channel_key
from measurements.store import parquet
from measurements.store.readings import StoredReading, shift_hours

# Raised when the rule for joining changes, so that no part made by an earlier rule is used again.
VERSION = 1


class Part(TypedDict):
    path: str
    signature: str
    rows: int
    keys: list[str]
    overlaps: list[Overlap]


@dataclass(eq=False)
class Input:
    """One reading, with its place in the tower's time and among the tower's channels."""

    upload: Upload
    reading: StoredReading
    shift_hours: float

    @classmethod
    def of(cls, upload: Upload, reading: StoredReading, tower: Tower) -> "Input":
        return cls(upload, reading, shift_hours(upload, reading, tower.utc_offset_hours))

    @cached_property
    def keys(self) -> list[str]:
        channels = zip(self.reading["sensors"], self.reading["report"]["channels"], strict=True)
        return [channel_key(sensor, channel["statistic"]) for sensor, channel in channels]

    @cached_property
    def period_us(self) -> tuple[int, int]:
        shift = offset_us(self.shift_hours)
        return self.reading["start_us"] - shift, self.reading["end_us"] - shift

    @property
    def years(self) -> range:
        """Counted from 1970."""
        return range(_year_of(self.period_us[0]), _year_of(self.period_us[1] - 1) + 1)

    @cached_property
    def frame(self) -> pl.DataFrame:
        def keyed(column: str) -> str:
            number, colon, extra = column.partition(":")
            return column if column in TIME else f"{self.keys[int(number)]}{colon}{extra}"

        return in_utc(parquet.load(self.reading["path"]).rename(keyed), self.shift_hours)

    @property
    def kind(self) -> str:
        return self.reading["report"]["kind"]

    def piece(self, start_us: int, end_us: int) -> Piece:
        """The rows that touch a period. One that straddles New Year is weighed against both years' rows."""
        start = pl.col("start_us")
        rows = self.frame.filter(start + pl.col("span_us") > start_us, start < end_us)
        report = self.reading["report"]
        step_s = report["step_s"] or self.frame["span_us"][0] / US_PER_S
        return Piece(str(self.upload.pk), rows, step_s, self.period_us[1], report["rows"], self.upload.sha256)


def part_of(year: int, items: list[Input], earlier: Mapping[str, Part]) -> tuple[Part, pl.DataFrame | None]:
    """From its readings, in order of time. It comes with its frame, unless it is one of the `earlier`, by signature.

    Readings that only continue an earlier part are added to that, and its own readings are not opened.
    """
    signatures = list(accumulate(items, _signed, initial=f"{VERSION} {year}"))[1:]
    if signatures[-1] in earlier:
        return earlier[signatures[-1]], None
    reached_us = list(accumulate((item.period_us[1] for item in items), max))
    ends = (
        n for n in range(1, len(items)) if signatures[n - 1] in earlier and reached_us[n - 1] <= items[n].period_us[0]
    )
    done, start_us = max(ends, default=0), _start_us(year)
    frame, overlaps = merge(item.piece(start_us, _start_us(year + 1)) for item in items[done:])
    frame = frame.filter(pl.col("start_us") >= start_us)
    if done:
        before = earlier[signatures[done - 1]]
        frame, overlaps = (
            pl.concat([parquet.load(before["path"]), frame], how="diagonal"),
            overlaps + before["overlaps"],
        )
    keys = sorted(set(frame.columns) - set(TIME))
    part = Part(path="", signature=signatures[-1], rows=frame.height, keys=keys, overlaps=overlaps)
    return part, frame.select(*TIME, *keys)


def _signed(so_far: str, item: Input) -> str:
    recipe = f"{so_far} {item.reading['path']} {' '.join(item.keys)} {float(item.shift_hours)}"
    return hashlib.sha256(recipe.encode()).hexdigest()


def _year_of(stamp_us: int) -> int:
    return int(np.datetime64(stamp_us, "us").astype("datetime64[Y]").astype(np.int64))


def _start_us(year: int) -> int:
    return int(np.datetime64(year, "Y").astype("datetime64[us]").astype(np.int64))
