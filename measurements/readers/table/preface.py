"""What the lines around a table say of the place, the clock and the units."""

import re
from itertools import pairwise

from measurements.readers.meaning.units import FOOT_M, find_unit, is_meant_as_unit
from measurements.readers.meaning.words import fold
from measurements.readers.sheet import Facts
from measurements.readers.table.cells import SPACES, split
from measurements.readers.table.header import is_metadata
from measurements.readers.times.clock import is_zone, offset_in, stamp_end_in
from measurements.readers.times.dates import order_in

MOST_LINES, LONGEST_LINE = 2000, 2000
# Between a label and its value: perhaps a unit in brackets, then punctuation.
_IS = r'(?:\s{0,12}[(\[][^()\[\]\n]{0,24}[)\]])?[\s:=,;"]{1,12}'
_NUMBER = r"([-+]?[0-9]{1,6}(?:[.,][0-9]{1,15})?)"
_SIDE = r"[nsewo](?![a-z])"
_SIXTIETHS = r"[0-9]{1,2}(?:\.[0-9]+)?"
_ANGLE = (
    rf"(?P<before>{_SIDE})?\s?"
    r"(?P<degrees>[-+]?[0-9]{1,3}(?:\.[0-9]+|,[0-9]+(?![.0-9]))?)(?:\s?°\s?| (?=[0-9.]+ ?'))?"
    rf"(?:(?P<minutes>{_SIXTIETHS}) ?['′]\s?(?:(?P<seconds>{_SIXTIETHS}) ?(?:\"|''|′′))?)?"
    rf"\s?(?P<after>{_SIDE})?"
)
_ELEVATION = r"(?:elevation|elev\.?|altitude?|elevacion|station height|stationshohe|gelandehohe|asl-height)"
_HEIGHT = (
    r"(?:(?:hub|anemometer|measurement|measuring|sensor|wind)[ _-]height|messhohe|altura de medic\w+|"
    r"hauteur de mesure|^height(?: above ground| agl)?|^altura)"
)
_OF_SPEEDS = re.compile(
    r"\b(?:unit|unidad|einheit|viento|vent)|wind|speed|velocidad|geschwindigkeit|vitesse|[风風]速|[单單]位"
)
# A word that may be a unit, with its scale. After any other number it belongs to a threshold or a calibration.
_UNIT = re.compile(
    r"(?:(?:0[.,]1|1/10|tenths of(?: a)?) ?|(?<![\w/])(?<!\d ))"
    r"(?:(?:kilo)?(?:met(?:er|re)s|miles) per \w+|[a-z][a-z/]+)|(?:米|公尺|公里|千米)[/每](?:秒|小?[时時])"
)
# A program that exports a table gives its limit for calms in the table's own unit.
_CALM_LIMIT = re.compile(r"\bcalms? (?:threshold|limit)\W{1,6}[0-9.,]{1,8} ?([a-z/]+)")
_CALIBRATION = re.compile(r"slope|offset|scale|calibrat|/ ?hz")
_OF_THE_CLOCK = re.compile(
    r"time ?zone|zeitzone|zona horaria|fuseau|fuso|utc offset|time sync|time ?stamps?|\btimes? (?:are |is )?in\b"
)
_ZONE = re.compile(r"\b(?:Africa|America|Asia|Atlantic|Australia|Europe|Pacific)/[\w/]{1,40}")
_MISSING = re.compile(r"(?m)(?:missing|no ?data|fill|null|invalid|fehl)[^\n0-9]{0,120}?(-?[0-9]{2,}(?:\.[0-9]+)?)\W*$")


