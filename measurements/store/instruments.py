"""Finds or makes the instrument behind each column of a tower's readings.

A new file never changes a key. After a correction the instruments are made afresh from all readings, so that the
mistake leaves no trace, except those of a quantity of which a person has made or edited one.
"""

import re
from collections.abc import Hashable, Iterable
from dataclasses import replace
from operator import itemgetter
from typing import Any

from measurements.analysis.directions import bearing_of
from measurements.models import Instrument, Tower
from measurements.readers.reading import ReadChannel
from measurements.series.sensors import Sensor, assign, sensor_name
from measurements.store.readings import StoredReading, channels_of

DETAILS = ("model", "serial_number")
FROM_FILES = ["key", "name", "height_m", "position", "names_in_files", "sensor_type", "boom_direction_deg", *DETAILS]
_DESCRIPTION = itemgetter("quantity", "statistic", "height_m", "position")
# What a model's name gives away. The first that fits holds.
TYPES = {
    "lidar|windcube": Instrument.Type.LIDAR,
    "sodar|triton": Instrument.Type.SODAR,
    "sonic.*3-?d|3-?d.*sonic": Instrument.Type.SONIC_3D,
    "sonic": Instrument.Type.SONIC_2D,
    "propeller": Instrument.Type.PROPELLER,
    "vane": Instrument.Type.VANE,
    r"\banem|\bcup": Instrument.Type.CUP,
}


class Roster:
    """A tower's instruments, as its readings make them. Nothing is stored until `save`."""

    def __init__(self, tower: Tower, stored: Iterable[Instrument], corrected: set[str]) -> None:
        """`corrected` holds the quantities whose columns are described anew."""
        self.tower, self._stored = tower, list(stored)
        edited = [instrument for instrument in self._stored if instrument.edited]
        self._edits = {instrument.pk: instrument.updated_at for instrument in edited}
        afresh = corrected - {instrument.quantity for instrument in edited}
        self.instruments = {
            instrument.key: instrument for instrument in self._stored if instrument.quantity not in afresh
        }
        self._as_stored = {instrument.pk: _from_files(instrument) for instrument in self._stored}
        self._used = {instrument.key for instrument in edited}
        self._placed: dict[Hashable, list[str]] = {}

    def place(self, reading: StoredReading) -> StoredReading:
        reported = reading["report"]["channels"]
        details = [channel.get("details", {}) for channel in reported]
        # Daily files describe their columns alike.
        described = (*reading["sensor_names"], *map(_DESCRIPTION, reported), repr(details))
        if described not in self._placed:
            channels = channels_of(reading)
            sensors = assign(channels, [_expecting(instrument, channels) for instrument in self.instruments.values()])
            for i in sorted(range(len(channels)), key=lambda i: channels[i].statistic != "mean"):
                self._note(sensors[i], channels[i], details[i])
            self._placed[described] = [sensor.key for sensor in sensors]
        return {**reading, "sensors": self._placed[described]}

    def correct(self, earlier: StoredReading, later: StoredReading) -> None:
        """A corrected column that keeps one of the instruments that were the start moves it."""
        before = {(key, c.column): c for key, c in zip(earlier["sensors"], channels_of(earlier), strict=True)}
        for key, channel in zip(later["sensors"], channels_of(later), strict=True):
            if self.instruments[key] not in self._stored:
                continue
            was = before.get((key, channel.column), channel)
            if channel.height_m != was.height_m:
                self.instruments[key].height_m = channel.height_m
            if channel.position != was.position:
                self.instruments[key].position = channel.position[:20]

    def keep_all(self) -> None:
        """For when only some of the readings are placed."""
        self._used |= self.instruments.keys()

    def has_changed(self) -> bool:
        return {i.pk: _from_files(i) for i in self.instruments.values()} != self._as_stored

    def is_current(self) -> bool:
        return dict(self.tower.instruments.filter(edited=True).values_list("pk", "updated_at")) == self._edits

    def save(self) -> None:
        kept = [instrument for instrument in self.instruments.values() if instrument.key in self._used]
        spare = {instrument.key: instrument for instrument in self._stored if instrument.key not in self._used}
        stored = {instrument.key: instrument for instrument in self._stored}
        old, new = list[Instrument](), list[Instrument]()
        for instrument in kept:
            # It keeps its address, even if a correction gives it another key.
            if row := stored.get(instrument.key) or _take_namesake(instrument, spare):
                instrument.pk = row.pk
            (old if row else new).append(instrument)
        Instrument.objects.filter(pk__in=[instrument.pk for instrument in spare.values()]).delete()
        Instrument.objects.bulk_update([i for i in old if _from_files(i) != self._as_stored[i.pk]], FROM_FILES)
        Instrument.objects.bulk_create(new)

    def _note(self, sensor: Sensor, channel: ReadChannel, details: dict[str, Any]) -> None:
        if sensor.key not in self.instruments:
            self.instruments[sensor.key] = Instrument(
                tower=self.tower,
                key=sensor.key,
                name=channel.column[:200],
                quantity=sensor.quantity,
                height_m=sensor.height_m,
                edited=False,
            )
        instrument = self.instruments[sensor.key]
        instrument.names_in_files = sorted({*instrument.names_in_files, *sensor.names})
        self._used.add(sensor.key)
        if not instrument.edited:
            instrument.position = instrument.position or channel.position[:20]
            for name in DETAILS:
                setattr(instrument, name, getattr(instrument, name) or str(details.get(name) or "")[:200])
            types = (kind for words, kind in TYPES.items() if re.search(words, instrument.model.lower()))
            instrument.sensor_type = instrument.sensor_type or next(types, "")
            if instrument.boom_direction_deg is None:
                instrument.boom_direction_deg = _boom_in(details, instrument.position)


def _from_files(instrument: Instrument) -> list[Any]:
    return [getattr(instrument, name) for name in FROM_FILES]


def _expecting(instrument: Instrument, channels: list[ReadChannel]) -> Sensor:
    """Its sensor, which also answers to the columns that a description gave it."""
    columns = {column.casefold() for column in instrument.described_columns}
    names = {sensor_name(channel) for channel in channels if channel.column.casefold() in columns}
    return replace(instrument.sensor, names=instrument.sensor.names | names)


def _boom_in(details: dict[str, Any], position: str) -> float | None:
    """A logger's bearing is often left at its default, so a compass point that contradicts it wins."""
    stated, point = details.get("boom_deg"), bearing_of(position)
    return None if stated is None or (point is not None and abs((stated - point + 180) % 360 - 180) > 45) else stated


def corrected_quantities(earlier: StoredReading, later: StoredReading) -> set[str]:
    before, after = (
        {(c.quantity, c.column, c.statistic, c.height_m, c.position) for c in channels_of(r)} for r in (earlier, later)
    )
    return {described[0] for described in before ^ after}


def _take_namesake(instrument: Instrument, spare: dict[str, Instrument]) -> Instrument | None:
    for key, row in spare.items():
        if row.quantity == instrument.quantity and {*row.names_in_files} & {*instrument.names_in_files}:
            return spare.pop(key)
    return None
