"""The array types that the numerical code passes around. Missing is NaN, never zero."""

import math
from datetime import UTC, datetime, timedelta
from typing import Literal

import numpy as np
from numpy.typing import NDArray

FloatArray = NDArray[np.float64]
IntArray = NDArray[np.int64]
BoolArray = NDArray[np.bool_]
TimeArray = NDArray[np.datetime64]

US_PER_S = 1_000_000
US_PER_HOUR = 3600 * US_PER_S
US_PER_DAY = 24 * US_PER_HOUR
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
# Where each force begins (OLADE 1980, §3.1). Readers and analyses both need it.
BEAUFORT_LOW_MS = (0.0, 0.3, 1.6, 3.4, 5.5, 8.0, 10.8, 13.9, 17.2, 20.8, 24.5, 28.5, 32.7)


def number(value: float | np.floating) -> float | None:
    """A value for JSON, where missing is null."""
    return float(value) if math.isfinite(value) else None


def numbers(values: FloatArray) -> list[float | None]:
    return [value if math.isfinite(value) else None for value in values.tolist()]


def ratio(top: FloatArray, bottom: FloatArray | float) -> FloatArray:
    """top / bottom, missing where bottom is zero."""
    return np.divide(top, bottom, out=np.full(np.shape(top), np.nan), where=np.not_equal(bottom, 0))


def sums(groups: IntArray, values: FloatArray, count: int) -> FloatArray:
    """The sum of the values in each of `count` groups."""
    return np.bincount(groups, weights=values, minlength=count).astype(np.float64, copy=False)


def last_of(chosen: BoolArray) -> int:
    """The last position that is chosen, or −1."""
    return chosen.tobytes().rfind(1)


def modulo(values: IntArray, divisor: int) -> IntArray:
    """NumPy divides by one number several times faster than it takes the remainder."""
    return values - values // divisor * divisor


def mean(values: FloatArray, weights: FloatArray) -> float:
    return float((values * weights).sum() / weights.sum())


def us_of(time: datetime) -> int:
    """Microseconds since 1970."""
    return (time - _EPOCH) // timedelta.resolution


def time_of(stamp_us: int) -> datetime:
    return _EPOCH + timedelta(microseconds=stamp_us)


def utc_text(stamp_us: int | np.integer) -> str:
    """Microseconds since 1970 as ISO 8601 in UTC."""
    return np.datetime64(int(stamp_us), "us").astype(object).isoformat() + "Z"


def utc_texts(stamps_us: IntArray) -> list[str]:
    unit: Literal["s", "us"] = "us" if (stamps_us % US_PER_S).any() else "s"
    return np.datetime_as_string(stamps_us.astype("datetime64[us]"), unit, "UTC").tolist()
