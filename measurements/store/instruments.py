"""Finds or makes the instrument behind each column of a tower's readings.

A new file never changes a key. After a correction the instruments are made afresh from all readings, so that the
mistake leaves no trace, except those of a quantity of which a person has made or edited one.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from operator import itemgetter
from typing import NamedTuple

from measurements.models import Instrument, Tower
from measurements.readers.reading import ReadChannel
from measurements.series.sensors import Sensor, assign, sensor_name, without_place
from measurements.store import instrument_facts as facts
from measurements.store.instrument_facts import FROM_FILES, from_files
from measurements.store.readings import StoredReading, channels_of

_DESCRIPTION = itemgetter("column", "quantity", "statistic", "height_m", "position")


class Reread(NamedTuple):
    """A column of a file that was read again, with its instrument's key before and after."""

    was: ReadChannel
    now: ReadChannel
    left: str
    joined: str


class Roster:
    """A tower's instruments, as its readings make them. Nothing is stored until `save`.

    Readings are given in order of time.
    """

    def __init__(self, tower: Tower, stored: Iterable[Instrument], corrected: set[str]) -> None:
        """`corrected` holds the quantities whose columns are described anew."""
        self.tower, self._stored = tower, list(stored)
        edited = [instrument for instrument in self._stored if instrument.edited]
        self._edits = {instrument.pk: instrument.updated_at for instrument in edited}
        afresh = corrected - {instrument.quantity for instrument in edited}
        self.instruments = {
            instrument.key: instrument for instrument in self._stored if instrument.quantity not in afresh
        }
        self._as_stored = {instrument.pk: from_files(instrument) for instrument in self._stored}

    def place(self, readings: Iterable[StoredReading]) -> list[StoredReading]:
        """The readings with their instruments, of which any that is lacking is made."""
        keys: dict[Hashable, list[str]] = {}
        placed: list[StoredReading] = []
        for reading in readings:
            if (header := _header(reading)) not in keys:
                channels = channels_of(reading)
                sensors = assign(channels, [_expecting(known, channels) for known in self.instruments.values()])
                for sensor, channel in _means_first(sensors, channels):
                    facts.note(self.instruments.get(sensor.key) or self._make(sensor, channel), sensor.names, channel)
                keys[header] = [sensor.key for sensor in sensors]
            placed.append({**reading, "sensors": keys[header]})
        return placed

    def restate(self, placed: Iterable[StoredReading]) -> None:
        """An instrument that nobody has edited keeps only what these say of it, so a file that went leaves no trace."""
        begun = set[str]()
        for reading in {(_header(reading), *reading["sensors"]): reading for reading in placed}.values():
            channels = channels_of(reading)
            own = zip(assign(channels, []), reading["sensors"], strict=True)
            for sensor, channel in _means_first([replace(sensor, key=key) for sensor, key in own], channels):
                if (instrument := self.instruments.get(sensor.key)) and not instrument.edited:
                    if sensor.key not in begun:
                        facts.begin(instrument, channel)
                        begun.add(sensor.key)
                    facts.note(instrument, sensor.names, channel)

    def follow(self, rereads: Iterable[Reread], placed: Iterable[StoredReading]) -> bool:
        """Moves an edited instrument, and so its calibrations and flags, after a column that has wholly left it.

        It takes the place of one that nobody has edited and that has no other column. True if any moved: the readings
        must then be placed again.
        """
        leaving: dict[str, list[Reread]] = defaultdict(list)
        for column in rereads:
            if self.is_edited(column.left) and column.left != column.joined:
                leaving[column.left].append(column)
        followed = False
        for key in sorted(leaving.keys() - _with_means(placed) if leaving else ()):
            instrument, column = self.instruments[key], leaving[key][0]
            other = self.instruments.get(column.joined)
            if not other or other.edited or any(each.joined != other.key for each in leaving[key]):
                continue
            if {*map(without_place, other.names_in_files)} <= {*map(without_place, instrument.names_in_files)}:
                facts.note(instrument, frozenset(other.names_in_files), column.now)
                facts.move(instrument, column.was, column.now)
                del self.instruments[other.key]
                followed = True
        return followed

    def correct(self, rereads: Iterable[Reread]) -> None:
        """A corrected column that keeps an edited instrument moves it."""
        for column in rereads:
            if column.left == column.joined and self.is_edited(column.left):
                facts.move(self.instruments[column.left], column.was, column.now)

    def keep_only(self, placed: Iterable[StoredReading]) -> None:
        used = {key for reading in placed for key in reading["sensors"]}
        self.instruments = {key: each for key, each in self.instruments.items() if each.edited or key in used}

    def is_edited(self, key: str) -> bool:
        return key in self.instruments and self.instruments[key].edited

    def has_changed(self) -> bool:
        return {i.pk: from_files(i) for i in self.instruments.values()} != self._as_stored

    def is_current(self) -> bool:
        return dict(self.tower.instruments.filter(edited=True).values_list("pk", "updated_at")) == self._edits

    def save(self) -> None:
        stored = {instrument.key: instrument for instrument in self._stored}
        spare = {key: instrument for key, instrument in stored.items() if key not in self.instruments}
        old, new = list[Instrument](), list[Instrument]()
        for instrument in self.instruments.values():
            # It keeps its address, even if a correction gives it another key.
            if row := stored.get(instrument.key) or _take_namesake(instrument, spare):
                instrument.pk = row.pk
            (old if row else new).append(instrument)
        Instrument.objects.filter(pk__in=[instrument.pk for instrument in spare.values()]).delete()
        Instrument.objects.bulk_update([i for i in old if from_files(i) != self._as_stored[i.pk]], FROM_FILES)
        Instrument.objects.bulk_create(new)

    def _make(self, sensor: Sensor, channel: ReadChannel) -> Instrument:
        made = Instrument(tower=self.tower, key=sensor.key, quantity=sensor.quantity, edited=False)
        facts.begin(made, channel)
        self.instruments[made.key] = made
        return made


