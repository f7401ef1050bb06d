"""How a selection's time is spread over the speeds."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from measurements.analysis.weibull import rayleigh
from measurements.arrays import FloatArray, sums

# The mean of v³ over the cube of the mean, in a Rayleigh distribution.
RAYLEIGH_PATTERN_FACTOR = 6 / math.pi


@dataclass(frozen=True)
class Samples:
    """Speeds, each with the time that it stands for and its power. `edges_ms` bounds those that stand for a bin."""

    speed_ms: FloatArray
    seconds: FloatArray
    power_wm2: FloatArray
    edges_ms: tuple[FloatArray, FloatArray] | None = None

    @classmethod
    def of_rayleigh(cls, mean_ms: float, total_s: float, density_kgm3: float) -> "Samples":
        """In bins so fine that their midpoints keep the mean and the power to six figures."""
        edges = np.linspace(0, 4.5 * mean_ms, 4501)
        shares = -np.diff(rayleigh(mean_ms).share_above(edges))
        speed_ms = (edges[:-1] + edges[1:]) / 2
        return cls(speed_ms, total_s * shares / shares.sum(), 0.5 * density_kgm3 * speed_ms**3, (edges[:-1], edges[1:]))

    @cached_property
    def pooled(self) -> tuple[FloatArray, FloatArray]:
        """Speeds and their seconds. Rows of one length are pooled by speed: a decade has only some thousand speeds."""
        if not self.seconds.size or np.ptp(self.seconds):
            return self.speed_ms, self.seconds
        speed_ms, counts = np.unique(self.speed_ms, return_counts=True)
        return speed_ms, counts.astype(np.float64) * self.seconds[0]

    def seconds_above(self, levels_ms: FloatArray) -> FloatArray:
        """The time above each of a rising list of levels. A bin's time is spread evenly between its edges."""
        if self.edges_ms is None:
            speed_ms, seconds = self.pooled
            between = sums(np.searchsorted(levels_ms, speed_ms), seconds, levels_ms.size + 1)
            return np.cumsum(between[::-1])[::-1][1:]
        lower, upper = self.edges_ms
        above = np.clip((upper - levels_ms[:, None]) / np.maximum(upper - lower, 1e-12), 0, 1)
        return above @ self.seconds

    def seconds_in_bins(self, width_ms: float) -> FloatArray:
        """Half-open bins from zero, up to the last that holds any time."""
        if self.edges_ms is None:
            speed_ms, seconds = self.pooled
            # The nudge keeps 0.3 / 0.1 = 2.9999999999999996 in its own bin.
            return np.bincount((speed_ms / width_ms + 1e-9).astype(np.int64), seconds).astype(np.float64)
        tops = np.arange(1, max(math.ceil(self.top_ms / width_ms - 1e-9), 1) + 1, dtype=np.float64) * width_ms
        return np.maximum(-np.diff(self.seconds_above(tops), prepend=self.seconds.sum()), 0)

    @property
    def top_ms(self) -> float:
        return float((self.speed_ms if self.edges_ms is None else self.edges_ms[1]).max())
