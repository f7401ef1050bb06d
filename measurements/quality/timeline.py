"""Where each file's rows lie in a tower's time, under its present clocks. All times are in microseconds.

A row has three times. Its *file time* is the one that it had when its file was first read, and never changes. Its
*recorded time* is UTC by the file's present reading and the tower's offset. Its *true time* is that less any
clock error. Its *stamp* is the time that the file itself writes beside it.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from measurements.analysis.setup import ClockError
from measurements.arrays import IntArray
from measurements.quality.corrections import fast_us
from measurements.quality.intervals import EVER, Interval, bounds, clipped, joined, uncovered


@dataclass(frozen=True, eq=False)
class File:
    """`stretches` are its start and end in file time, and what is added to get recorded time, run by run.

    `clock` has runs of recorded time in the same way, with what is added to get the stamps.

    Where files overlap, that with the greater `rank` gives the values. `runs` loads the recorded times at which it has
    rows. A file that has left the record is not `present`, and only holds the place to which it may return.
    """

    id: str
    sensors: frozenset[str]
    stretches: Sequence[Sequence[int]]
    clock: Sequence[Sequence[int]]
    step_us: int
    follows_tower: bool
    present: bool
    rank: tuple[object, ...]
    runs: Callable[[], list[Interval]]


@dataclass(frozen=True, eq=False)
class Stretch:
    """Rows of one file that share a shift and a clock error. `span` is in file time."""

    file: File
    span: Interval
    shift_us: int
    error: ClockError | None

    @cached_property
    def true_span(self) -> Interval:
        return self.true_us(self.span[0]), self.true_us(self.span[1])

    def true_us(self, file_us: int) -> int:
        recorded_us = file_us + self.shift_us
        return recorded_us - int(fast_us(self.error, np.asarray(recorded_us))) if self.error else recorded_us

    def file_us(self, true_us: int) -> int:
        """Under a drift it is a whole millisecond where one fits, so that the edge of a row stays just that."""
        (first, last), (true_first, true_last) = self.span, self.true_span
        near = first + (true_us - true_first) * (last - first) // (true_last - true_first)
        tries = (round(near, -3), near, near + 1, near - 1, near + 2)
        return next((each for each in tries if self.true_us(each) == true_us), near)

    def in_true_time(self, spans: Iterable[Sequence[int]]) -> list[Interval]:
        """Its share of some spans of file time."""
        return [(self.true_us(start), self.true_us(end)) for start, end in clipped(spans, self.span)]


class Track:
    """The files that hold some sensors' values."""

    def __init__(self, stretches: Sequence[Stretch]) -> None:
        self.stretches = stretches
        self._edges = _edges([stretch.true_span for stretch in stretches])

    def within(self, period: Interval) -> list[Stretch]:
        return [self.stretches[i] for i in _touching(self._edges, period)]

    def shown_within(self, period: Interval) -> list[tuple[Stretch, Interval]]:
        """The rows that are in the record, and do not lie under another file's."""
        shown, edges = self._shown
        return [shown[i] for i in _touching(edges, period)]

    @cached_property
    def _shown(self) -> tuple[list[tuple[Stretch, Interval]], IntArray]:
        """As `series.merge` and `corrections` settle overlaps. Only a file that overlaps another is opened."""

        def precedence(stretch: Stretch) -> tuple[object, ...]:
            return -abs(stretch.error.fast_s if stretch.error else 0), stretch.file.rank

        shown: list[tuple[Stretch, Interval]] = []
        taken: list[Interval] = []
        for stretch in sorted((s for s in self.stretches if s.file.present), key=precedence, reverse=True):
            if sum(other.file.present for other in self.within(stretch.true_span)) == 1:
                shown.append((stretch, stretch.true_span))
                continue
            runs = ((start - stretch.shift_us, end - stretch.shift_us) for start, end in stretch.file.runs())
            spans = stretch.in_true_time(runs)
            shown += [(stretch, span) for span in uncovered(spans, taken)]
            taken = joined([*taken, *spans])
        return shown, _edges([span for _, span in shown])


