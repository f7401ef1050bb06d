"""Keeps a tower's flags, corrections and adjustments on their rows through any change of its clocks.

The models call this, so it reaches them only through their tower. Whoever calls it has locked that.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import TYPE_CHECKING, Any

from django.utils import timezone

from measurements.analysis.calendar import offset_us
from measurements.analysis.setup import EVERY, Period
from measurements.arrays import time_of, us_of
from measurements.quality.anchoring import Part, anchored, placed, to_stamps
from measurements.quality.intervals import EVER, Interval, bounds, period_between
from measurements.quality.timeline import Timeline
from measurements.series.sensors import sensor_of
from measurements.store.timing import file_id, files_of, timing_of

if TYPE_CHECKING:
    from measurements.models import Correction, Flag, LongTermAdjustment, Tower, Upload


@dataclass
class Held:
    """A period on a stored row, whose fields are `start`, `end` and `anchors` after the `prefix`.

    One that is `recorded` is in recorded time. Only one that is `divisible` can have parts.
    """

    row: Any
    sensor: str = EVERY
    prefix: str = ""
    local: bool = True
    recorded: bool = False
    divisible: bool = True

    @property
    def fields(self) -> list[str]:
        return [self.prefix + name for name in ("start", "end", "anchors")] + ["parts"] * self.divisible

    @property
    def period(self) -> Interval:
        start, end = (getattr(self.row, name) for name in self.fields[:2])
        return bounds(Period(start_us=start and us_of(start), end_us=end and us_of(end)))

    @property
    def parts(self) -> list[Part]:
        whole = not self.divisible or self.row.parts is None
        return [Part(EVERY, *self.period)] if whole else [Part(*part) for part in self.row.parts]

    @property
    def anchors(self) -> Any:
        return getattr(self.row, self.prefix + "anchors")

    def set(self, **values: Any) -> None:
        for name, value in values.items():
            setattr(self.row, self.prefix + name, value)


def times_of(period: Period) -> tuple[datetime | None, datetime | None]:
    start, end = (None if us is None else time_of(us) for us in (period.start_us, period.end_us))
    return start, end


def of_flags(flags: Iterable["Flag"]) -> list[Held]:
    return [Held(row, sensor_of(row.channel), local=row.entered_in == "local") for row in flags]


def of_corrections(corrections: Iterable["Correction"]) -> list[Held]:
    return [
        Held(row, row.instrument.key if row.instrument else EVERY, "", row.entered_in == "local", row.kind == "clock")
        for row in corrections
        if row.entered_in != "true"
    ]


def of_adjustments(adjustments: Iterable["LongTermAdjustment"], side: str) -> list[Held]:
    """The reference's period is typed in the local time of the other tower, so its own offset says nothing of it."""
    return [Held(row, prefix=f"{side}_", local=side == "record", divisible=False) for row in adjustments]


class Clocks:
    """A tower's files and clock errors as they are stored, less the correction `without`."""

    def __init__(self, tower: "Tower", without: Any = None) -> None:
        self.tower, self._without = tower, without
        stored = type(tower).objects.values_list("utc_offset_hours", flat=True)
        self._hours = stored.get(pk=tower.pk) or 0
        self._files = list(files_of(tower, self._hours))

    @property
    def present(self) -> set[str]:
        return {file.id for file in self._files if file.present}

    def anchor(self, periods: Iterable[Held]) -> None:
        for held in periods:
            held.set(anchors=anchored(self._of(held), held.sensor, held.period, held.parts, held.anchors))

    def place(self, periods: Sequence[Held], seen: Collection[str]) -> list[Held]:
        """Stores them where their rows are, and gives those that moved. The others rest on the clock errors."""
        moved = []
        for recorded in (True, False):
            group = [held for held in periods if held.recorded == recorded]
            corrections: list[Held] = []
            # Of two corrections that come to overlap, one with no rows gives way.
            for held in sorted(group, key=lambda held: not any(held.anchors["rows"].values())):
                rivals = (part for other in corrections if _are_rivals(held, other) for part in other.parts)
                if self.move(held, seen, [(part.start_us, part.end_us) for part in rivals]):
                    moved.append(held)
                corrections += [held] * hasattr(held.row, "kind")
            _store(group)
        return moved

    def move(self, held: Held, seen: Collection[str], taken: list[Interval]) -> bool:
        before = held.period, held.parts
        found = placed(self._of(held), held.sensor, held.anchors, seen, held.local, taken)
        start, end = times_of(period_between(*found.period))
        held.set(start=start, end=end, anchors=found.anchors)
        if held.divisible:
            held.set(parts=None if found.parts == [Part(EVERY, *found.period)] else [*map(list, found.parts)])
        if moved := before != (held.period, held.parts):
            held.row.updated_at = timezone.now()
        return moved

    def _of(self, held: Held) -> Timeline:
        return self._recorded if held.recorded else self._true

    @cached_property
    def _recorded(self) -> Timeline:
        return Timeline(self._files, [], offset_us(self._hours))

    @cached_property
    def _true(self) -> Timeline:
        rows = self.tower.corrections.filter(kind="clock").exclude(pk=self._without)
        return Timeline(self._files, [error for row in rows for error in row.clock_errors], offset_us(self._hours))


