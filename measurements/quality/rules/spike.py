"""One or two records far from those around them. A squall reaches every cup, and so stays in."""

import numpy as np

from measurements.analysis.record import Channel
from measurements.arrays import US_PER_S, BoolArray, FloatArray, IntArray
from measurements.quality.rules.mast import HOUR_S, Flags, Mast, neighbours, steps_of
from measurements.quality.rules.runs import Runs

WINDOW = np.arange(-2, 3)
# Over longer than this, weather itself comes and goes within the window.
LONGEST_WINDOW_S = 6 * HOUR_S
# A neighbour that moves by this share of a jump confirms it.
CONFIRMING_SHARE = 0.25


def find(mast: Mast) -> Flags:
    flags = {cup.key: _of_cup(mast, cup) for cup in mast.cups}
    for quantity, limit in (("temperature", "spike_c"), ("pressure", "spike_hpa")):
        for sensor in mast.means(quantity):
            flags[sensor.key] = _mask(mast, _jumps(mast, sensor, mast.limits[limit])[0][:, 2])
            flags[sensor.key] |= _mask(mast, _beside_gaps(mast, sensor, 2 * mast.limits[limit]))
    return flags


def _beside_gaps(mast: Mast, sensor: Channel, least: float) -> IntArray:
    """A sensor that is plugged in or out spoils the record in which that happens, and no return shows it up."""
    rows, values = mast.track(sensor)
    if not (far := steps_of(values) > least).any():
        return rows[:0]
    joined = (mast.record.start_us[rows[1:]] <= mast.record.end_us[rows[:-1]]) & (mast.seconds[rows[1:]] <= HOUR_S)
    gap, jump, steady = (
        np.pad(links, 2, constant_values=at_ends)
        for links, at_ends in ((~joined, True), (joined & far, False), (joined & ~far, False))
    )
    return rows[(steady[:-3] & jump[1:-2] & gap[2:-1]) | (gap[1:-2] & jump[2:-1] & steady[3:])]


def _of_cup(mast: Mast, cup: Channel) -> BoolArray:
    lone_ms = mast.limits["lone_spike_ms"]
    windows, jump = _jumps(mast, cup, min(mast.limits["spike_ms"], lone_ms))
    rows = windows[:, 2]
    if not rows.size:
        return _mask(mast, rows)
    speed = mast.values(cup)[rows]
    usual = speed - jump
    echo, distant_echo = np.full((2, rows.size), np.nan)
    near = neighbours(cup, mast.cups)
    for other in neighbours(cup, mast.cups, 0):
        seen = mast.values(other)[windows]
        target = echo if other in near else distant_echo
        np.fmax(target, (seen[:, 2] - np.median(seen, axis=1)) / jump, out=target)
    # Turbulence grows with the wind, and so must a spike.
    denied = (echo < CONFIRMING_SHARE) & (np.abs(jump) > np.maximum(usual / 2, mast.limits["spike_ms"]))
    dropout = (speed <= mast.limits["rest_ms"]) & (usual > lone_ms / 2)
    alone = np.isnan(echo) & ((jump > np.maximum(lone_ms, 1.5 * usual)) | dropout)
    return _mask(mast, rows[(denied | alone) & ~(distant_echo >= CONFIRMING_SHARE)])


def _jumps(mast: Mast, sensor: Channel, least: float) -> tuple[IntArray, FloatArray]:
    """The five rows around each value that stands out from their median and both their ends, and by how much."""
    rows, values = mast.track(sensor)
    at = Runs.linked(steps_of(values) > least).positions
    around = at[(at >= 2) & (at < rows.size - 2), None] + WINDOW
    seen, windows = values[around], rows[around]
    jump = seen[:, 2] - np.median(seen, axis=1)
    returns = ((seen[:, [2]] - seen[:, [0, -1]]) * np.sign(jump)[:, None]).min(axis=1) > least
    span_s = (mast.record.end_us[windows[:, -1]] - mast.record.start_us[windows[:, 0]]) / US_PER_S
    unbroken = span_s <= np.minimum(LONGEST_WINDOW_S, 2 * mast.seconds[windows].sum(axis=1))
    chosen = (np.abs(jump) > least) & returns & unbroken
    return windows[chosen], jump[chosen]


def _mask(mast: Mast, rows: IntArray) -> BoolArray:
    return Runs(rows, rows + 1).mask(mast.size)