class Timeline:
    """With no clock errors, true time is recorded time."""

    def __init__(self, files: Iterable[File], errors: Sequence[ClockError], utc_offset_us: int) -> None:
        self.utc_offset_us, self._errors = utc_offset_us, errors
        self.files = {file.id: file for file in files}
        self.stretches = {file.id: list(_stretches(file, errors)) for file in self.files.values()}
        self.whole = Track([stretch for own in self.stretches.values() for stretch in own])

    def bearing(self, stamps: Interval) -> dict[str, list[list[int]]]:
        """The rows that bear these stamps, as spans of file time by file."""
        (runs, edges), found = self._stamped, defaultdict[str, list[Interval]](list)
        for file, (first, last, ahead_us) in (runs[i] for i in _touching(edges, stamps)):
            ((start, end),) = clipped([(stamps[0] - ahead_us, stamps[1] - ahead_us)], (first, last))
            for own_start, own_end, shift_us in file.stretches:
                found[file.id] += clipped([(start - shift_us, end - shift_us)], (own_start, own_end))
        return {file: [list(span) for span in joined(spans)] for file, spans in found.items() if spans}

    def nearest(self, sensor: str, stamp_us: int) -> File | None:
        """The file whose clock a row with that stamp would have. One in the record with the sensor comes first."""
        runs, edges = self._stamped
        order = np.argsort(np.maximum(edges[0] - stamp_us, stamp_us + 1 - edges[1]), kind="stable")
        present = (runs[i][0] for i in order if runs[i][0].present)
        first = next(present, None)
        if first is None or not sensor or sensor in first.sensors:
            return first
        return next((file for file in present if sensor in file.sensors), first)

    def time_of_stamp(self, file: File, stamp_us: int) -> int:
        """The true time of a row with that stamp, had the file gone on for long enough to have one."""
        *_, ahead_us = min(file.clock, key=lambda run: max(run[0] + run[2] - stamp_us, stamp_us + 1 - run[1] - run[2]))
        recorded_us = stamp_us - ahead_us
        error = next((e for e in self._errors if bounds(e)[0] <= recorded_us < bounds(e)[1]), None)
        return recorded_us - int(fast_us(error, np.asarray(recorded_us))) if error else recorded_us

    @cached_property
    def _stamped(self) -> tuple[list[tuple[File, Sequence[int]]], IntArray]:
        runs = [(file, run) for file in self.files.values() for run in file.clock]
        return runs, _edges([(start + ahead_us, end + ahead_us) for _, (start, end, ahead_us) in runs])

    def tracks(self, sensor: str) -> dict[Track, list[str]]:
        """Those of one sensor, or with none named of all, each with its sensors."""
        if not sensor:
            return self._tracks
        return {track: [sensor] for track, sensors in self._tracks.items() if sensor in sensors}

    @cached_property
    def _tracks(self) -> dict[Track, list[str]]:
        held: dict[str, list[Stretch]] = defaultdict(list)
        for stretch in self.whole.stretches:
            for sensor in sorted(stretch.file.sensors):
                held[sensor].append(stretch)
        alike: dict[tuple[Stretch, ...], list[str]] = defaultdict(list)
        for sensor, stretches in held.items():
            alike[tuple(stretches)].append(sensor)
        return {Track(stretches): sensors for stretches, sensors in alike.items()}


def _stretches(file: File, errors: Sequence[ClockError]) -> Iterator[Stretch]:
    """A row belongs to the clock error in which it starts, so a stretch is cut only between rows."""
    edges = [edge for error in errors for edge in bounds(error) if abs(edge) < EVER]
    for start, end, shift_us in file.stretches:
        cuts = {edge - shift_us + (start + shift_us - edge) % file.step_us for edge in edges}
        for span in pairwise([start, *sorted(cut for cut in cuts if start < cut < end), end]):
            error = next((e for e in errors if bounds(e)[0] <= span[0] + shift_us < bounds(e)[1]), None)
            yield Stretch(file, span, shift_us, error)


def _edges(spans: list[Interval]) -> IntArray:
    return np.array(spans, dtype=np.int64).reshape(-1, 2).T


def _touching(edges: IntArray, period: Interval) -> list[int]:
    return np.flatnonzero((edges[0] < period[1]) & (edges[1] > period[0])).tolist()
