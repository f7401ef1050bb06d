"""Averaging periods of one length, each with its mean speed and its standard deviation or its gust."""

from dataclasses import dataclass, replace

import numpy as np

from measurements.analysis import kinds
from measurements.analysis.channels import measured
from measurements.analysis.errors import UnfitChannel, Unsupported
from measurements.analysis.record import Channel
from measurements.analysis.selection import FASTEST_MS, Selection
from measurements.analysis.turbulence.blocks import LEAST_COVERED, Blocks, block_starts_us
from measurements.arrays import US_PER_S, BoolArray, FloatArray, IntArray

STANDARD_S = 600
# Rows no longer than this count as samples of the wind, not as its means.
SLOWEST_SAMPLE_S = 5
GUST_S = 3
# A deviation beyond this is a code for "missing", and one below the least is a sensor that stood still.
LEAST_SD_MS, MOST_SD_MS = 1e-6, 30
_NAMES = {"sd": "standard deviation", "max": "maximum"}


@dataclass(frozen=True)
class Periods:
    """`value_ms` is the deviation or the gust. `source` is "logger" or "samples", whichever gave most of them."""

    blocks: Blocks
    speed_ms: FloatArray
    value_ms: FloatArray
    length_s: float
    source: str
    channels: tuple[Channel, ...]
    warnings: list[str]

    @property
    def standard(self) -> bool:
        return abs(self.length_s - STANDARD_S) < 0.1 * STANDARD_S

    @property
    def ratio(self) -> FloatArray:
        """The turbulence intensity, or the gust factor."""
        return self.value_ms / self.speed_ms

    def only(self, keep: BoolArray) -> "Periods":
        if keep.all():
            return self
        return replace(self, blocks=self.blocks.only(keep), speed_ms=self.speed_ms[keep], value_ms=self.value_ms[keep])


def duration_text(seconds: float) -> str:
    unit_s, unit = next(pair for pair in ((3600, "h"), (60, "min"), (1, "s")) if seconds >= pair[0] or pair[0] == 1)
    return f"{seconds / unit_s:.3g} {unit}" if seconds < 1e6 else f"{seconds / 86400:,.0f} days"


def own_rows(selection: Selection) -> BoolArray:
    """Of a selection's rows, those that the sensor measured. A filled speed has another sensor's gusts."""
    selection.require_times()
    return measured(selection.record, selection.channel)[selection.rows]


def sample_doubts(selection: Selection) -> list[str]:
    if not selection.channel.made_from:
        return []
    return ["The mean of several cups' samples is smoother than the wind. Choose one cup as the channel."]


def periods_of(selection: Selection, statistic: str, min_speed_ms: float) -> Periods:
    """With the statistic "sd" or "max", in winds of at least that speed. There is at least one."""

    def compute() -> Periods:
        every = selection.record.remember(("periods", selection, statistic), lambda: _gathered(selection, statistic))
        windy = every.only(every.speed_ms >= max(min_speed_ms, 0.01))
        sound = windy.value_ms >= (LEAST_SD_MS if statistic == "sd" else windy.speed_ms - 1e-6)
        fault = "a standard deviation of zero" if statistic == "sd" else "a maximum below their mean"
        if not sound.size:
            raise Unsupported(
                f"No period of {selection.channel.label} has a mean of {min_speed_ms:g} m/s or more. "
                "Lower min_speed_ms, or widen the filters."
            )
        if not sound.any():
            raise UnfitChannel(f"All periods of {selection.channel.label} have {fault}. Choose another cup.")
        if sound.all():
            return windy
        warning = f"{(~sound).sum():,} periods have {fault}, which no wind gives. They are left out."
        return replace(windy.only(sound), warnings=[*windy.warnings, warning])

    return selection.record.remember(("periods", selection, statistic, min_speed_ms), compute)


