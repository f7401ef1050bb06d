"""A tower's instruments and corrections, to and from the IEA Wind Task 43 data model."""

from copy import copy
from typing import Any, TypedDict

from django.core.exceptions import ValidationError
from django.core.files import File
from django.db import transaction
from django.utils import timezone

from measurements.analysis.directions import COMPASS
from measurements.iea43 import document, matching, reading, writing
from measurements.iea43.station import Entry, Point, Station
from measurements.models import Correction, Instrument, Tower
from measurements.models.corrections import FIELDS
from measurements.store.periods import times_of
from measurements.store.readings import channels_of, clock_offset_hours

# About a kilometre of latitude.
NEAR_DEG = 0.01


class Described(TypedDict):
    location: str
    matched: list[str]
    made: list[str]
    applied: list[str]
    passed_over: list[str]
    warnings: list[str]


def export(tower: Tower, author: str) -> dict[str, Any]:
    entries = [entry for row in tower.corrections.filter(instrument=None) for entry in _entries(row)]
    points = _points(tower, tower.instruments_in_order())
    for point, instrument in zip(points, tower.instruments_in_order(), strict=True):
        # The data model wants no two points alike.
        point.name += f" ({instrument.key})" * any(other.name == point.name for other in points if other is not point)
    station = Station(tower.name, tower.latitude, tower.longitude, _clock_hours(tower), points, entries)
    return writing.write(station, tower.kind, author, tower.workspace.name, timezone.now().date())


@transaction.atomic
def import_description(tower: Tower, file: File, location: str = "") -> Described:
    tower.lock()
    clocks = _clock_hours(tower)
    default_hours = min(clocks) if len(clocks) == 1 else tower.utc_offset_hours or 0
    try:
        station = reading.read(file.read(document.MOST_BYTES + 1), location, default_hours)
    except reading.WhichLocation as asked:
        raise ValidationError({"location": str(asked)}) from asked
    except document.Invalid as fault:
        raise ValidationError({"file": str(fault)}) from None
    done = Described(location=station.name, matched=[], made=[], applied=[], passed_over=[], warnings=[])
    done["passed_over"], done["warnings"] = station.passed_over, station.warnings + _doubts(tower, station, clocks)
    revision, known = tower.revision, tower.instruments_in_order()
    chosen, doubtful = matching.match(station.points, _points(tower, known))
    entered_in = _entered_in(station, clocks)
    # Clock errors first: the file's other periods are in true time, and would move with the rows.
    if station.entries:
        _correct(tower, None, sorted(station.entries, key=lambda entry: entry.kind != "clock"), entered_in, done)
    for number, point in enumerate(station.points):
        if number in doubtful:
            done["passed_over"].append(
                f"{point.name}: its columns and place do not single out one instrument. Give their heights and booms."
            )
        else:
            instrument = _describe(tower, known[chosen[number]] if number in chosen else None, point, done)
            _correct(tower, instrument, point.entries, entered_in, done)
    if tower.revision != revision:
        tower.note(f"imported the description of {station.name} from {file.name}")
    return done


def _clock_hours(tower: Tower) -> set[float]:
    """The offsets from UTC with which its files are read."""
    uploads = (upload for upload in tower.uploads.defer("preview") if upload.reading)
    hours = {clock_offset_hours(upload, upload.reading, tower.utc_offset_hours) for upload in uploads}
    return hours or {tower.utc_offset_hours or 0}


def _entered_in(station: Station, clocks: set[float]) -> str:
    """Dates on a logger's clock that the files are not read with are right: the rows have yet to move."""
    if not station.clock_hours:
        return Correction.EnteredIn.LOCAL
    return Correction.EnteredIn.TRUE if clocks - station.clock_hours else Correction.EnteredIn.OFFSET


def _entry(row: Correction) -> Entry:
    names = [name for group in FIELDS[row.kind] for name in group if name != "instrument"]
    return Entry(row.start, row.end, row.kind, {name: getattr(row, name) for name in names})


