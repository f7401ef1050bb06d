"""Vanes at odds with a neighbour: one has slipped on its mount, or swings loose."""

from itertools import pairwise

import numpy as np

from measurements.analysis.record import Channel
from measurements.arrays import BoolArray, IntArray, ratio
from measurements.quality.rules.mast import DAY_S, NEAR_VANE, Flags, Mast, add, closeness, neighbours, turn
from measurements.quality.rules.runs import Runs, bridged

LEAST_ROWS = 12


def find(mast: Mast) -> Flags:
    flags: Flags = {}
    for one, other in pairwise(sorted((v for v in mast.vanes if v.height_m), key=lambda vane: vane.height_m or 0)):
        if closeness(one, other) >= NEAR_VANE:
            rows, runs = _spells(mast, one, other)
            for vane, partner in ((one, other), (other, one)) if runs.first.size else ():
                guilty = runs[~_cleared(mast, vane, partner, rows, runs)]
                add(flags, vane.key, guilty.among(rows).mask(mast.size))
    return flags


def _spells(mast: Mast, one: Channel, other: Channel) -> tuple[IntArray, Runs]:
    """The rows with wind enough to compare, and the runs of them that outlast any night's veer."""
    difference = turn(mast.values(one) - mast.values(other))
    rows = np.flatnonzero(np.isfinite(difference) & (mast.nearest("speed", one) >= mast.limits["compared_ms"]))
    difference, seconds = difference[rows], mast.seconds[rows]
    apart = np.abs(difference) > mast.limits["apart_deg"]
    # Vanes that hardly ever agree were mounted so. That calls for an offset, not a flag.
    runs = Runs.of(bridged(apart, seconds, DAY_S / 8))
    runs = runs[(runs.lengths >= LEAST_ROWS) & (np.count_nonzero(apart) < 0.9 * rows.size)]
    return rows, runs[runs.total(seconds) >= DAY_S]


def _cleared(mast: Mast, vane: Channel, partner: Channel, rows: IntArray, runs: Runs) -> BoolArray:
    """A third vane sides with this one, or else it was the partner that jumped when the spell began."""
    before = rows[np.maximum(runs.first - 1, 0)]
    own, others = (np.abs(turn(mast.values(v)[rows[runs.first]] - mast.values(v)[before])) for v in (vane, partner))
    cleared = others > 2 * own
    for third in reversed([v for v in neighbours(vane, mast.vanes, 0) if v != partner][:3]):
        gaps = [np.abs(turn(mast.values(v)[rows] - mast.values(third)[rows])) for v in (vane, partner)]
        own, others = (ratio(runs.total(np.nan_to_num(gap)), runs.total(np.isfinite(gap))) for gap in gaps)
        cleared = np.where(np.isnan(own), cleared, own < others)
    return cleared
