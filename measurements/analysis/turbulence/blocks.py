"""Rows gathered into blocks of time, and figures gathered into groups."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from measurements.analysis.calendar import offset_us
from measurements.analysis.selection import Selection
from measurements.arrays import US_PER_S, BoolArray, FloatArray, IntArray

# A block with less of its time than this is left out.
LEAST_COVERED = 0.9
# A mean or a percentile of fewer periods than this is too unsure to draw a conclusion from.
FEW = 10


@dataclass(frozen=True)
class Blocks:
    """`rows` index a selection, in order of time. The methods take a value for each of those rows."""

    rows: IntArray
    seconds: FloatArray
    # Where among the rows each block begins, and when.
    firsts: IntArray
    start_us: IntArray

    @classmethod
    def of(cls, selection: Selection, rows: IntArray, block_start_us: IntArray) -> "Blocks":
        """From the start of the block that each row belongs to."""
        firsts = np.flatnonzero(np.diff(block_start_us, prepend=block_start_us[:1] - 1))
        return cls(rows, selection.seconds[rows], firsts, block_start_us[firsts])

    @classmethod
    def whole(cls, selection: Selection, rows: IntArray, length_s: float, least: float = LEAST_COVERED) -> "Blocks":
        blocks = cls.of(selection, rows, block_starts_us(selection, rows, length_s))
        return blocks.only(blocks.covered_s >= least * length_s - 1e-6)

    @property
    def single(self) -> bool:
        """Whether each block is one row."""
        return self.rows.size == self.firsts.size

    @cached_property
    def sizes(self) -> IntArray:
        return np.diff(self.firsts, append=self.rows.size)

    @cached_property
    def covered_s(self) -> FloatArray:
        return self.seconds if self.single else np.add.reduceat(self.seconds, self.firsts)

    def only(self, keep: BoolArray) -> "Blocks":
        if keep.all():
            return self
        inside, sizes = np.repeat(keep, self.sizes), self.sizes[keep]
        return Blocks(self.rows[inside], self.seconds[inside], np.cumsum(sizes) - sizes, self.start_us[keep])

    def mean(self, values: FloatArray) -> FloatArray:
        return values if self.single else np.add.reduceat(values * self.seconds, self.firsts) / self.covered_s

    def maximum(self, values: FloatArray) -> FloatArray:
        return values if self.single else np.maximum.reduceat(values, self.firsts)

    def departures(self, values: FloatArray) -> FloatArray:
        """Each value less its block's mean."""
        return values - np.repeat(self.mean(values), self.sizes)


def block_starts_us(selection: Selection, rows: IntArray, length_s: float) -> IntArray:
    """Blocks follow the tower's clock, as a logger's do. A record of under two blocks is cut from its first row."""
    start_us, length_us = selection.record.start_us[selection.rows[rows]], round(length_s * US_PER_S)
    short = start_us.size and start_us[-1] - start_us[0] < 2 * length_us
    origin_us = start_us[0] if short else -offset_us(selection.record.utc_offset_hours or 0)
    return start_us - (start_us - origin_us) % length_us


def grouped(values: FloatArray, group: IntArray, groups: int) -> tuple[IntArray, FloatArray, FloatArray]:
    """The count, mean and 90th percentile (linear between ranks) of each group. An empty one has NaN."""
    count = np.bincount(group, minlength=groups)
    # On 16 bits a stable sort is a radix sort.
    parts = np.split(values[np.argsort(group.astype(np.int16), kind="stable")], np.cumsum(count)[:-1])
    figures = [(part.mean(), _p90(part)) if part.size else (np.nan, np.nan) for part in parts]
    mean, p90 = np.array(figures).T
    return count, mean, p90


def _p90(values: FloatArray) -> float:
    """A whole sort is quicker than the partial one of `np.quantile`."""
    return float(np.interp(0.9 * (values.size - 1), np.arange(values.size), np.sort(values)))


def speed_bin(speed_ms: FloatArray) -> IntArray:
    """Half-open bins of 1 m/s, centred on whole numbers."""
    return np.floor(speed_ms + 0.5).astype(np.int64)
