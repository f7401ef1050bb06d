"""One speed for each height that has several cups."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from measurements.analysis.kinds import SERIES
from measurements.analysis.record import Channel, Record
from measurements.arrays import BoolArray, FloatArray

# Cups whose heights differ by less than this share see the same wind.
SAME_HEIGHT = 0.02


def levels(record: Record) -> list[list[Channel]]:
    """The cups of known height, grouped by height, from the top down."""
    cups = [c for c in record.means("speed") if c.height_m and c.kind == SERIES and not c.made_from]
    groups: list[list[Channel]] = []
    for cup in sorted(cups, key=lambda c: (-(c.height_m or 0), c.key)):
        if groups and (cup.height_m or 0) >= (1 - SAME_HEIGHT) * (groups[-1][0].height_m or 0):
            groups[-1].append(cup)
        else:
            groups.append([cup])
    return groups


def with_combined(record: Record, shadowed: Mapping[str, BoolArray]) -> Record:
    """A combined channel is the mean of the cups that are clear of the tower.

    Where only a shadowed cup has a value, that stays: dropping it would bias the rose and the mean.
    """
    made: dict[str, Channel] = {}
    for cups in (cups for cups in levels(record) if len(cups) > 1):
        height_m = round(float(np.mean([cup.height_m or 0 for cup in cups])), 2)
        sensor = f"speed_{height_m:g}m_combined".replace(".", "p")
        by_statistic: dict[str, list[str]] = defaultdict(list)
        for channel in record.channels.values():
            if channel.sensor in {cup.key for cup in cups}:
                by_statistic[channel.statistic].append(channel.key)
        for statistic, keys in by_statistic.items():
            key = sensor if statistic == "mean" else f"{sensor}_{statistic}"
            name = "Combined cups" if statistic == "mean" else f"Combined cups, {statistic}"
            made[key] = Channel(key, sensor, "speed", statistic, height_m, (name,), made_from=tuple(keys))
    made = {key: channel for key, channel in made.items() if key not in record.channels}

    def load(key: str) -> FloatArray:
        if key not in made:
            return record.values(key)
        parts = [record.channels[part] for part in made[key].made_from]
        present = np.array([record.values(part.sensor) >= 0 for part in parts])
        clear = present & ~np.array([shadowed.get(part.sensor, np.zeros_like(present[0])) for part in parts])
        total, count = np.zeros(record.start_us.size), np.zeros(record.start_us.size, dtype=np.int16)
        for part, chosen in zip(parts, clear | (present & ~clear.any(axis=0)), strict=True):
            values = record.values(part.key)
            chosen &= np.isfinite(values)
            total += np.where(chosen, values, 0)
            count += chosen
        with np.errstate(invalid="ignore"):
            return np.divide(total, count, out=total)

    corrections = {
        key: [text for part in c.made_from for text in record.corrections.get(part, [])] for key, c in made.items()
    }
    return (
        record.derived(channels=record.channels | made, load=load, corrections=record.corrections | corrections)
        if made
        else record
    )
