"""Keeps a period on its rows while their times change.

Before a change, `anchored` names the period's rows in file time. After it, `placed` gives the period that covers just
those. Anchors are kept, so a change that is taken back, or made to one file after another, leaves no trace.
A period of a cleaning log is anchored once and for all, to the stamps that it names.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple, NotRequired, TypedDict

from measurements.analysis.setup import EVERY
from measurements.quality.intervals import EVER, Interval, clipped, hull, joined, uncovered
from measurements.quality.timeline import File, Timeline, Track


class Lead(TypedDict):
    """An edge on no row goes with the clock of a file, on which it reads `stamp_us`. Its true time was `time_us`."""

    file: str
    stamp_us: int
    time_us: int


class Anchors(TypedDict):
    """`rows` has spans of file time, by file. A file with none has only come to lie in the period through a change.

    `start_us` and `end_us` are those edges that lie on no row, as they were under `utc_offset_us`. `leads` has
    one for each of them, chosen when the tower had that many `files`. With `stamps`, all the rest follows from those.
    """

    rows: dict[str, list[list[int]]]
    start_us: int | None
    end_us: int | None
    utc_offset_us: int
    leads: NotRequired[list[Lead | None]]
    files: NotRequired[int]
    stamps: NotRequired[list[int]]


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


def to_stamps(stamps: Interval) -> Anchors:
    return Anchors(rows={}, start_us=None, end_us=None, utc_offset_us=0, stamps=list(stamps))


def anchored(timeline: Timeline, sensor: str, period: Interval, parts: list[Part], before: Anchors | None) -> Anchors:
    """The anchors that it had, with the rows of any file that has come since."""
    if before and "stamps" in before:
        return before
    known, found = before["rows"] if before else {}, dict[str, list[Interval]]()
    for part in parts:
        span = part.start_us, part.end_us
        # Also files without the sensor, to which the correction of a column may yet give it.
        for track in timeline.tracks(part.sensor) if part.sensor else [timeline.whole]:
            for stretch in (s for s in track.within(span) if s.file.present and s.file.id not in known):
                start, end = clipped([span], stretch.true_span)[0]
                found.setdefault(stretch.file.id, []).append((stretch.file_us(start), stretch.file_us(end)))
    if before and not found and not _may_have_nearer_files(timeline, before):
        return before
    rows = known | {file: [list(span) for span in joined(spans)] for file, spans in found.items()}
    own = _own(timeline, sensor, rows)
    first, last = hull([span for span, _ in own] or [(EVER, -EVER)])
    start_us, end_us = period[0] if period[0] < first else None, period[1] if period[1] > last else None
    if own:
        files: list[File | None] = [min(own, key=lambda pair: pair[0][0])[1], max(own, key=lambda pair: pair[0][1])[1]]
    else:
        files = [timeline.nearest(sensor, min(period, key=abs) + timeline.utc_offset_us)] * 2
    return Anchors(
        rows=rows,
        start_us=start_us,
        end_us=end_us,
        utc_offset_us=timeline.utc_offset_us,
        leads=[_lead(timeline, file, edge_us) for file, edge_us in zip(files, (start_us, end_us), strict=True)],
        files=len(timeline.files),
    )


def _may_have_nearer_files(timeline: Timeline, anchors: Anchors) -> bool:
    waits = any(edge_us is not None and abs(edge_us) < EVER for edge_us in (anchors["start_us"], anchors["end_us"]))
    return waits and anchors.get("files") != len(timeline.files)


def _lead(timeline: Timeline, file: File | None, edge_us: int | None) -> Lead | None:
    if file is None or edge_us is None or abs(edge_us) >= EVER:
        return None
    stamp_us = 2 * edge_us - timeline.time_of_stamp(file, edge_us)
    return Lead(file=file.id, stamp_us=stamp_us, time_us=timeline.time_of_stamp(file, stamp_us))


def placed(
    timeline: Timeline, sensor: str, anchors: Anchors, seen: Collection[str], local: bool, taken: Sequence[Interval]
) -> Placement:
    """The period that covers its rows, and no others of the files that were `seen` when it was anchored.

    With no rows it keeps its instants, unless it is `local`. Then it goes with the nearest file's clock, or else the
    tower's. It gives way to what is `taken`. A `sensor` of EVERY gets parts for each one only if one set of parts
    cannot serve them all.
    """
    if "stamps" in anchors:
        return _on_stamps(timeline, sensor, anchors)
    if not (own := _own(timeline, sensor, rows := anchors["rows"])):
        start, end = (_edge(timeline, anchors, side, local, led=local) for side in (0, 1))
        if end <= start:
            # A clock error that ends within it would turn it round.
            end = start + (anchors["end_us"] or 0) - (anchors["start_us"] or 0)
        period = start, end
        return _placement(period, [Part(EVERY, *span) for span in uncovered([period], taken)], anchors)
    (start, _), first = min(own, key=lambda pair: pair[0][0])
    (_, end), last = max(own, key=lambda pair: pair[0][1])
    if anchors["start_us"] is not None:
        start = min(start, _edge(timeline, anchors, 0, first.follows_tower))
    if anchors["end_us"] is not None:
        end = max(end, _edge(timeline, anchors, 1, last.follows_tower))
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


def _on_stamps(timeline: Timeline, sensor: str, anchors: Anchors) -> Placement:
    """On the rows that bear its stamps, and off all others. It waits for the rest on the clock of the nearest file."""

    def time_of(stamp_us: int, inward: int) -> int:
        if abs(stamp_us) >= EVER:
            return stamp_us
        file = timeline.nearest(sensor, stamp_us + inward)
        return timeline.time_of_stamp(file, stamp_us + inward) - inward if file else stamp_us - timeline.utc_offset_us

    first, last = anchors["stamps"]
    rows, start, end = timeline.bearing((first, last)), time_of(first, 0), time_of(last, -1)
    end = end if end > start else start + last - first
    tracks = timeline.tracks(sensor) if sensor and not rows else []
    others = [] if rows else [span for t in tracks or [timeline.whole] for _, span in t.shown_within((start, end))]
    now = Anchors(rows=rows, start_us=start, end_us=end, utc_offset_us=timeline.utc_offset_us)
    found = placed(timeline, sensor, now, timeline.files, False, others)
    return Placement(found.period, found.parts, anchors)


def _own(timeline: Timeline, sensor: str, rows: dict[str, list[list[int]]]) -> list[tuple[Interval, File]]:
    """Its rows in true time. For a sensor that has none in the period, those of the others stand in."""
    every = [
        (span, stretch.file)
        for file, spans in rows.items()
        for stretch in timeline.stretches.get(file, ())
        for span in stretch.in_true_time(spans)
    ]
    return [(span, file) for span, file in every if sensor in file.sensors] or every


def _edge(timeline: Timeline, anchors: Anchors, side: int, local: bool, led: bool = True) -> int:
    """Side 0 is the start, and 1 the end."""
    edge_us, lead = (anchors["start_us"], anchors["end_us"])[side], anchors.get("leads", [None, None])[side]
    assert edge_us is not None
    if led and lead and (file := timeline.files.get(lead["file"])):
        return edge_us + timeline.time_of_stamp(file, lead["stamp_us"]) - lead["time_us"]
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
