"""Latitudes and longitudes as people write them: in decimal degrees, or in degrees, minutes and seconds."""

import re
from fractions import Fraction
from typing import Literal, NamedTuple

Axis = Literal["latitude", "longitude"]

LIMITS_DEG = {"latitude": 90, "longitude": 180}
SIDES = {"latitude": ("N", "S"), "longitude": ("E", "W")}
EXAMPLES = {"latitude": "42.31 or 42°18'36\"N", "longitude": "-106.62 or 106°37'12\"W"}
LONGEST = 100

_MARKS = str.maketrans(
    dict.fromkeys("º˚*", "°") | dict.fromkeys("′’‘´`", "'") | dict.fromkeys("″”“", '"') | dict.fromkeys("−–‑", "-")
)
_NUMBER = r"(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)"
_SIDE = r"(?:north|south|east|west|[nsewo])"
_HYPHEN = r"(?<=[0-9])-(?=[0-9])"
_ANGLE = re.compile(
    rf"(?P<before>{_SIDE})? ?(?P<sign>[-+])? ?(?P<degrees>{_NUMBER})"
    rf"(?:(?: ?[°:] ?| |{_HYPHEN})(?P<minutes>{_NUMBER})"
    rf"(?:(?: ?[':] ?| |{_HYPHEN})(?P<seconds>{_NUMBER})(?: ?\")?|(?: ?')?)|(?: ?°)?)"
    rf" ?(?P<after>{_SIDE})?",
    re.IGNORECASE,
)
_PLAIN = re.compile(r"-?[0-9]{1,9}\.[0-9]{1,20}")
_EXPONENT = re.compile(r"[-+]?[0-9](?:[.,][0-9]+)?[eE][-+][0-9]{1,3}")
# In 42d18m36s the last letter means seconds. It means south only where its case differs from the others'.
_LETTERED = re.compile(
    rf"(?<=[0-9]) ?(?:d ?({_NUMBER}) ?m(?: ?({_NUMBER}) ?s?)?|D ?({_NUMBER}) ?M(?: ?({_NUMBER}) ?S?)?)"
)
_WORDS = {r"deg(?:rees?)?\.?|d": "°", r"min(?:utes?)?\.?": "'", r"sec(?:onds?)?\.?": '"'}
_BREAK = re.compile(r" ?[,;/] ?| |(?<=[NSEWnsew\"'°])(?=[-+0-9NSEWnsew])|(?<=[0-9])(?=[NSEWnsew])")


class BadCoordinate(ValueError):
    """Its message names the cure."""


class Written(NamedTuple):
    """The degrees, minutes and seconds that were given, with the sign and the letter of the hemisphere, if any."""

    parts: tuple[str, ...]
    sign: str
    side: str


def angle(text: str, axis: Axis) -> float:
    """Degrees, north or east positive."""
    degrees = unbounded_angle(text, axis)
    if abs(degrees) > LIMITS_DEG[axis]:
        cure = "Are latitude and longitude swapped?" if abs(degrees) <= 180 else "Give it in degrees."
        if axis == "longitude" and 180 < degrees <= 360:
            cure = f"If it counts east to 360, write {degrees - 360:.7g}."
        raise BadCoordinate(f"A {axis} lies between -{LIMITS_DEG[axis]} and {LIMITS_DEG[axis]}. {cure}")
    return degrees


def unbounded_angle(text: str, axis: Axis, side: str = "") -> float:
    """As `angle`, for a caller that checks the range itself. `side` is the hemisphere that a column's header gives."""
    if not side and _PLAIN.fullmatch(text):
        return float(text)
    tidy = _tidied(text)
    if _EXPONENT.fullmatch(tidy):
        tidy = f"{float(tidy.replace(',', '.')):.12f}"
    if not (written := _written(tidy)):
        raise BadCoordinate(f"“{text[:40]}” is not a {axis}. Write it like {EXAMPLES[axis]}.")
    if side and written.sign:
        raise BadCoordinate(f"Its header says {side}, and it has a sign as well. Keep only one of the two.")
    return _degrees(written._replace(side=written.side or side), axis)


def position(text: str, longitude_first: bool = False) -> tuple[float, float]:
    """Latitude and longitude from one text. Letters of the hemispheres overrule the order."""
    tidy = _tidied(text).strip("()[] ")
    readings: dict[tuple[Written, Written], tuple[tuple[bool, ...], str, str]] = {}
    for gap in _BREAK.finditer(tidy):
        left, right = tidy[: gap.start()].strip(), tidy[gap.end() :].strip()
        if (first := _written(left)) and (second := _written(right)):
            marked = gap[0] not in ("", " ", ",")
            alike = bool(first.side) == bool(second.side), len(first.parts) == len(second.parts)
            readings[first, second] = (marked, *alike), left, right
    best = max((fit for fit, _, _ in readings.values()), default=None)
    chosen = [(pair, texts) for pair, (fit, *texts) in readings.items() if fit == best]
    if len(chosen) != 1 or not (chosen[0][0][0].side or (best and (best[0] or best[2]))):
        raise BadCoordinate("Give a latitude and a longitude, like 42.31, -106.62 or 42°18'36\"N 106°37'12\"W.")
    (first, _), (left, right) = chosen[0]
    if first.side in SIDES["longitude"] or (longitude_first and not first.side):
        left, right = right, left
    return angle(left, "latitude"), angle(right, "longitude")


def _tidied(text: str) -> str:
    if len(text) > LONGEST:
        return ""
    text = " ".join(text.replace("Â°", "°").translate(_MARKS).replace("''", '"').split())
    text = _LETTERED.sub(lambda m: f"°{m[1] or m[3]}'" + (f'{s}"' if (s := m[2] or m[4]) else ""), text)
    for word, mark in _WORDS.items():
        text = re.sub(rf"(?i)(?<=[0-9]) ?(?:{word})", mark, text)
    return text


def _written(text: str) -> Written | None:
    if not (match := _ANGLE.fullmatch(text)) or (match["before"] and match["after"]):
        return None
    parts = tuple(filter(None, match.group("degrees", "minutes", "seconds")))
    if not all(part.isdigit() for part in parts[:-1]):
        return None
    return Written(parts, match["sign"] or "", (match["before"] or match["after"] or "")[:1].upper())


def _degrees(written: Written, axis: Axis) -> float:
    positive, negative = SIDES[axis]
    if written.side == "O" and axis == "longitude":
        raise BadCoordinate("O is east in some languages and west in others. Write E or W.")
    if written.side not in ("", positive, negative):
        raise BadCoordinate(
            f"A {axis} is {positive} or {negative}, not {written.side}. Are latitude and longitude swapped?"
        )
    if (written.sign, written.side) in (("-", positive), ("+", negative)):
        raise BadCoordinate(f"The sign {written.sign} and the letter {written.side} disagree. Give only one of them.")
    values = [Fraction(part.replace(",", ".")) for part in written.parts]
    for value, name in zip(values[1:], ("Minutes", "Seconds"), strict=False):
        if value >= 60:
            raise BadCoordinate(f"{name} are under 60, not {float(value):g}. For decimal degrees, use a point.")
    degrees = float(sum(value / 60**place for place, value in enumerate(values)))
    return -degrees if degrees and (written.sign == "-" or written.side == negative) else degrees
