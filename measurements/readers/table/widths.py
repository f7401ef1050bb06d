"""Puts each name over its own cells, where the rows are not as wide as the header."""

import re
from statistics import median
from typing import TypeVar

from measurements.readers import answers as answered
from measurements.readers.meaning.names import Meaning, meaning_of
from measurements.readers.meaning.numbers import as_number
from measurements.readers.reading import Answers
from measurements.readers.table.cells import EMPTY, NUMBER, TEXT, TIME
from measurements.readers.table.header import Header, filled_width
from measurements.readers.table.layout import Layout
from measurements.readers.times.dates import CLOCK
from measurements.readers.times.roles import role_of

T = TypeVar("T")
AT_THE_END = "at the end"
# The usual value of a column, in any unit that it may have.
_USUAL = {
    "speed": (0, 70),
    "direction": (0, 360),
    "temperature": (-70, 330),
    "pressure": (15, 110_000),
    "humidity": (0, 105),
}
# A vane that never reads more than this is more likely some other sensor.
_LEAST_SWEEP = 36


def with_times_matched(header: Header, layout: Layout) -> Header:
    """One name may stand over a date and a time of day, or two names over a cell that holds both."""
    names, pattern = header.names, layout.pattern
    extra = len(pattern.rstrip(EMPTY)) - filled_width(names)
    after = pattern.find(TIME) + 1
    if 0 < after < min(len(names), len(pattern)) and names[after]:
        timed = role_of(names[after])
        if pattern[after] == TIME and not timed and (extra > 0 or meaning_of(names[after])):
            return _moved(header, after, 1)
        has_clock = re.search(CLOCK, layout.samples[0][after - 1])
        two_names = role_of(names[after - 1]) == "date" and timed in ("time", "hour")
        if two_names and has_clock and pattern[after] == NUMBER and len(pattern) < filled_width(names):
            return _moved(header, after, -1)
    for i, name in enumerate(names if extra > 0 else []):
        parts = re.split(r"[\s/:_-]+", name)
        if len(parts) == extra + 1 and all(map(role_of, parts)) and pattern[i : i + len(parts)] == NUMBER * len(parts):
            return Header([*names[:i], *parts, *names[i + 1 :]], _moved(header, i + 1, extra).notes)
    return header


def fitted(header: Header, layout: Layout, answers: Answers) -> tuple[Header, list[str]]:
    """The names are matched from the left where the numbers bear that out. Else the place of the gap is asked."""
    width, pattern = filled_width(header.names), layout.pattern
    extra = max(len(pattern.rstrip(EMPTY + TEXT)) - width, 0) or min(len(pattern) - width, 0)
    if not extra or (extra > 0 and any(header.notes[width : width + extra])):
        return header, []
    meanings = [meaning_of(name, notes) for name, notes in zip(header.names, header.notes, strict=False)]
    wind = [i for i, meaning in enumerate(meanings) if meaning and meaning.quantity in ("speed", "direction")]
    if not wind:
        return header, []
    cells = [
        [n for cell in column if (n := as_number(cell)) is not None] for column in zip(*layout.samples, strict=True)
    ]
    places = range(pattern.rfind(TIME, 0, wind[0]) + 1 or wind[0], min(wind[-1] + 1, len(pattern)))
    in_order = _misfits(meanings, cells)
    rival = min((_misfits(_shifted(meanings, at, extra, None), cells) for at in places[-200:]), default=in_order + 1)
    count = f"{abs(extra)} {'more' if extra > 0 else 'fewer'} {'cell' if abs(extra) == 1 else 'cells'}"
    said = f"The rows have {count} than the header has names"
    # Programs often leave off the empty cells at the end of a row, or leave a name empty, but seldom omit one.
    if in_order < rival or (in_order == rival and len(header.names) >= width + extra):
        return header, [f"{said}. The names are matched from the left, which suits the values."]
    where = "before" if extra > 0 else "from" if extra < -1 else "under"
    choices = {
        f"{where} {header.names[at]}": at
        for at in reversed(range(places.start, min(width, len(pattern))))
        if header.names[at]
    }
    text = f"{said}. Where {'are the cells that have no name' if extra > 0 else 'are the cells missing'}?"
    chosen = answered.ask(answers, "header_gap", text, [*reversed(choices), AT_THE_END])
    return header if chosen == AT_THE_END else _moved(header, choices[chosen], extra), []


def _shifted(items: list[T], at: int, by: int, filler: T) -> list[T]:
    return [*items[:at], *[filler] * by, *items[at - min(by, 0) :]]


def _moved(header: Header, at: int, by: int) -> Header:
    """With unnamed columns put in at this place or, if `by` is negative, with names taken out."""
    names = _shifted(header.names, at, by, "")
    return Header(names[: max(filled_width(names), len(header.names) + min(by, 0))], _shifted(header.notes, at, by, []))


def _misfits(meanings: list[Meaning | None], cells: list[list[float]]) -> int:
    """How many columns would hold values that do not suit their names."""
    count, means = 0, dict[tuple[str, str], float]()
    for meaning, values in zip(meanings, cells, strict=False):
        values = [value for value in values if value > -90]
        if not meaning or not values or meaning.quantity not in _USUAL:
            continue
        usual, sensor = median(values), (meaning.quantity, meaning.sensor)
        if meaning.statistic == "sd":
            count += not 0 <= usual <= means.get(sensor, 100)
            continue
        least, most = _USUAL[meaning.quantity]
        scale = meaning.unit.factor if meaning.unit and meaning.quantity in ("speed", "direction") else 1
        count += not least <= usual * scale <= most
        count += meaning.quantity == "direction" and max(values) * scale <= _LEAST_SWEEP
        count += meaning.statistic == "max" and meaning.quantity == "speed" and usual < means.get(sensor, 0)
        if meaning.statistic == "mean" and meaning.quantity == "speed":
            means[sensor] = usual
    return count
