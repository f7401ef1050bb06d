"""The stretches in which a cup or vane stands still although the wind does not. Ice or a failure may be the cause."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from measurements.analysis.record import Channel
from measurements.arrays import BoolArray, FloatArray, IntArray
from measurements.quality.rules.mast import DAY_S, HOUR_S, NEAR_VANE, Mast, closeness, neighbours, steps_of, turn
from measurements.quality.rules.runs import Runs

LEAST_ROWS = 3
# A daily file may lack a few records.
WHOLE_DAY_S = 0.9 * DAY_S
# A vane that is rounded more coarsely than this holds one value for longer, in proportion.
FINE_DEG = 5
# No cup's offset is higher, so a value that repeats above this is no calm.
HIGHEST_OFFSET_MS = 1.1
# A reading that moves less from row to row has not moved.
HAIR_MS = 0.005
# How unlikely a run of repeats must be, were they independent. They are not, hence so small a number.
BY_CHANCE = 1e-12
# Wind seldom falls from this to nothing, or rises so, within two short records.
ABRUPT_MS = 5
SHORT_STEP_S = 1200
# In frost less will do, if it comes and goes from one record to the next.
SUDDEN_MS = 4
# A neighbour that swings by this deviation shows that the wind has turned.
SWING_DEG = 10


@dataclass(frozen=True)
class Standstills:
    """Runs over the record's rows. Those that are not `proven` are a fault only in freezing weather.

    `unwitnessed` are a cup's long rests that no other cup saw. They are calms, unless there are other signs of ice.
    """

    sensor: Channel
    runs: Runs
    proven: BoolArray
    unwitnessed: Runs | None = None


def find(mast: Mast) -> list[Standstills]:
    same = {cup.key: steps_of(mast.track(cup)[1]) <= HAIR_MS for cup in mast.cups}
    moving = {cup.key: _while_moving(mast, cup, same[cup.key]) for cup in mast.cups}
    of_cups = [found for cup in mast.cups for found in _of_cup(mast, cup, same[cup.key], moving)]
    return of_cups + [found for vane in mast.vanes for found in _of_vane(mast, vane, moving)]


def beyond_chance(repeats: Runs, size: int) -> BoolArray:
    """Which runs are too long to come from rounding, going by how often the channel repeats itself elsewhere."""
    changes = size - (repeats.lengths - 1).sum()
    usual = np.minimum(repeats.lengths - 1, 20).sum()
    chance = max(usual / (usual + changes), 0.01) if changes > 20 else 0.3
    return repeats.lengths >= math.log(BY_CHANCE) / math.log(chance)


def _while_moving(mast: Mast, cup: Channel, same: BoolArray) -> FloatArray:
    """A cup that repeats itself may be stuck, so it is no witness to the wind."""
    rows, repeats = mast.track(cup)[0], Runs.linked(same)
    values = mast.values(cup).copy()
    values[rows[repeats[repeats.lengths > 2 * LEAST_ROWS].positions]] = np.nan
    return mast.record.over_rows(values)


def _wind_at(mast: Mast, sensor: Channel, moving: dict[str, FloatArray], rows: IntArray) -> FloatArray:
    """The least wind that the other cups vouch for. On a still night, speed can grow in proportion to height."""
    wind, chosen = np.full(rows.size, np.nan), slice(None) if rows.size == mast.size else rows
    for cup in neighbours(sensor, mast.cups, 0)[:4]:
        unplaced = sensor.quantity == "direction" and not (sensor.height_m and cup.height_m)
        np.fmax(wind, moving[cup.key][chosen] * (1 if unplaced else closeness(sensor, cup)), out=wind)
    return wind


def _of_cup(mast: Mast, cup: Channel, same: BoolArray, moving: dict[str, FloatArray]) -> Iterator[Standstills]:
    limits, (rows, speed) = mast.limits, mast.track(cup)
    if rows.size < LEAST_ROWS:
        return
    seconds, above = mast.seconds if rows.size == mast.size else mast.seconds[rows], speed > HIGHEST_OFFSET_MS
    stuck_s, whole_day = limits["stuck_hours"] * HOUR_S, seconds.sum() >= WHOLE_DAY_S

    repeats = Runs.linked(same & above[1:])
    held = repeats[beyond_chance(repeats, int(np.count_nonzero(above))) & whole_day]
    held = held[held.total(seconds) >= stuck_s]
    yield Standstills(cup, held.among(rows), np.ones(held.first.size, dtype=bool))

    at_offset = Runs.linked(same & ~above[1:]).mask(rows.size)
    rests = Runs.of(at_offset | (speed <= limits["rest_ms"]))
    rests = rests[rests.lengths >= LEAST_ROWS]
    if not rests.first.size:
        return
    wind, rest_s = _wind_at(mast, cup, moving, rows[rests.positions]), rests.total(seconds)
    windy_s = rests.total_inside(seconds[rests.positions] * (wind > limits["turning_ms"]))
    # A breath of wind at one end of a long calm does not condemn the calm.
    windy_s[windy_s < np.minimum(rest_s / 5, 6 * HOUR_S)] = 0
    unwitnessed = (rests.total_inside(np.isfinite(wind)) < 0.5 * rests.lengths) & (rests.mean(at_offset) > 0.9)
    proven = (windy_s >= stuck_s) | (rest_s >= limits["calm_hours"] * HOUR_S)
    if (doubtful := unwitnessed & (rest_s >= stuck_s)).any():
        proven |= doubtful & (_never_turns(mast, cup) | (whole_day & _abrupt(rests, speed, rest_s)))
    chosen = proven | (windy_s >= limits["icing_hours"] * HOUR_S)
    chosen |= doubtful & _sudden(rests, speed, rest_s)
    yield Standstills(cup, rests[chosen].among(rows), proven[chosen], rests[doubtful & ~chosen].among(rows))


def _never_turns(mast: Mast, cup: Channel) -> bool:
    """In the whole record. If that is shorter than a day, the deviation must show that it did not even stir."""
    rows, speed = mast.track(cup)
    if rows.size < 4 * LEAST_ROWS or np.ptp(speed) > HAIR_MS:
        return False
    sd = mast.statistic(cup, "sd")
    return bool(mast.seconds[rows].sum() >= WHOLE_DAY_S or (sd and (mast.values(sd)[rows] == 0).all()))


def _abrupt(rests: Runs, speed: FloatArray, rest_s: FloatArray) -> BoolArray:
    """A calm comes and goes gently, or ends in a front. A cup that stops in a good wind has a fault."""
    padded = np.pad(speed, 2)
    before, after = (np.maximum(padded[at], padded[at + 1]) for at in (rests.first, rests.past + 2))
    short = rest_s / rests.lengths <= SHORT_STEP_S
    stops, starts = (edge >= np.where(short, ABRUPT_MS, 1.5 * ABRUPT_MS) for edge in (before, after))
    return (rests.lengths >= 2 * LEAST_ROWS) & stops & (starts | (rest_s >= DAY_S))


def _sudden(rests: Runs, speed: FloatArray, rest_s: FloatArray) -> BoolArray:
    padded = np.pad(speed, 1)
    both_ends = np.minimum(padded[rests.first], padded[rests.past + 1]) >= SUDDEN_MS
    return both_ends & (rests.lengths >= 2 * LEAST_ROWS) & (rest_s <= HOUR_S * rests.lengths)


def _of_vane(mast: Mast, vane: Channel, moving: dict[str, FloatArray]) -> Iterator[Standstills]:
    rows, degrees = mast.track(vane)
    # Stations write a direction of 0 in a calm, wherever the vane points.
    if (unread := degrees == 0).any():
        unread[unread] = mast.nearest("speed", vane)[rows[unread]] == 0
    if unread.any():
        rows, degrees = rows[~unread], degrees[~unread]
    if rows.size < LEAST_ROWS:
        return
    steps = np.abs(turn(np.diff(degrees)))
    blows = np.zeros(mast.size, dtype=bool)
    blows[rows] = _wind_at(mast, vane, moving, rows) > mast.limits["turning_ms"]
    windy = mast.seconds * blows
    yield from _by_mean(mast, vane, rows, steps, windy)
    if column := mast.statistic(vane, "sd"):
        quiet = mast.values(column)[rows] <= mast.limits["still_sd_deg"]
        yield from _by_deviation(mast, vane, rows, quiet, steps, windy)


def _by_mean(mast: Mast, vane: Channel, rows: IntArray, steps: FloatArray, windy: FloatArray) -> Iterator[Standstills]:
    """`windy` is the seconds of each of the record's rows in which a sound vane would move."""
    limits, changes = mast.limits, steps[steps > 0]
    coarseness = max(changes.min() / FINE_DEG, 1) if changes.size > 20 else 1
    stuck_s, steady_s, calm_s = (limits[name] * HOUR_S for name in ("stuck_hours", "steady_hours", "calm_hours"))
    for links in (steps <= 3 * limits["jitter_deg"], steps == 0):
        runs = Runs.linked(links)
        rare = beyond_chance(runs, rows.size)
        long = rare | (runs.lengths >= 4 * LEAST_ROWS)
        runs, rare = runs[long], rare[long]
        runs, still_s = runs.among(rows), runs.total_inside(mast.seconds[rows[runs.positions]])
        still, windy_s = _deviation(runs, mast.values(vane)) <= limits["jitter_deg"], runs.total(windy)
        chosen = still & rare & (still_s >= coarseness * steady_s) & ((windy_s >= stuck_s) | (still_s >= calm_s))
        doubtful = still & ~chosen & (windy_s >= np.maximum(stuck_s, still_s / 2))
        for other in neighbours(vane, mast.vanes, NEAR_VANE)[:2]:
            chosen[doubtful] |= _deviation(runs[doubtful], mast.values(other)) >= coarseness * SWING_DEG
        yield Standstills(vane, runs[chosen], chosen[chosen])


