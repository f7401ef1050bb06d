"""How closely two sensors see the same gusts, and how far apart in time (Akins 1978)."""

import math

import numpy as np

from measurements.analysis.channels import sound
from measurements.analysis.errors import BadOption, UnfitChannel
from measurements.analysis.options import MIN_SPEED, Option, Options, number_option
from measurements.analysis.provenance import Result, basis
from measurements.analysis.record import Channel
from measurements.analysis.selection import FASTEST_MS, Selection
from measurements.analysis.turbulence.fast import SEGMENT, correlation, fast_rows, samples_beside, segments_of
from measurements.arrays import FloatArray, IntArray

VERSION = 1
OPTIONS = (
    Option("second_cup", "Second cup", "By default the sampled cup at the nearest other height.", quantity="speed"),
    number_option("max_lag_s", "Longest lag (s)", "Each way. At most a quarter of a segment is searched.", 5, 900, 60),
    MIN_SPEED,
    SEGMENT,
)
# Standard errors that a peak must reach: more than the usual two, since it is the highest of many lags.
SIGNIFICANT = 4
MOST_LAGS_SHOWN = 1200


class CrossCorrelation(Result):
    """A lag is positive where the second cup sees a gust after the first. `peak_lag_s` is null with no clear peak."""

    first_cup: str
    second_cup: str
    min_speed_ms: float
    sample_rate_hz: float
    segment_s: float
    segments: int
    mean_speed_ms: float
    correlation_at_zero: float
    peak_correlation: float
    peak_lag_s: float | None
    chance_level: float
    lag_s: list[float]
    correlation: list[float]


def cross_correlation(selection: Selection, options: Options) -> CrossCorrelation:
    """The mean over detrended segments of the coefficient of first(t) and second(t + lag), to the nearest sample."""
    rows = fast_rows(selection)
    second, second_ms = _second(selection, options["second_cup"], rows)
    segments = segments_of(selection, options, rows[np.isfinite(second_ms[rows])], second_ms)
    (ours, theirs), size, step_s = segments.fluctuations, segments.size, segments.step_s
    reach = max(min(round(options["max_lag_s"] / step_s), size // 4), 1)
    lags = np.arange(-reach, reach + 1)
    # Fewer samples overlap at a longer lag, which would pull the peak towards zero.
    curve = np.clip(correlation(ours, theirs).mean(axis=0)[lags] * size / (size - np.abs(lags)), -1, 1)
    peak, chance = int(curve.argmax()), _chance(ours, theirs)

    warnings, lag_s = list(segments.warnings), None
    if curve[peak] < chance:
        warnings.append("The correlation is no more than chance could give, so no lag is stated. Upload more samples.")
    elif peak in (0, lags.size - 1):
        warnings.append("The correlation still rises at the longest lag. Raise max_lag_s, and check the clocks.")
    else:
        lag_s = round(float(lags[peak] * step_s), 6)
    shown = (lags % math.ceil(lags.size / MOST_LAGS_SHOWN) == 0) | (lags == lags[peak])
    return {
        "first_cup": selection.channel.label,
        "second_cup": second.label,
        "min_speed_ms": options["min_speed_ms"],
        "sample_rate_hz": 1 / step_s,
        "segment_s": size * step_s,
        "segments": segments.mean_ms.size,
        "mean_speed_ms": float(segments.mean_ms.mean()),
        "correlation_at_zero": float(curve[reach]),
        "peak_correlation": float(curve[peak]),
        "peak_lag_s": lag_s,
        "chance_level": chance,
        "lag_s": np.round(lags[shown] * step_s, 6).tolist(),
        "correlation": curve[shown].tolist(),
        **basis(selection, VERSION, second, warnings=warnings, records=segments.records),
    }


def _chance(first: FloatArray, second: FloatArray) -> float:
    """The coefficient that unrelated series stay under: its variance is Σρ₁ρ₂/N (Bartlett's formula).

    Fisher's transform keeps it under 1 for a short record.
    """
    overlap = (correlation(first, first) * correlation(second, second)).sum(axis=1).mean()
    return math.tanh(SIGNIFICANT * math.sqrt(max(overlap, 1) / first.size))


def _second(selection: Selection, name: str | None, rows: IntArray) -> tuple[Channel, FloatArray]:
    record, first = selection.record, selection.channel
    if name:
        cups = [record.find(name, "speed", "second_cup")]
        if {cups[0].key, *cups[0].made_from} & {first.key, *first.made_from}:
            raise BadOption("second_cup", "Choose a cup other than the first, and not one that it is combined from.")
    else:
        apart_m = {cup: abs((cup.height_m or 0) - (first.height_m or 0)) for cup in record.means("speed")}
        working = sound(record, "speed")
        cups = [cup for cup in apart_m if not cup.made_from and cup.key not in (first.key, *first.made_from)]
        cups.sort(key=lambda cup: (cup not in working, apart_m[cup] < 0.5, apart_m[cup], cup.key))
    longest_s = 1.45 * float(np.median(selection.seconds[rows]))
    for cup in cups:
        speed_ms = samples_beside(selection, cup, longest_s)
        speed_ms = np.where((speed_ms >= 0) & (speed_ms <= FASTEST_MS), speed_ms, np.nan)
        if np.isfinite(speed_ms[rows]).any():
            return cup, speed_ms
    raise UnfitChannel(
        f"This needs fast samples of a second cup, at the same times as {first.label} and at least as often. "
        "Upload both to one tower, or choose the slower cup as the channel."
    )
