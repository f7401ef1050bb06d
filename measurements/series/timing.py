"""How long each row of a file stands for."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from measurements.analysis.calendar import month_start_us
from measurements.arrays import US_PER_DAY, US_PER_HOUR, US_PER_S, BoolArray, IntArray

# So many equal intervals in a row make a logging step; fewer could be gaps that happen to match.
STEADY_RUN = 6
# Fewer will do beside such a run, if they are this many times as long or as short: losses seldom fall so evenly.
BRIEF_RUN, BRIEF_RATIO = 3, 5
# A file of one row does not show its step. Ten minutes is what wind loggers use.
LONE_ROW_S = 600


def durations_us(stamps_us: IntArray, stamp_marks_end: bool) -> IntArray:
    """For rising, distinct stamps: the logging step then in force, but never past the neighbouring row.

    So a gap is lost time, a change of step is followed, and a special report between routine ones shares their hour.
    """
    gaps = np.diff(stamps_us)
    if not gaps.size:
        return np.full(stamps_us.size, LONE_ROW_S * US_PER_S)
    order = slice(None, None, -1 if stamp_marks_end else 1)
    gaps = gaps[order]
    if 28 * US_PER_DAY <= gaps.min() <= 31 * US_PER_DAY:
        spans = _month_lengths(stamps_us, stamp_marks_end)[order]
    else:
        steps = _steps(gaps)
        spans = np.append(steps, steps[-1])
    return np.append(np.minimum(gaps, spans[:-1]), spans[-1])[order]


def _month_lengths(stamps_us: IntArray, stamp_marks_end: bool) -> IntArray:
    """The length of the calendar month that holds the middle of each monthly row."""
    middle = stamps_us + (-14 if stamp_marks_end else 14) * US_PER_DAY
    month = middle.astype("datetime64[us]").astype("datetime64[M]").astype(np.int64)
    return month_start_us(month + 1) - month_start_us(month)


def _steps(gaps: IntArray) -> IntArray:
    starts = np.flatnonzero(np.diff(gaps, prepend=0))
    lengths = np.diff(starts, append=gaps.size)
    steady = np.flatnonzero(lengths >= STEADY_RUN)
    if lengths[steady].sum() < gaps.size / 4:
        return np.full(gaps.size, _usual_step(gaps))
    runs = np.arange(starts.size)
    before = steady[np.maximum(np.searchsorted(steady, runs, side="right") - 1, 0)]
    own = gaps[starts]
    return np.repeat(np.where(_brief_steps(own, lengths), own, own[before]), lengths)


def _brief_steps(gaps: IntArray, lengths: IntArray) -> BoolArray:
    """Which runs of equal intervals are a logger's step, though short. One odd interval may lie at the change."""
    steady = np.pad(np.where(lengths >= STEADY_RUN, gaps, np.nan), 2, constant_values=np.nan)
    near = sliding_window_view(steady, 5) / gaps[:, None]
    distinct = ((near >= BRIEF_RATIO) | (near <= 1 / BRIEF_RATIO)).any(axis=1)
    return distinct & (lengths >= BRIEF_RUN) & (US_PER_HOUR % gaps == 0)


def _usual_step(gaps: IntArray) -> int:
    """The step of a short or uneven record."""
    values, counts = np.unique(gaps, return_counts=True)
    commonest, shortest = int(values[counts.argmax()]), int(values[0])
    # In a few rows, gaps can outnumber the steps of which they are multiples.
    if gaps.size < 4 * STEADY_RUN and 3 * counts[0] > gaps.size and not (values % shortest).any():
        return shortest
    if gaps.size < 4 * STEADY_RUN or ((gaps % commonest == 0).mean() > 0.9 and not _repeats(gaps)):
        return commonest
    return int(np.quantile(gaps, 0.9, method="lower"))


def _repeats(gaps: IntArray) -> bool:
    """Whether the intervals follow a timetable, such as reports at 00, 20 and 50 minutes past each hour."""
    return (gaps[1:] == gaps[:-1]).mean() < 0.2 and any((gaps[n:] == gaps[:-n]).mean() > 0.7 for n in (2, 3, 4))
