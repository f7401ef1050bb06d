"""WAsP's observed wind climate, .tab: a title, the place, the sectors, their frequencies, and a row for each speed bin.

A row's label is its upper edge, and its cells are shares of their own sector.
"""

import re
from contextlib import suppress

import numpy as np

from measurements.readers.formats._bins import Bins, reading_of
from measurements.readers.meaning.numbers import as_number
from measurements.readers.meaning.units import unit_named
from measurements.readers.reading import Answers, Reading, Refused
from measurements.readers.sheet import Facts
from measurements.readers.source import Source

Row = tuple[int, list[float]]
MOST_TITLE_LINES = 10


def recognises(source: Source) -> bool:
    return _title_lines(source) is not None


def _title_lines(source: Source) -> int | None:
    """How many lines stand above the place, the sectors and rows of numbers. None if the file does not start so."""
    lines = source.head.split("\n", 20)[:20]
    numbered = [(index, numbers) for index, line in enumerate(lines) if (numbers := _numbers(line[:20_000]))]
    # The title is free text, so it may be a number too.
    for at in (0, 1) if numbered and numbered[0][0] == 0 else (0,):
        if len(numbered) < at + 4 or numbered[at][0] > MOST_TITLE_LINES:
            continue
        (index, place), (_, sectors), (_, third), (_, fourth) = numbered[at : at + 4]
        if len(place) != 3 or len(sectors) not in (3, 4):
            continue
        widths = {sectors[0], sectors[0] + 1}
        whole = len(third) in widths and len(fourth) == sectors[0] + 1
        # Rows wider than the two lines above them are those of no plain table. Damaged ones are refused by their line.
        widens = any(len(row) in widths and len(row) > len(sectors) for row in (third, fourth))
        if widens or (whole and (index == 1 or len(third) != len(fourth))):
            return index
    return None


def read(source: Source, answers: Answers) -> Reading:
    above = _title_lines(source) or 0
    (_, place), (_, sectors), *rows = _rows(source, above)
    (latitude, longitude, height_m), (count, factor, offset_deg) = place, sectors[:3]
    count = int(count)
    # Without the line of sector frequencies, the cells are counts.
    frequencies = np.array(rows.pop(0)[1]) if len(rows[0][1]) == count else None
    for line, row in rows:
        if len(row) != count + 1:
            raise Refused(f"This row has {len(row) - 1} sectors, not {count}. Export the file again.", line)
    table = np.array([row for _, row in rows])
    upper, cells, warnings = table[:, 0] * factor, table[:, 1:], []
    if frequencies is not None:
        totals = cells.sum(axis=0)
        if (np.abs(totals[frequencies > 0] / totals.max(initial=1e-9) - 1) > 0.02).any():
            warnings.append(
                "The sectors' columns do not have equal sums, so rows may be missing. Each is scaled to its frequency."
            )
        cells = np.divide(cells, totals, out=np.zeros(cells.shape), where=totals > 0) * frequencies
    if factor != 1:
        warnings.append(
            f"The speeds are multiplied by the factor of {factor:g} on line 3. If that is a bin width, make it 1."
        )
    if abs(latitude) > 90 or abs(longitude) > 180:
        latitude, longitude = _in_degrees(latitude, longitude, " ".join(source.head.split("\n", above)[:above]))
    placed = (latitude or longitude) and abs(latitude) <= 90 and abs(longitude) <= 180
    facts = Facts(latitude, longitude) if placed else Facts()
    facts.height_m = height_m if 0 < height_m < 5000 else None
    lower, directions = np.append(0, upper[:-1]), offset_deg + np.arange(count) * 360 / count
    edges = (np.repeat(lower, count), np.repeat(upper, count))
    bins = Bins("wasp-tab", *edges, cells.ravel(), False, unit_named("m/s", "speed"), facts=facts, warnings=warnings)
    if count > 1:
        bins.direction_deg, bins.sector_width_deg = np.tile(directions, upper.size), 360 / count
    return reading_of(bins, answers)


def _in_degrees(north: float, east: float, title: str) -> tuple[float, float]:
    """windkit writes the place on a grid, and names that in the title. NaN if the title names none."""
    from pyproj import Transformer
    from pyproj.exceptions import ProjError

    if code := re.search(r"(?i)\bEPSG:\d{4,6}\b", title):
        with suppress(ProjError):
            longitude, latitude = Transformer.from_crs(code[0], 4326, always_xy=True).transform(east, north)
            return round(latitude, 6), round(longitude, 6)
    return np.nan, np.nan


def _rows(source: Source, above: int) -> list[Row]:
    if len(source.text) > 2**21:
        raise Refused("A .tab file of over 2 MB has more cells than can be read. Use wider bins.")
    rows = []
    for line, text in enumerate(source.text.decode().split("\n")[above:], above + 1):
        if (numbers := _numbers(text)) is None:
            raise Refused("This line of the frequency table is not all numbers. Correct or remove it.", line)
        if numbers:
            rows.append((line, numbers))
    return rows


def _numbers(line: str) -> list[float] | None:
    line = line.replace('"', " ")
    cells = re.split(
        r"[\s;]+" if "," in line and "." not in line and re.search(r"\d[\s;]+\d", line) else r"[\s;,]+", line
    )
    numbers = [as_number(cell) for cell in cells if cell]
    return None if None in numbers else [number for number in numbers if number is not None]
