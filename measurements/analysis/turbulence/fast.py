"""Fast samples, and the unbroken segments of them that spectra and correlations need."""

from dataclasses import dataclass

import numpy as np

from measurements.analysis.channels import measured
from measurements.analysis.errors import UnfitChannel, Unsupported
from measurements.analysis.options import Options, number_option
from measurements.analysis.record import Channel
from measurements.analysis.selection import Selection
from measurements.analysis.turbulence.periods import SLOWEST_SAMPLE_S, duration_text, own_rows, sample_doubts
from measurements.arrays import US_PER_S, FloatArray, IntArray

SEGMENT = number_option(
    "segment_minutes", "Segment (minutes)", "Samples are analysed in unbroken segments of this length.", 2, 60, 10
)
# A gap of one sample, or of up to this long, is bridged by a straight line, in up to this share of a segment.
LONGEST_BRIDGE_S, MOST_BRIDGED = 1.0, 0.02
# Beyond so many samples, segments are taken evenly through the record.
MOST_SAMPLES = 2_000_000
# A trend that holds more of the variance than this means that the wind was not steady.
NOTABLE_TREND = 0.25


def fast_rows(selection: Selection) -> IntArray:
    """Of a selection's rows, those that are measured samples. There is at least one."""
    rows = np.flatnonzero(own_rows(selection) & (selection.seconds <= SLOWEST_SAMPLE_S))
    if not rows.size:
        raise UnfitChannel(
            f"This needs fast samples, at most {SLOWEST_SAMPLE_S} s apart, and the records of "
            f"{selection.channel.label} span {duration_text(selection.step_s)}. Upload the logger's raw samples."
        )
    return rows


def samples_beside(selection: Selection, channel: Channel, longest_s: float = SLOWEST_SAMPLE_S) -> FloatArray:
    """Another channel at a selection's rows. NaN where it was filled in, or averaged over longer than that."""
    record = selection.record
    sampled = measured(record, channel) & (record.seconds <= longest_s)
    return record.over_rows(np.where(sampled, record.values(channel.key), np.nan))[selection.rows]


@dataclass(frozen=True)
class Segments:
    """`fluctuations` has an array for each series, with a row for each segment, less its straight-line trend."""

    step_s: float
    mean_ms: FloatArray
    fluctuations: list[FloatArray]
    trend_share: float
    bridged_share: float
    records: int
    warnings: list[str]

    @property
    def size(self) -> int:
        return self.fluctuations[0].shape[1]


def segments_of(selection: Selection, options: Options, rows: IntArray, *others: FloatArray) -> Segments:
    """Of the speed and of other series, which have a value for each row of the selection. Only these rows are used.

    Segments never span a gap, and are laid end to end from the start of each unbroken run.
    """
    minutes, least_ms, offered_s = options["segment_minutes"], options["min_speed_ms"], selection.seconds[rows].sum()
    rows, slot, step_s = _on_grid(selection, rows)
    size = round(60 * minutes / step_s)
    starts = _starts(slot, size, max(round(LONGEST_BRIDGE_S / step_s), 1))
    first, last = np.searchsorted(slot, starts), np.searchsorted(slot, starts + size)
    whole = last - first >= (1 - MOST_BRIDGED) * size
    if not whole.any():
        raise UnfitChannel(
            f"The samples hold no unbroken {minutes:g} minutes. Lower segment_minutes or upload a longer record; if "
            "flags break it up, see the quality analysis."
        )
    run_ms = np.append(0, np.cumsum(selection.speed_ms[rows]))
    windy = np.flatnonzero(whole & (run_ms[last] - run_ms[first] >= max(least_ms, 0.01) * (last - first)))
    if not windy.size:
        raise Unsupported(f"No segment has a mean of {least_ms:g} m/s or more. Lower min_speed_ms.")
    taken = windy[np.linspace(0, windy.size - 1, min(windy.size, max(MOST_SAMPLES // size, 1))).round().astype(int)]
    series = [np.interp(starts[taken, None] + np.arange(size), slot, v[rows]) for v in (selection.speed_ms, *others)]
    fluctuations = [detrended(values) for values in series]
    moving = np.all([values.std(axis=1) > 1e-6 for values in fluctuations], axis=0)
    if not moving.any():
        raise Unsupported("The speed does not fluctuate in any segment. Choose a cup that works.")

    records = int((last - first)[taken][moving].sum())
    trend = float(np.mean(1 - fluctuations[0][moving].var(axis=1) / series[0][moving].var(axis=1)))
    warnings = sample_doubts(selection)
    if taken.size < windy.size:
        warnings.append(f"{taken.size:,} of {windy.size:,} segments are used, spread evenly through the record.")
    if (share := whole.sum() * size * step_s / offered_s) < 0.75:
        warnings.append(
            f"Only {100 * share:.0f} % of the samples lie in unbroken segments at one rate; the rest are left out. "
            "A lower segment_minutes uses more."
        )
    if trend > NOTABLE_TREND:
        warnings.append(
            f"The wind was not steady: trends held {100 * trend:.0f} % of the variance, and are removed. "
            "Choose a steadier period."
        )
    mean_ms, bridged = series[0][moving].mean(axis=1), 1 - records / (int(moving.sum()) * size)
    return Segments(step_s, mean_ms, [values[moving] for values in fluctuations], trend, bridged, records, warnings)


def detrended(values: FloatArray) -> FloatArray:
    """Each row less its least-squares line."""
    time = np.arange(values.shape[1]) - (values.shape[1] - 1) / 2
    return values - values.mean(axis=1, keepdims=True) - np.outer(values @ time / (time @ time), time)


def correlation(first: FloatArray, second: FloatArray) -> FloatArray:
    """Of each row, Σ first(t)·second(t + lag), over its value for a perfect match. Negative lags index from the end."""
    size = 2 * first.shape[1]
    transform = np.fft.rfft(first, size)
    products = np.fft.irfft(transform.conj() * (transform if second is first else np.fft.rfft(second, size)), size)
    return products / np.sqrt((first**2).sum(axis=1) * (second**2).sum(axis=1))[:, None]


def _on_grid(selection: Selection, rows: IntArray) -> tuple[IntArray, IntArray, float]:
    """The rows at the rate that covers most time, each one's place in an even series, and its step.

    The step is a mean, because stamps are rounded: at 16 Hz they may be 0.06 and 0.07 s apart.
    """
    spans = np.sort(selection.seconds[rows])
    usual_s = spans[np.searchsorted(np.cumsum(spans), spans.sum() / 2)]
    rows = rows[np.abs(selection.seconds[rows] / usual_s - 1) < 0.45]
    gaps_s = np.diff(selection.record.start_us[selection.rows[rows]]) / US_PER_S
    even = gaps_s[gaps_s < 1.45 * usual_s]
    step_s = round(float(even.mean() if even.size else usual_s), 9)
    return rows, np.append(0, np.cumsum(np.maximum(np.rint(gaps_s / step_s), 1))).astype(np.int64), step_s


def _starts(slot: IntArray, size: int, longest_bridge: int) -> IntArray:
    breaks = np.flatnonzero(np.diff(slot) > longest_bridge + 1)
    begins, ends = slot[np.append(0, breaks + 1)], slot[np.append(breaks, -1)] + 1
    counts = (ends - begins) // size
    return np.repeat(begins, counts) + size * (np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts))