def _gathered(selection: Selection, statistic: str) -> Periods:
    """Samples, and logger periods that divide ten minutes, are pooled. The variance is that within plus between."""
    own, seconds, name = own_rows(selection), selection.seconds, _NAMES[statistic]
    column, logged = _logged(selection, statistic)
    sample = own & np.isnan(logged) & (seconds <= SLOWEST_SAMPLE_S)
    rows = np.flatnonzero(sample | (own & np.isfinite(logged)))
    if not rows.size:
        raise UnfitChannel(
            f"{selection.channel.label} has no {name}{' in the chosen period' if column else ''}, and its records "
            f"span {duration_text(selection.step_s)}. Upload a logger's file with that column, or samples at most "
            f"{SLOWEST_SAMPLE_S} s apart."
        )
    spans, start_us = seconds[rows], selection.record.start_us[selection.rows[rows]]
    pooled = spans < STANDARD_S
    if pooled.any():
        pooled &= (spans <= SLOWEST_SAMPLE_S) | (STANDARD_S % spans == 0)
        start_us[pooled] = block_starts_us(selection, rows[pooled], STANDARD_S)
    blocks = Blocks.of(selection, rows, start_us)
    length_s = np.where(pooled[blocks.firsts], STANDARD_S, blocks.covered_s)
    whole = blocks.covered_s >= LEAST_COVERED * length_s - 1e-6
    if not whole.any():
        raise UnfitChannel(f"No ten minutes of {selection.channel.label} are 90 % recorded. Upload a longer record.")
    lengths = np.sort(length_s[whole])
    usual_s = float(lengths[np.searchsorted(np.cumsum(lengths), lengths.sum() / 2)])
    alike = np.abs(length_s - usual_s) < 0.1 * usual_s
    blocks = blocks.only(whole & alike)

    speed_ms, value_ms, sampled = selection.speed_ms[blocks.rows], logged[blocks.rows], sample[blocks.rows]
    if statistic == "max":
        if sampled.any():
            value_ms[sampled] = _gusts(selection, blocks.rows[sampled])
        value_ms = blocks.maximum(value_ms)
    elif not blocks.single:
        value_ms = np.sqrt(blocks.mean(np.where(sampled, 0, value_ms) ** 2 + blocks.departures(speed_ms) ** 2))

    warnings = _of_rows(selection, blocks, sampled)
    if other := int((whole & ~alike).sum()):
        warnings.append(f"{other:,} periods are not {duration_text(usual_s)} long like the rest, and are left out.")
    if (used_s := blocks.seconds.sum()) < LEAST_COVERED * seconds.sum() and not other:
        warnings.append(
            f"Only {100 * used_s / seconds.sum():.0f} % of the time with a speed lies in whole periods with a {name}. "
            "The rest is left out, and may differ."
        )
    source = "samples" if sampled[blocks.firsts].mean() > 0.5 else "logger"
    periods = Periods(blocks, blocks.mean(speed_ms), value_ms, usual_s, source, (column,) if column else (), warnings)
    if not periods.standard:
        warnings.append(
            f"The averaging period is {duration_text(usual_s)}, not ten minutes, so these figures are "
            f"{'higher' if usual_s > STANDARD_S else 'lower'} than the standard ones. Upload ten-minute records."
        )
    if selection.record.setup.modelled:
        warnings.append("The record is modelled, so these are the model's figures. Measure before choosing a turbine.")
    return periods


def _logged(selection: Selection, statistic: str) -> tuple[Channel | None, FloatArray]:
    """The cup's own column of that statistic, and its possible values."""
    cup, record = selection.channel, selection.record
    column = next((c for c in record.channels.values() if (c.sensor, c.statistic) == (cup.sensor, statistic)), None)
    if not column or cup.kind != kinds.SERIES:
        return None, np.full(selection.rows.size, np.nan)
    values = record.values(column.key)[selection.rows]
    return column, np.where(
        (values >= 0) & (values <= (MOST_SD_MS if statistic == "sd" else FASTEST_MS)), values, np.nan
    )


def _gusts(selection: Selection, rows: IntArray) -> FloatArray:
    """The mean of the three seconds from each sample. Zero where a gap cuts them short, so that it is no maximum."""
    start_us, seconds = selection.record.start_us[selection.rows[rows]], selection.seconds[rows]
    until_us = start_us + np.rint((GUST_S - seconds / 2) * US_PER_S).astype(np.int64)
    ends = np.searchsorted(start_us, until_us)
    run_m, time_s = (np.append(0, np.cumsum(values)) for values in (selection.speed_ms[rows] * seconds, seconds))
    covered_s = time_s[ends] - time_s[:-1]
    reaches = selection.record.end_us[selection.rows[rows[ends - 1]]] >= until_us
    whole = reaches & (covered_s >= LEAST_COVERED * (GUST_S - seconds / 2))
    return np.where(whole, (run_m[ends] - run_m[:-1]) / covered_s, 0)


def _of_rows(selection: Selection, blocks: Blocks, sampled: BoolArray) -> list[str]:
    if blocks.single:
        return []
    warnings = sample_doubts(selection) if sampled.any() else []
    if sampled.any() and (step_s := float(np.median(blocks.seconds[sampled]))) > 1.5:
        warnings.append(
            f"The samples are {duration_text(step_s)} apart. They miss the briefest gusts, so these figures may be "
            "low. Sample once a second or faster."
        )
    if (short_s := blocks.seconds[~sampled & (blocks.seconds < LEAST_COVERED * STANDARD_S)]).size:
        warnings.append(
            f"The logger's averaging period is {duration_text(float(np.median(short_s)))}, not ten minutes. "
            "Its records are pooled into ten-minute periods."
        )
    return warnings
