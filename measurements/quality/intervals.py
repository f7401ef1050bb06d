"""Sets of half-open spans of time, in microseconds."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from operator import itemgetter

from measurements.analysis.setup import Period

Interval = tuple[int, int]
# Stands for an open end, and its negative for an open start.
EVER = 2**62


def bounds(period: Period) -> Interval:
    return -EVER if period.start_us is None else period.start_us, EVER if period.end_us is None else period.end_us


def period_between(start_us: int, end_us: int) -> Period:
    return Period(start_us=None if start_us == -EVER else start_us, end_us=None if end_us == EVER else end_us)


def hull(spans: Sequence[Interval]) -> Interval:
    return min(start for start, _ in spans), max(end for _, end in spans)


def clipped(spans: Iterable[Sequence[int]], to: Interval) -> list[Interval]:
    return [(max(start, to[0]), min(end, to[1])) for start, end in spans if start < to[1] and end > to[0]]


def joined(spans: Iterable[Interval]) -> list[Interval]:
    """In order, with those that touch made one."""
    union: list[Interval] = []
    for start, end in sorted(spans):
        if union and start <= union[-1][1]:
            union[-1] = union[-1][0], max(union[-1][1], end)
        else:
            union.append((start, end))
    return union


def uncovered(spans: Iterable[Interval], covers: Iterable[Interval]) -> list[Interval]:
    """What is left of the spans, in order."""
    left, covers = [], joined(covers)
    for start, end in joined(spans):
        place = bisect_right(covers, start, key=itemgetter(1))
        while place < len(covers) and covers[place][0] < end:
            left.append((start, covers[place][0]))
            start, place = covers[place][1], place + 1
        left.append((start, end))
    return [(start, end) for start, end in left if start < end]
