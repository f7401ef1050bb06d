"""Keeps a period on its rows while their times change.

Before a change, `anchored` names the period's rows in file time. After it, `placed` gives the period that covers just
those. Anchors are kept, so a change that is taken back, or made to one file after another, leaves no trace.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypedDict

from measurements.analysis.setup import EVERY
from measurements.quality.intervals import EVER, Interval, clipped, hull, joined, uncovered
from measurements.quality.timeline import File, Timeline, Track


class Anchors(TypedDict):
    """`rows` has spans of file time, by file. A file with none has only come to lie in the period through a change.

    `start_us` and `end_us` are those edges that lie on no row, as they were under `utc_offset_us`.
    """

    rows: dict[str, list[list[int]]]
    start_us: int | None
    end_us: int | None
    utc_offset_us: int


class Part(NamedTuple):
    """For one sensor, or for EVERY one that the period is for."""

    sensor: str
    start_us: int
    end_us: int


@dataclass(frozen=True)
class Placement:
    """`period` holds all the `parts`. There are none while its rows lie under those of another file."""

    period: Interval
    parts: list[Part]
    anchors: Anchors


def anchored(timeline: Timeline, sensor: str, period: Interval, parts: list[Part], before: Anchors | None) -> Anchors:
    """The anchors that it had, with the rows of any file that has come since."""
    known, found = before["rows"] if before else {}, dict[str, list[Interval]]()
    for part in parts:
        span = part.start_us, part.end_us
        # Also files without the sensor, to which the correction of a column may yet give it.
        for track in timeline.tracks(part.sensor) if part.sensor else [timeline.whole]:
            for stretch in (s for s in track.within(span) if s.file.present and s.file.id not in known):
                start, end = clipped([span], stretch.true_span)[0]
                found.setdefault(stretch.file.id, []).append((stretch.file_us(start), stretch.file_us(end)))
    if before and not found:
        return before
    rows = known | {file: [list(span) for span in joined(spans)] for file, spans in found.items()}
    first, last = hull([span for span, _ in _own(timeline, sensor, rows)] or [(EVER, -EVER)])
    return Anchors(
        rows=rows,
        start_us=period[0] if period[0] < first else None,
        end_us=period[1] if period[1] > last else None,
        utc_offset_us=timeline.utc_offset_us,
    )


def placed(
    timeline: Timeline, sensor: str, anchors: Anchors, seen: Collection[str], local: bool, taken: Sequence[Interval]
) -> Placement:
    """The period that covers its rows, and no others of the files that were `seen` when it was anchored.

    With no rows it keeps its reading on the tower's clock if it is `local`, and else its instants. It gives way to what
    is `taken`. A `sensor` of EVERY gets parts for each one only if one set of parts cannot serve them all.
    """
    if not (own := _own(timeline, sensor, rows := anchors["rows"])):
        period = (
            _edge(timeline, anchors, anchors["start_us"], local),
            _edge(timeline, anchors, anchors["end_us"], local),
        )
        return _placement(period, [Part(EVERY, *span) for span in uncovered([period], taken)], anchors)
    (start, _), first = min(own, key=lambda pair: pair[0][0])
    (_, end), last = max(own, key=lambda pair: pair[0][1])
    if anchors["start_us"] is not None:
        start = min(start, _edge(timeline, anchors, anchors["start_us"], first.follows_tower))
    if anchors["end_us"] is not None:
        end = max(end, _edge(timeline, anchors, anchors["end_us"], last.follows_tower))
    period = start, end
    tracks = timeline.tracks(sensor) if sensor in (EVERY, *first.sensors) else {timeline.whole: [sensor]}

    def split(track: Track) -> tuple[list[Interval], list[Interval]]:
        """Its own rows that are not hidden, and all that it must keep off."""
        others = [
            span
            for stretch, shown in track.shown_within(period)
            if stretch.file.id in seen or stretch.file.id in rows
            for span in uncovered([shown], stretch.in_true_time(rows.get(stretch.file.id, ())))
        ] + list(taken)
        inside = [span for s in track.within(period) for span in s.in_true_time(rows.get(s.file.id, ()))]
        return uncovered(inside, others), others

    sides = {track: split(track) for track in tracks}
    inside = joined(span for spans, _ in sides.values() for span in spans)
    others = [span for _, spans in sides.values() for span in spans]
    if uncovered(inside, others) == inside:
        parts = [Part(EVERY, *span) for span in _around(inside, others, period)]
    else:
        parts = [Part(key, *span) for t, keys in tracks.items() for span in _around(*sides[t], period) for key in keys]
    met = {s.file.id for s in timeline.whole.within(period) if s.file.id in seen}
    return _placement(period, parts, {**anchors, "rows": {file: [] for file in sorted(met)} | rows})


def _own(timeline: Timeline, sensor: str, rows: dict[str, list[list[int]]]) -> list[tuple[Interval, File]]:
    """Its rows in true time. For a sensor that has none in the period, those of the others stand in."""
    every = [
        (span, stretch.file)
        for file, spans in rows.items()
        for stretch in timeline.stretches.get(file, ())
        for span in stretch.in_true_time(spans)
    ]
    return [(span, file) for span, file in every if sensor in file.sensors] or every


def _edge(timeline: Timeline, anchors: Anchors, edge_us: int | None, local: bool) -> int:
    assert edge_us is not None
    return edge_us + anchors["utc_offset_us"] - timeline.utc_offset_us if local and abs(edge_us) < EVER else edge_us


def _around(inside: list[Interval], others: list[Interval], period: Interval) -> list[Interval]:
    """The fewest spans that hold the one and avoid the other. They keep the period's own edges, and its open ends."""
    spans = []
    for free in uncovered([period], others):
        if own := clipped(inside, free):
            spans.append(
                (free[0] if free[0] == period[0] else own[0][0], free[1] if free[1] == period[1] else own[-1][1])
            )
        elif free[0] == -EVER or free[1] == EVER:
            spans.append(free)
    return spans


def _placement(period: Interval, parts: list[Part], anchors: Anchors) -> Placement:
    return Placement(hull([(part.start_us, part.end_us) for part in parts]) if parts else period, parts, anchors)
