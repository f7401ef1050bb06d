"""Rows from all along a file, on which the checks work at the same cost for any length."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from measurements.arrays import FloatArray, IntArray, TimeArray
from measurements.readers import answers as answered
from measurements.readers.choosing import QUANTITIES, STATISTICS
from measurements.readers.meaning.lexicon import SITES, SOURCES
from measurements.readers.meaning.units import unit_names
from measurements.readers.meaning.words import words_of
from measurements.readers.reading import Answers, Question, ReadChannel, commonest_step_s
from measurements.readers.sheet import Sheet

MOST_ROWS = 1500
# Fewer rows than this show no correlation.
ENOUGH_ROWS = 48
# In lighter wind, cups stall and their ratios mean nothing.
BREEZE_MS = 3
# A value that fills this share of the rows is a sensor at rest.
RESTING_SHARE = 0.1
# The usual deviation of a speed, over its mean.
DEVIATION_SHARE = (0.02, 0.4)


def sampled_rows(count: int) -> IntArray:
    return np.linspace(0, count - 1, min(count, MOST_ROWS), dtype=np.int64)


def correlation(one: FloatArray, other: FloatArray) -> float:
    """Over the rows that have both; 0 if either never changes."""
    both = np.isfinite(one) & np.isfinite(other)
    if not both.any():
        return 0.0
    one, other = one[both] - one[both].mean(), other[both] - other[both].mean()
    scale = np.sqrt((one @ one) * (other @ other))
    return float(one @ other / scale) if scale > 1e-9 else 0.0


def named_apart(one: ReadChannel, other: ReadChannel) -> bool:
    """Whether the names tell of two places or sources: mast A and mast B, a mast and a nacelle, a cup and a model."""
    return _sources(one) != _sources(other)


def _sources(channel: ReadChannel) -> set[tuple[str, str]]:
    pairs = pairwise([*words_of(channel.column), ""])
    return {(word, after if word in SITES else "") for word, after in pairs if word in SOURCES}


@dataclass
class Ratio:
    """One speed over another in a breeze: the median, the 10th and 90th percentiles, and what they rest on."""

    usual: float
    low: float
    high: float
    correlation: float
    rows: int
    days: float


class Sample:
    def __init__(self, sheet: Sheet, stamps: TimeArray, channels: list[ReadChannel], answers: Answers) -> None:
        self.sheet, self.channels, self.answers = sheet, channels, answers
        self.stamps, self.rows = stamps, sampled_rows(stamps.size)
        self.days_per_row = (commonest_step_s(stamps[:MOST_ROWS]) or 0) / 86_400 * stamps.size / self.rows.size
        self._moving: dict[int, FloatArray] = {}

    def means(self, quantity: str) -> list[ReadChannel]:
        return [channel for channel in self.channels if (channel.quantity, channel.statistic) == (quantity, "mean")]

    def values(self, channel: ReadChannel) -> FloatArray:
        """NaN where the file itself rejects a value, or no instrument could give it."""
        values = channel.values[self.rows]
        usable = np.abs(values) < 1e6
        return np.where(usable if channel.marked is None else usable & ~channel.marked[self.rows], values, np.nan)

    def moving(self, channel: ReadChannel) -> FloatArray:
        """Also NaN where the sensor rests on one value."""
        if id(channel) not in self._moving:
            values = self.values(channel)
            distinct, counts = np.unique(values[np.isfinite(values)], return_counts=True)
            resting = distinct[counts > max(RESTING_SHARE * counts.sum(), 5)]
            self._moving[id(channel)] = np.where(np.isin(values, resting), np.nan, values)
        return self._moving[id(channel)]

    def ratio(self, one: ReadChannel, other: ReadChannel) -> Ratio | None:
        above, below = self.moving(one), self.moving(other)
        turning = (above > 0) & (below > 0)
        windy = turning & (np.maximum(above, below) > BREEZE_MS)
        if (rows := int(windy.sum())) < 3:
            return None
        shares = np.sort(above[windy] / below[windy])
        usual, low, high = (float(shares[int(share * rows)]) for share in (0.5, 0.1, 0.9))
        return Ratio(usual, low, high, correlation(above[turning], below[turning]), rows, rows * self.days_per_row)

    def told(self, channel: ReadChannel, *kinds: str) -> bool:
        """Whether an answer gives one of these for the column."""
        return any(answered.given(self.answers, f"{kind}.{channel.column}") for kind in kinds)


def question(kind: str, channel: ReadChannel, doubt: str = "") -> Question:
    """`kind` is that of a column's answers, and `doubt` the sentence that says why it is asked."""
    name = channel.column
    text, choices = {
        "quantity": (f"What does {name} measure?", list(QUANTITIES)),
        "statistic": (f"Which statistic does {name} hold?", list(STATISTICS)),
        "unit": (f"What is the unit of {name}?", unit_names(channel.quantity)),
        "height_m": (f"At how many metres is {name} measured?", []),
    }[kind]
    return Question(f"{kind}.{name}", f"{doubt} {text}".strip(), choices)
