"""NOAA's Global Historical Climatology Network hourly (GHCNh), by station or by year. Each value has its codes."""

from measurements.arrays import BoolArray
from measurements.readers.formats import _services as services
from measurements.readers.meaning.words import fold
from measurements.readers.reading import Answers
from measurements.readers.sheet import Column, Sheet
from measurements.readers.source import Source

_HEADER = r"(?=.*\bwind_speed )(?=.*\bstation(_id)? ).*\bwind_speed_quality_code "
_MEANINGS = {
    "wind_speed": services.SPEED,
    "wind_gust": services.GUST,
    "wind_direction": services.DIRECTION,
    "temperature": services.CELSIUS,
    "station_level_pressure": services.HECTOPASCALS,
    "relative_humidity": services.HUMIDITY,
}
_PARTS_OF_TIME = ("year", "month", "day", "hour", "minute")
_PLACE = ("station", "station_id", "latitude", "longitude", "elevation")
# A letter for each of GHCNh's own checks that a value failed, and the digits of suspect and erroneous values.
_FAILED = r"[LoFUDdWKCTShVwNEpH2367]"
# These sources keep ISD's codes, in which U is an edited value and C a temperature in whole degrees.
_SOURCES_WITH_ISD_CODES = ["313", "314", "315", "322", "335", "343", "344", "346"]


def recognises(source: Source) -> bool:
    return services.line_of(source, _HEADER, 5) is not None


def read(source: Source, answers: Answers) -> Sheet:
    sheet = services.table_from(source, services.line_of(source, _HEADER, 5) or 0)
    services.describe(sheet, "noaa-ghcnh", _MEANINGS, (-9999, -999.9))
    for column in sheet:
        if column.meaning:
            column.marked = _rejected(sheet, column)
    times = ("date",) if sheet.get("DATE") else _PARTS_OF_TIME
    for column in sheet:
        if not column.meaning and fold(column.name) not in (*times, *_PLACE):
            column.ignore()
    services.note_usual_place(sheet)
    services.drop_false_directions(sheet, (999,))
    services.set_clock(sheet, 0, stamp_marks_end=False)
    sheet.warnings.append(services.SPOT_READINGS)
    return sheet


def _rejected(sheet: Sheet, column: Column) -> BoolArray | None:
    if not (quality := sheet.get(f"{column.name}_Quality_Code")):
        return None
    codes = quality.texts()
    failed = codes.str.contains(_FAILED).fill_null(False).to_numpy()
    if source := sheet.get(f"{column.name}_Source_Code"):
        edited = codes.is_in(["U", "C"]).fill_null(False).to_numpy()
        failed = failed & ~(edited & services.marked_by(source, _SOURCES_WITH_ISD_CODES))
    return failed
