"""Calibrations, vane offsets, declination and clock errors, laid over a record."""

import numpy as np

from measurements.analysis.record import Channel, Record
from measurements.analysis.setup import EVERY, Calibration, ClockError, Period, Turn
from measurements.arrays import US_PER_S, BoolArray, FloatArray, IntArray


def corrected(record: Record) -> Record:
    """Clocks first, so that the other periods are in true time."""
    setup = record.setup
    if not (setup.calibrations or setup.turns or setup.clock_errors) or not record.timed:
        return record
    timely = _on_true_time(record) if setup.clock_errors else record

    def load(key: str) -> FloatArray:
        values = timely.values(key)
        for correction, rows in _corrections_of(timely, record.channels[key]) if key in record.channels else ():
            values = np.where(rows, _apply(correction, values, record.channels[key]), values)
        return values

    clocks = [_describe(error) for error in setup.clock_errors if _starting_in(record.start_us, error).any()]
    applied = {
        key: [*clocks, *(_describe(c) for c, _ in _corrections_of(timely, channel))]
        for key, channel in record.channels.items()
        if channel.statistic == "mean"
    }
    return timely.derived(load=load, corrections=applied)


def recalibrated(values: FloatArray, calibration: Calibration, statistic: str) -> FloatArray:
    """A deviation scales with the slope, and no offset moves it."""
    gain = calibration.slope / calibration.logger_slope
    if statistic == "sd":
        return values * abs(gain)
    return (values - calibration.logger_offset) * gain + calibration.offset


def _corrections_of(record: Record, channel: Channel) -> list[tuple[Calibration | Turn, BoolArray]]:
    own: list[Calibration | Turn] = [c for c in record.setup.calibrations if c.sensor == channel.sensor]
    if channel.quantity == "direction" and channel.statistic != "sd":
        own += [turn for turn in record.setup.turns if turn.sensor in (EVERY, channel.sensor)]
    return [(correction, rows) for correction in own if (rows := _starting_in(record.start_us, correction)).any()]


def _apply(correction: Calibration | Turn, values: FloatArray, channel: Channel) -> FloatArray:
    """What was impossible stays as it was, so that it is still flagged."""
    if isinstance(correction, Turn):
        return _as_bearing(values + correction.degrees, values)
    if channel.quantity == "direction" and channel.statistic != "sd":
        # The logger wrapped its sum at north, and the slope applies to the vane's own angle.
        unwrapped = (values - correction.logger_offset) % 360 + correction.logger_offset
        return _as_bearing(recalibrated(unwrapped, correction, channel.statistic), values)
    result = recalibrated(values, correction, channel.statistic)
    if channel.quantity == "speed":
        # Loggers write zero for a cup that stands still, whatever its offset.
        return np.where(values <= 0, values, np.maximum(result, 0))
    return result


def _as_bearing(turned: FloatArray, read: FloatArray) -> FloatArray:
    return np.where((read >= 0) & (read <= 360), np.round(turned, 9) % 360, read)


def _starting_in(start_us: IntArray, period: Period) -> BoolArray:
    """A row belongs to the period in which it starts, so that none is corrected twice."""
    after = period.start_us is None or start_us >= period.start_us
    return np.ones(start_us.size, dtype=bool) & after & (period.end_us is None or start_us < period.end_us)


def _on_true_time(record: Record) -> Record:
    """Where a corrected row lands on another, the one that was corrected less stays."""
    start_us, end_us = record.start_us.copy(), record.end_us.copy()
    for error in record.setup.clock_errors:
        rows = _starting_in(record.start_us, error)
        start_us[rows] -= fast_us(error, record.start_us[rows])
        end_us[rows] -= fast_us(error, record.end_us[rows])
    kept = np.ones(start_us.size, dtype=bool)
    for error in sorted(record.setup.clock_errors, key=lambda error: -abs(error.fast_s)):
        rows = _starting_in(record.start_us, error)
        others, middle = kept & ~rows, (start_us[rows] + end_us[rows]) // 2
        begun = np.searchsorted(np.sort(start_us[others]), middle, side="right")
        kept[rows] = begun == np.searchsorted(np.sort(end_us[others]), middle, side="right")
    order = np.flatnonzero(kept)[np.argsort(start_us[kept], kind="stable")]
    lost = f"{(~kept).sum():,} rows land on others once the clock is corrected, and are left out. Check its period."
    return record.derived(
        start_us=start_us[order],
        seconds=(end_us - start_us)[order] / US_PER_S,
        load=lambda key: record.values(key)[order],
        warnings=record.warnings if kept.all() else [*record.warnings, lost],
    )


def fast_us(error: ClockError, times_us: IntArray) -> IntArray:
    """Drift is linear in the recorded time (Hiester & Pennell 1981, §10). One that drifts has both its ends."""
    first, last = error.start_us or 0, error.end_us or 0
    gained_s = 0 if error.fast_at_end_s is None else error.fast_at_end_s - error.fast_s
    return np.rint((error.fast_s + gained_s * (times_us - first) / max(last - first, 1)) * US_PER_S).astype(np.int64)


def _describe(correction: Calibration | Turn | ClockError) -> str:
    if isinstance(correction, Turn):
        return f"{correction.why} of {correction.degrees:+g}°{correction.when}"
    if isinstance(correction, ClockError):
        drift = "" if correction.fast_at_end_s is None else f", drifting to {correction.fast_at_end_s / 60:+g}"
        return f"clock error of {correction.fast_s / 60:+g} min{drift}{correction.when}"
    before = f"{correction.logger_slope:g}, {correction.logger_offset:g}"
    return f"slope and offset {before} → {correction.slope:g}, {correction.offset:g}{correction.when}"
