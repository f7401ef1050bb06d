"""Which channels an analysis uses when nobody names them."""

import numpy as np

from measurements.analysis.kinds import DIARY, TABLE
from measurements.analysis.record import Channel, Record
from measurements.arrays import BoolArray

# A sensor is sound when it works for at least this share of the time that the best of its kind does.
SOUND_SHARE = 0.9
# A value that has not changed for this long tells of the sensor, not of the wind.
FLAT_S = 24 * 3600
# Daily means can repeat by chance, so a flat stretch also needs this many rows.
FLAT_ROWS = 4


def measured(record: Record, channel: Channel) -> BoolArray:
    """The rows with a value that was not filled in."""
    present, filled = np.isfinite(record.values(channel.key)), record.extra(channel.key, "filled")
    return present if filled is None else present & (filled == 0)


def flat(record: Record, channel: Channel) -> BoolArray:
    """The rows that lie in a long stretch in which a channel does not move."""

    def compute() -> BoolArray:
        values = record.values(channel.key)
        present, result = np.isfinite(values), np.zeros(values.size, dtype=bool)
        if not present.any() or channel.kind in (TABLE, DIARY):
            return result
        own = values if present.all() else values[present]
        edges = np.flatnonzero(np.diff(own[1:] == own[:-1], prepend=False, append=False))
        first, past = edges[::2], edges[1::2] + 1
        if (long := past - first >= max(FLAT_ROWS, FLAT_S // record.seconds.max())).any():
            rows = np.flatnonzero(present)
            for stretch in (rows[a:b] for a, b in zip(first[long], past[long], strict=True)):
                result[stretch] = record.seconds[stretch].sum() >= FLAT_S
        return result

    return record.remember(("flat", channel.key), compute)


def working_seconds(record: Record, channel: Channel) -> float:
    """The time for which a channel has values, less the long stretches in which it does not move."""

    def compute() -> float:
        present = measured(record, channel)
        if not present.any():
            return 0.0
        # The one second keeps a channel that is flat throughout ahead of one that is empty.
        return max(record.seconds_in(present & ~flat(record, channel)), 1.0)

    return record.remember(("working", channel.key), compute)


def sound(record: Record, quantity: str) -> list[Channel]:
    """The sound mean channels of a quantity, the most complete first."""
    channels = sorted(
        (c for c in record.means(quantity) if not c.made_from), key=lambda c: (-working_seconds(record, c), c.key)
    )
    least = SOUND_SHARE * working_seconds(record, channels[0]) if channels else 0
    return [c for c in channels if working_seconds(record, c) >= least > 0]


def ever_working(record: Record, quantity: str) -> list[Channel]:
    """The sound sensors, and after them those that came late or failed early."""
    best = sound(record, quantity)
    # One that never moves counts as working for a second.
    rest = [c for c in record.means(quantity) if c not in best and not c.made_from and working_seconds(record, c) > 1]
    return [*best, *sorted(rest, key=lambda c: -working_seconds(record, c))]


def cups_by_preference(record: Record) -> list[Channel]:
    """The sound ones from the top down, then the others, the most complete first."""
    best = sorted(sound(record, "speed"), key=lambda c: -(c.height_m or 0))
    return best + ever_working(record, "speed")[len(best) :]


def highest_cup(record: Record) -> Channel | None:
    return max(sound(record, "speed"), key=lambda c: c.height_m or 0, default=None)


def nearest(record: Record, quantity: str, height_m: float | None) -> Channel | None:
    """The sound channel of a quantity that is nearest to a height. One of unknown height counts as on the ground."""
    return min(sound(record, quantity), key=lambda c: abs((c.height_m or 0) - (height_m or 0)), default=None)