def facts_in(lines: list[str]) -> Facts:
    folded = [fold(line[:LONGEST_LINE]).strip('#" ') for line in lines[:MOST_LINES]]
    text = "\n".join(folded)
    heights = set(_lengths(_HEIGHT, text))
    return Facts(
        latitude=angle_after(r"lat(?:itude?)?|breite(?:ngrad)?", text, 90),
        longitude=angle_after(r"lon(?:g|gitude?)?|lange(?:ngrad)?", text, 180),
        elevation_m=next((value for value in _lengths(_ELEVATION, text) if -500 <= value <= 9000), None),
        utc_offset_hours=next((hours for hours in map(_offset, folded) if hours is not None), None),
        time_zone=next(filter(is_zone, _ZONE.findall("\n".join(lines[:50])[:20_000])), None),
        stamp_marks_end=_stamp_marks_end(folded),
        date_order=order_in(text),
        height_m=heights.pop() if len(heights) == 1 and 0 < min(heights) < 1000 else None,
        speed_unit=_speed_unit(folded),
        missing=tuple(float(code) for code in _MISSING.findall(text) if code.startswith(("-", "99"))),
    )


def labelled(lines: list[str], separator: str) -> list[str]:
    """A row of labels over a row of values, as lines of "label: value"."""
    rows = [split(line[: 10 * LONGEST_LINE], separator) for line in lines[:50] if separator != SPACES]
    pairs = (zip(labels, values, strict=False) for labels, values in pairwise(rows) if is_metadata(labels, values))
    return [f"{label}: {value}" for pair in pairs for label, value in pair if value]


def other_speed_units(lines: list[str]) -> list[str]:
    """The units of speed other than m/s that the lines mention, apart from a sensor's calibration."""
    folded = (fold(line[:LONGEST_LINE]) for line in lines[:MOST_LINES])
    prose = (line for line in folded if not _CALIBRATION.search(line))
    words = {word for line in prose for word in re.findall(r"[a-z/]{3,}", line) if is_meant_as_unit(word, line)}
    return sorted(_speed_units(words) - {"m/s"})


def angle_after(label: str, text: str, most: float) -> float | None:
    """A coordinate in degrees, with or without minutes and seconds, in folded text."""
    if not (match := re.search(rf"(?<![a-z])(?:{label})\.?{_IS}{_ANGLE}", text)):
        return None
    whole, side = match["degrees"].replace(",", "."), match["before"] or match["after"]
    degrees = abs(float(whole)) + float(match["minutes"] or 0) / 60 + float(match["seconds"] or 0) / 3600
    # O is east in German and west in Spanish.
    if degrees > most or not degrees or side == "o":
        return None
    return -degrees if whole.startswith("-") or side in ("s", "w") else degrees


def _lengths(label: str, text: str) -> list[float]:
    found = re.finditer(rf"(?m)(?<![a-z]){label}{_IS}{_NUMBER} ?(?:ft|feet)?", text)
    return [float(m[1].replace(",", ".")) * (FOOT_M if re.search(r"\bft|feet|[0-9]ft", m[0]) else 1) for m in found]


def _speed_unit(lines: list[str]) -> str | None:
    """The unit of speed, if the lines about speeds or units name only one."""
    words = {word for line in lines if _OF_SPEEDS.search(line) for word in _UNIT.findall(line)}
    names = _speed_units(words) or _speed_units({word for line in lines for word in _CALM_LIMIT.findall(line)})
    return names.pop() if len(names) == 1 else None


def _speed_units(words: set[str]) -> set[str]:
    return {unit.name for unit in map(find_unit, words) if unit and unit.quantity == "speed"}


def _stamp_marks_end(lines: list[str]) -> bool | None:
    said = (stamp_end_in(line) for line in lines if re.search(r"stamp|marca de t|stempel|horodat", line))
    return next((end for end in said if end is not None), None)


def _offset(line: str) -> float | None:
    """Only from a line about the data's clock: the time of an export may carry a zone too."""
    if not (label := _OF_THE_CLOCK.search(line)):
        return None
    rest = line[label.end() :]
    if (hours := offset_in(rest)) is not None:
        return hours
    bare = re.match(rf'(?:\s*[(\[](?:h|hours?|hrs)[)\]])?[\s:=,;"]+{_NUMBER}(?![0-9:/-])', rest)
    if bare and "stamp" not in label[0] and -12 <= (hours := float(bare[1].replace(",", "."))) <= 14:
        return hours
    return None
