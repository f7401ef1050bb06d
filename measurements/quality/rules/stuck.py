"""Sensors that are stuck or dead."""

import numpy as np

from measurements.quality.rules import standstill
from measurements.quality.rules.mast import HOUR_S, Flags, Mast, add
from measurements.quality.rules.runs import Runs, bridged

# A dead sensor that twitches has not come back to life.
LONGEST_TWITCH_S = 6 * HOUR_S


def of_wind(mast: Mast) -> Flags:
    """The standstills that ice does not explain."""
    flags: Flags = {}
    for found in mast.once(standstill.find):
        key, runs = found.sensor.key, found.runs[found.proven]
        if (iced := mast.findings.rows.get((key, "icing"))) is not None:
            runs = runs[runs.mean(iced | np.isnan(mast.record.values(key))) < 0.9]
        add(flags, key, runs.mask(mast.size))
    return {key: bridged(rows, mast.seconds, LONGEST_TWITCH_S) for key, rows in flags.items()}


def of_air(mast: Mast) -> Flags:
    """Humidity is left alone: it can stay at saturation for weeks."""
    flags = {}
    for sensor in (*mast.means("temperature"), *mast.means("pressure")):
        rows, values = mast.track(sensor)
        runs = Runs.linked(values[1:] == values[:-1])
        runs = runs[standstill.beyond_chance(runs, rows.size)]
        long = runs.total(mast.seconds[rows]) >= mast.limits["air_hours"] * HOUR_S
        flags[sensor.key] = runs[long].among(rows).mask(mast.size)
    return flags
