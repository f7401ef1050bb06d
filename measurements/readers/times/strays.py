"""Stamps that a slip of the hand, or a logger's lost clock, has put years from the rest."""

import numpy as np

from measurements.arrays import US_PER_DAY, IntArray, TimeArray

# Under a year, so that a wrong year is seen in a record of some weeks.
FAR_US = 300 * US_PER_DAY
FAR_STEPS = 30
# So few rows are no campaign of their own, wherever they stand.
FEW_ROWS = 3
MOST_SHARE = 0.02
# Where loggers' clocks start when they have lost the time.
CLOCK_STARTS = np.array(
    ["1899-12-30", "1900-01-01", "1904-01-01", "1970-01-01", "1980-01-01", "1990-01-01", "2000-01-01"], "datetime64[us]"
).view(np.int64)


def strays_in(stamps: TimeArray) -> IntArray:
    """The rows of small islands in time that are only a few, interrupt another stretch, or start where clocks do.

    An earlier or later campaign is none of these, so a true gap of years stays.
    """
    us, none = stamps.view(np.int64), np.zeros(0, np.int64)
    if us.size < 6 or np.abs(np.diff(us)).max() < FAR_US:
        return none
    times = np.unique(us)
    gaps = np.diff(times)
    starts = times[np.append(True, gaps > max(FAR_US, FAR_STEPS * np.median(gaps)))]
    island = np.searchsorted(starts, us, side="right") - 1
    sizes = np.bincount(island)
    stray = (sizes <= FEW_ROWS) | (np.abs(starts[:, None] - CLOCK_STARTS) < US_PER_DAY).any(axis=1)
    runs = island[np.append(True, island[1:] != island[:-1])]
    stray[runs[1:-1][(runs[:-2] == runs[2:]) & (sizes[runs[1:-1]] < sizes[runs[2:]])]] = True
    stray &= sizes <= max(MOST_SHARE * us.size, min(FEW_ROWS, us.size // 6))
    # Where many rows stand alone, the record is a sparse one.
    return np.flatnonzero(stray[island]) if 6 * sizes[stray].sum() <= us.size else none