def _entries(row: Correction) -> list[Entry]:
    """One for each of its parts."""
    whole = _entry(row)
    if row.parts is None:
        return [whole]
    if row.kind == row.Kind.CLOCK:
        parts: Any = [(e, {"fast_s": e.fast_s, "fast_at_end_s": e.fast_at_end_s}) for e in row.clock_errors]
    else:
        parts = dict.fromkeys((period for _, period in row.in_force), whole.values).items()
    return [Entry(*times_of(period), row.kind, values) for period, values in parts]


def _points(tower: Tower, instruments: list[Instrument]) -> list[Point]:
    columns: dict[str, dict[str, str]] = {instrument.key: {} for instrument in instruments}
    for stored in filter(None, tower.uploads.values_list("reading", flat=True)):
        for key, channel in zip(stored["sensors"], channels_of(stored), strict=True):
            columns[key][channel.column] = channel.statistic
    return [
        Point(
            str(instrument),
            instrument.quantity,
            {name: getattr(instrument, name) for name in Instrument.DESCRIPTION},
            columns[instrument.key] or instrument.described_columns,
            [entry for row in instrument.corrections.all() for entry in _entries(row)],
        )
        for instrument in instruments
    ]


def _doubts(tower: Tower, station: Station, clocks: set[float]) -> list[str]:
    doubts = []
    if max(abs(tower.latitude - station.latitude), abs(tower.longitude - station.longitude)) > NEAR_DEG:
        doubts.append(
            f"{station.name} is at {station.latitude:g}, {station.longitude:g}, and this tower is not. "
            "Check that it is the right file."
        )
    if station.clock_hours and clocks - station.clock_hours:
        stated, used = (" and ".join(f"UTC{h:+g}" for h in sorted(hours)) for hours in (station.clock_hours, clocks))
        doubts.append(
            f"The logger keeps {stated}, but this tower's files are read as {used}. The periods follow the logger. "
            "If the files do too, give them its clock on their pages, or corrections fall on the wrong records."
        )
    return doubts


def _describe(tower: Tower, known: Instrument | None, point: Point, done: Described) -> Instrument:
    instrument = copy(known) if known else Instrument(tower=tower, name=point.name, quantity=point.quantity)
    for name, value in point.facts.items():
        setattr(instrument, name, value)
    if instrument.sensor_type not in ("", *Instrument.Type.values):
        instrument.sensor_type = Instrument.Type.OTHER
    if not known and not instrument.position and instrument.boom_deg is not None:
        instrument.position = COMPASS[round(instrument.boom_deg / 22.5) % 16]
    instrument.described_columns = point.columns
    if not known or instrument.changes_from(known) or known.described_columns != point.columns:
        instrument.save()
    if known and known.height_m != instrument.height_m:
        done["applied"].append(f"Height of {instrument}: {instrument.height_m:g} m")
    done["matched" if known else "made"].append(f"{point.name} ({instrument.key})")
    return instrument


def _correct(
    tower: Tower, instrument: Instrument | None, entries: list[Entry], entered_in: str, done: Described
) -> None:
    """What an earlier import gave makes way. What a person entered stays."""
    stored = list(tower.corrections.filter(instrument=instrument))
    for row in stored:
        if row.imported and _entry(row) not in entries:
            done["applied"].append(f"Removed the {row}")
            row.delete()
    for entry in entries:
        period = {"start": entry.start, "end": entry.end, "entered_in": entered_in}
        row = Correction(tower=tower, instrument=instrument, kind=entry.kind, **period, **entry.values)
        if entry not in map(_entry, stored):
            if other := row.overlapped():
                if row.has_effect or other.has_effect:
                    done["passed_over"].append(f"{row.subject}: the {other} stays. Delete it to take the file's.")
                continue
            _save(row)
        if row.has_effect:
            done["applied"].append(str(row)[0].upper() + str(row)[1:])


def _save(row: Correction) -> None:
    try:
        row.clean_fields()
        row.save(imported=True)
    except ValidationError as error:
        place = f"The {row.get_kind_display().lower()} of {row.subject}{row.when}"
        raise ValidationError({"file": f"{place}: {' '.join(error.messages)}"}) from None
