"""Cups and vanes that ice has stopped or slowed. Cold alone flags nothing, so cold calms stay in."""

import numpy as np

from measurements.analysis.record import Channel
from measurements.arrays import BoolArray, last_of
from measurements.quality.rules import disagreement, standstill
from measurements.quality.rules.mast import DAY_S, HOUR_S, Flags, Mast, add
from measurements.quality.rules.runs import Runs, bridged

# Ice outlasts the frost a little, so not all of a spell need be cold.
COLD_SHARE = 0.7
LONGEST_SPELL_S = 30 * DAY_S
# For a spell that has no thermometer to vouch for it, or that has not been seen to end.
LONGEST_UNCONFIRMED_S = 7 * DAY_S
LONGEST_THAW_S = 2 * HOUR_S


def stopped(mast: Mast) -> Flags:
    standstills = [found for found in mast.once(standstill.find) if found.runs.first.size]
    still = {quantity: np.zeros(mast.size, dtype=bool) for quantity in ("speed", "direction")}
    for found in standstills:
        passing = found.runs[found.runs.total(mast.seconds) <= LONGEST_UNCONFIRMED_S].mask(mast.size)
        # A cup that holds a speed tells of a logger that hangs, not of ice.
        if found.sensor.quantity == "speed":
            passing &= mast.values(found.sensor) <= standstill.HIGHEST_OFFSET_MS
        still[found.sensor.quantity] |= passing
    flags: Flags = {}
    for found in standstills:
        iced = _icy(mast, found.sensor, found.runs, still["speed"] & still["direction"])
        add(flags, found.sensor.key, iced)
    return {key: bridged(rows, mast.seconds, LONGEST_THAW_S) for key, rows in flags.items()}


def slowed(mast: Mast) -> Flags:
    """Cups that fall behind a neighbour in icing weather."""
    never = np.zeros(mast.size, dtype=bool)
    behind = disagreement.sudden(mast)
    return {key: _icy(mast, mast.record.channels[key], Runs.of(rows), never) for key, rows in behind.items()}


def _icy(mast: Mast, sensor: Channel, runs: Runs, together: BoolArray) -> BoolArray:
    """The runs that ice explains. With no thermometer, a cup and a vane must stop `together`, and start again."""
    if not runs.first.size:
        return runs.mask(mast.size)
    celsius, humidity = (mast.nearest(quantity, sensor)[runs.positions] for quantity in ("temperature", "humidity"))
    seconds = runs.total(mast.seconds)
    ended = runs.past <= last_of(np.isfinite(mast.values(sensor)))
    measured = runs.total_inside(np.isfinite(celsius))
    cold = runs.total_inside(celsius <= mast.limits["icing_c"]) >= COLD_SHARE * measured
    moist = runs.total_inside(~(humidity < mast.limits["icing_humidity"])) > 0
    by_weather = cold & moist & (seconds <= np.where(ended, LONGEST_SPELL_S, LONGEST_UNCONFIRMED_S))
    by_signs = ended & (runs.mean(together) >= 0.5)
    return runs[np.where(measured > 0, by_weather, by_signs)].mask(mast.size)