def _by_deviation(
    mast: Mast, vane: Channel, rows: IntArray, quiet: BoolArray, steps: FloatArray, windy: FloatArray
) -> Iterator[Standstills]:
    links, swings = quiet[1:] & quiet[:-1], steps > 3 * mast.limits["jitter_deg"]
    # A deviation of zero while the mean swings about tells only of that column.
    if np.count_nonzero(windy[rows[1:][links & swings]]) > 0.05 * np.count_nonzero(swings):
        return
    runs = Runs.linked(links & ~swings)
    runs = runs[runs.lengths >= LEAST_ROWS].among(rows)
    hours = runs.total(windy) / HOUR_S
    proven = hours >= mast.limits["stuck_hours"]
    chosen = proven | (hours >= mast.limits["icing_hours"])
    yield Standstills(vane, runs[chosen], proven[chosen])


def _deviation(runs: Runs, degrees: FloatArray) -> FloatArray:
    """The standard deviation of the directions in each run. Missing ones are passed over."""
    if not runs.first.size:
        return np.zeros(0)
    inside, firsts = degrees[runs.positions], np.cumsum(runs.lengths) - runs.lengths
    offsets = turn(inside - np.repeat(np.fmax.reduceat(inside, firsts), runs.lengths))
    known = np.isfinite(offsets)
    offsets[~known] = 0
    count = np.maximum(np.add.reduceat(known, firsts, dtype=np.int64), 1)
    mean, square = (np.add.reduceat(values, firsts) / count for values in (offsets, offsets * offsets))
    return np.sqrt(np.maximum(square - mean * mean, 0))