def rereads_of(earlier: StoredReading, later: StoredReading) -> Iterator[Reread]:
    """The columns that are the mean of one quantity in both."""
    before, after = (
        {
            (channel.quantity, channel.column): (channel, key)
            for channel, key in zip(channels_of(reading), reading["sensors"], strict=True)
            if channel.statistic == "mean"
        }
        for reading in (earlier, later)
    )
    for name, (now, joined) in after.items():
        if name in before:
            was, left = before[name]
            yield Reread(was, now, left, joined)


def corrected_quantities(earlier: StoredReading, later: StoredReading) -> set[str]:
    before, after = (
        {(c.quantity, c.column, c.statistic, c.height_m, c.position) for c in channels_of(r)} for r in (earlier, later)
    )
    return {described[0] for described in before ^ after}


def _header(reading: StoredReading) -> Hashable:
    """Daily files describe their columns alike."""
    reported = reading["report"]["channels"]
    return (*reading["sensor_names"], *map(_DESCRIPTION, reported), repr([c.get("details", {}) for c in reported]))


def _means_first(sensors: list[Sensor], channels: list[ReadChannel]) -> list[tuple[Sensor, ReadChannel]]:
    return sorted(zip(sensors, channels, strict=True), key=lambda pair: pair[1].statistic != "mean")


def _with_means(placed: Iterable[StoredReading]) -> set[str]:
    columns = (
        pair for reading in placed for pair in zip(reading["sensors"], reading["report"]["channels"], strict=True)
    )
    return {key for key, channel in columns if channel["statistic"] == "mean"}


def _expecting(instrument: Instrument, channels: list[ReadChannel]) -> Sensor:
    """Its sensor, which also answers to the columns that a description gave it."""
    columns = {column.casefold() for column in instrument.described_columns}
    names = {sensor_name(channel) for channel in channels if channel.column.casefold() in columns}
    return replace(instrument.sensor, names=instrument.sensor.names | names)


def _take_namesake(instrument: Instrument, spare: dict[str, Instrument]) -> Instrument | None:
    for key, row in spare.items():
        if row.quantity == instrument.quantity and {*row.names_in_files} & {*instrument.names_in_files}:
            return spare.pop(key)
    return None
