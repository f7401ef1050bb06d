"""Unbroken stretches of rows, and sums over them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from measurements.arrays import BoolArray, FloatArray, IntArray


@dataclass(frozen=True)
class Runs:
    """Half-open ranges of positions, in order and never overlapping."""

    first: IntArray
    past: IntArray

    @classmethod
    def of(cls, chosen: BoolArray) -> "Runs":
        edges = np.flatnonzero(np.diff(chosen, prepend=False, append=False))
        return cls(edges[::2], edges[1::2])

    @classmethod
    def linked(cls, links: BoolArray) -> "Runs":
        """From whether each position is tied to the next."""
        runs = cls.of(links)
        return cls(runs.first, runs.past + 1)

    def __getitem__(self, chosen: BoolArray) -> "Runs":
        return Runs(self.first[chosen], self.past[chosen])

    @cached_property
    def lengths(self) -> IntArray:
        return self.past - self.first

    @cached_property
    def positions(self) -> IntArray:
        lengths = self.lengths
        return np.arange(lengths.sum()) + np.repeat(self.past - np.cumsum(lengths), lengths)

    def total(self, values: FloatArray | BoolArray) -> FloatArray:
        return self.total_inside(values[self.positions])

    def total_inside(self, values: FloatArray | BoolArray) -> FloatArray:
        """From a value for each of `positions`."""
        if not self.first.size:
            return np.zeros(0)
        return np.add.reduceat(values, np.cumsum(self.lengths) - self.lengths, dtype=np.float64)

    def mean(self, values: FloatArray | BoolArray) -> FloatArray:
        return self.total(values) / self.lengths

    def among(self, rows: IntArray) -> "Runs":
        """Runs over some of a record's rows as runs over all of them, with whatever lies between."""
        return Runs(rows[self.first], rows[self.past - 1] + 1)

    def mask(self, size: int) -> BoolArray:
        chosen = np.zeros(size, dtype=bool)
        chosen[self.positions] = True
        return chosen


def bridged(chosen: BoolArray, seconds: FloatArray, longest_s: float) -> BoolArray:
    """Joins runs across a pause that is shorter than both of them, and than `longest_s`."""
    runs = Runs.of(chosen)
    pauses = Runs(runs.past[:-1], runs.first[1:])
    pauses = pauses[pauses.lengths < np.minimum(runs.lengths[:-1], runs.lengths[1:])]
    return chosen | pauses[pauses.total(seconds) <= longest_s].mask(chosen.size)