@contextmanager
def kept_on_rows(tower: "Tower", without: Any = None) -> Iterator[list[Held]]:
    """Goes round a change that may move rows. Afterwards the list has the periods that moved with them.

    `without` is the id of the clock correction that is being changed, whose own period is left alone.
    """
    moved: list[Held] = []
    if not (periods := _all_of(tower, without)):
        yield moved
        return
    before = Clocks(tower)
    before.anchor(periods)
    yield moved
    moved += _noted(tower, Clocks(tower).place(periods, before.present))


def lay_on_stamps(tower: "Tower", flags: Iterable["Flag"]) -> bool:
    """Takes the local times of unsaved flags for the files' own stamps. Says whether that moved any."""
    clocks, moved = Clocks(tower), False
    ahead_us = offset_us(tower.utc_offset_hours or 0)
    for held in of_flags(flags):
        start, end = (edge_us + ahead_us * (abs(edge_us) < EVER) for edge_us in held.period)
        held.set(anchors=to_stamps((start, end)))
        moved |= clocks.move(held, (), [])
    return moved


def meet_new_rows(tower: "Tower") -> list[Held]:
    """Moves the flags of logs to the rows that have just come with their stamps, and gives those that moved."""
    if not (logged := of_flags(tower.flags.filter(anchors__has_key="stamps"))):
        return []
    clocks = Clocks(tower)
    _store(moved := [held for held in logged if clocks.move(held, (), [])])
    return moved


@contextmanager
def leaving(upload: "Upload") -> Iterator[None]:
    """Goes round what takes a file's rows out of the record. They may come back, under another clock."""
    with kept_on_rows(upload.tower) if remember(upload) else nullcontext():
        yield


def remember(upload: "Upload") -> bool:
    """Notes where its rows lie, before its reading is dropped. False if it has none with times."""
    if timing := timing_of(upload):
        upload.tower.former_readings.update_or_create(checksum=upload.sha256, defaults={"timing": timing})
    return bool(timing)


def put_by(tower: "Tower", periods: Sequence[Held]) -> None:
    """Before their rows go to the trash, where no change of a clock reaches them."""
    if periods:
        Clocks(tower).anchor(periods)
        for held in periods:
            held.row.updated_at = timezone.now()
        _store(periods)


def put_by_adjustments(adjustments: Iterable["LongTermAdjustment"]) -> None:
    for row in adjustments:
        for tower, side in row.dated_sides():
            put_by(tower, of_adjustments([row], side))


def bring_back(tower: "Tower", periods: Sequence[Held]) -> None:
    """After they have been restored. Files that came meanwhile are covered as any later ones are."""
    if periods := [held for held in periods if held.anchors]:
        clocks = Clocks(tower)
        clocks.place(periods, clocks.present & _uploaded_by(tower, min(held.row.updated_at for held in periods)))


def bring_back_clock(row: "Correction") -> None:
    """A restored clock error is in force as soon as it is stored, so the others are anchored as if it were not."""
    periods, before = _all_of(row.tower, row.pk), Clocks(row.tower, without=row.pk)
    before.anchor(periods)
    bring_back(row.tower, of_corrections([row]))
    _noted(row.tower, Clocks(row.tower).place(periods, before.present))


def _all_of(tower: "Tower", without: Any) -> list[Held]:
    served = tower.adjustments_served.defer("result").exclude(reference_start=None, reference_end=None)
    return [
        *of_corrections(tower.corrections.exclude(pk=without).select_related("instrument")),
        *of_flags(tower.flags.all()),
        *of_adjustments(tower.adjustments.defer("result").exclude(record_start=None, record_end=None), "record"),
        *of_adjustments(served, "reference"),
    ]


def _uploaded_by(tower: "Tower", time: datetime) -> set[str]:
    return {*map(file_id, tower.uploads.filter(created_at__lte=time).values_list("sha256", flat=True))}


def _are_rivals(one: Held, other: Held) -> bool:
    same_sensor = one.sensor == other.sensor or EVERY in (one.sensor, other.sensor)
    return same_sensor and getattr(one.row, "kind", None) == other.row.kind


def _store(periods: Sequence[Held]) -> None:
    """Without the models' `save`, for which a new period is a person's new choice of rows."""
    if flags := [held for held in periods if hasattr(held.row, "automatic")]:
        # There may be thousands, which `bulk_update` writes many times slower.
        rows, fields = [held.row for held in flags], [*flags[0].fields, "updated_at"]
        type(rows[0]).objects.bulk_create(rows, update_conflicts=True, unique_fields=["id"], update_fields=fields)
    for held in (held for held in periods if not hasattr(held.row, "automatic")):
        values = {name: getattr(held.row, name) for name in (*held.fields, "updated_at")}
        type(held.row).objects.filter(pk=held.row.pk).update(**values)


def _noted(tower: "Tower", moved: list[Held]) -> list[Held]:
    if count := sum(not getattr(held.row, "automatic", False) or held.row.dismissed for held in moved):
        tower.note(
            f"moved {count:,} {'period' if count == 1 else 'periods'} to stay on the same rows, whose times changed"
        )
    return moved
