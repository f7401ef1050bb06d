"""The names of a table's columns, from the lines above it."""

import re
from collections import Counter
from dataclasses import dataclass, field

from measurements.readers.limits import MOST_COLUMNS
from measurements.readers.meaning.names import Name
from measurements.readers.meaning.words import fold
from measurements.readers.table.cells import EMPTY, NUMBER, SPACES, TEXT, TIME, kinds
from measurements.readers.times.roles import role_of

MOST_HEADER_ROWS, LONGEST_CELL = 8, 300
_COMMENT = re.compile(r"^\s*(#+|//|%(?=\s?[A-Za-z]))")
_HEIGHT_LABEL = re.compile(r"(?:(?:sensor|measurement|mess) ?)?(?:height|altura|hauteur|hoe?he)s?\W*(m|ft)?\W*")
_PLACE_LABEL = re.compile(r"(lat|latitude|lon|long|longitude|node|cell|(?:grid ?)?point)\W*")


@dataclass
class Header:
    names: list[str]
    notes: list[list[str]] = field(default_factory=list)


def uncommented(line: str) -> str:
    """With spaces for the comment mark, so that the names keep their places."""
    return _COMMENT.sub(lambda match: " " * len(match[0]), line)


def header_lines(above: list[str]) -> list[str]:
    """The last few lines. Blank lines and rules of dashes are passed over."""
    lines = [uncommented(line) for line in above[-4 * MOST_HEADER_ROWS :] if re.search(r"[^\s\-=_*#+|,;\"]", line)]
    return lines[-MOST_HEADER_ROWS:]


def find_header(rows: list[list[str]], pattern: str, separator: str) -> Header | None:
    """The row with the most names that are understood. Rows under it, and one of groups above it, give notes."""
    rows = [[cell[:LONGEST_CELL] for cell in row[: MOST_COLUMNS + 1]] for row in rows]
    width = len(pattern.rstrip(EMPTY)) or 1
    scores = [_score(row, width) for row in rows]
    if not any(scores):
        return None
    index = max(range(_past_metadata(rows, scores), len(rows)), key=lambda i: scores[i] or (-1,))
    names, others = rows[index], rows[index + 1 :]
    if index and _groups(rows[index - 1], names):
        places = [row for row in rows[: index - 1] if _heads_places(row) and _heads_places(rows[index - 1])]
        others = [*others, *(_spread(row, len(names)) for row in (*places, rows[index - 1]))]
    if len(names) == len(pattern) - 1 and starts_with_row_names(names, pattern):
        names, others = ["", *names], [["", *row] for row in others]
    if separator != SPACES and others and _names_groups(names, others[0]):
        names = _spread(names, len(others[0]))
    notes = [_heights(row) for row in others]
    return Header(
        names, [[row[i] for row in notes if i < len(row) and row[i]] for i in range(max(len(names), len(pattern)))]
    )


def distinct(names: list[str], notes: list[list[str]]) -> list[str]:
    """Names that tell the columns apart, by their notes or else by their numbers."""
    names = [" ".join(name.split())[:200] or f"column {i + 1}" for i, name in enumerate(names)]
    counts = Counter(names)
    fuller = [
        " ".join([name, *own])[:200] if counts[name] > 1 else name for name, own in zip(names, notes, strict=False)
    ]
    counts = Counter(fuller)
    return [
        full if counts[full] == 1 else f"{name} (column {i + 1})"
        for i, (name, full) in enumerate(zip(names, fuller, strict=True))
    ]


def legends(lines: list[str], names: list[str]) -> dict[str, str]:
    """What the lines around a table say of its columns: "wdsp: Mean wind speed (knot)"."""
    wanted, found = {name.casefold(): name for name in names}, dict[str, str]()
    for line in lines:
        match = re.match(
            r'[\s"]*([^\s:=,;"]{1,40})(?:"?\s*[:=,;\t]|\s{2,}| - )[\s:=\-–"]*([^\W\d].*)', uncommented(line[:500])
        )
        if not match or not (name := wanted.get(match[1].casefold())) or " " not in match[2].strip():
            continue
        if sum(word.casefold() in wanted for word in re.split(r"[\s,;]+", match[2])) < 2:
            found.setdefault(name, match[2].strip(' ,;\t"'))
    return found


def _past_metadata(rows: list[list[str]], scores: list[tuple[int, int, int] | None]) -> int:
    """A small table about the site may stand above the header, and name more quantities than it does."""
    for i in range(len(rows) - 1, 1, -1):
        named = (score := scores[i]) and score[1] and any(map(role_of, rows[i]))
        if named and is_metadata(rows[i - 2], rows[i - 1]) and filled_width(rows[i - 2]) != filled_width(rows[i]):
            return i
    return 0


def is_metadata(labels: list[str], values: list[str]) -> bool:
    """Whether two rows are labels and, under each, its value."""
    width = filled_width(labels)
    return 2 < width >= filled_width(values) and {*kinds(labels[:width])} == {TEXT} and NUMBER in kinds(values)


def filled_width(row: list[str]) -> int:
    return max((i + 1 for i, cell in enumerate(row) if cell), default=0)


def _score(row: list[str], width: int) -> tuple[int, int, int] | None:
    letters = kinds(row)
    if not letters.count(TEXT) or letters.count(TEXT) < letters.count(NUMBER) + letters.count(TIME) or len(row) < 2:
        return None
    filled = [cell for cell in row if cell]
    meanings = [Name(cell).meaning() for cell in dict.fromkeys(filled)]
    understood = sum(bool(meaning and meaning.sure) for meaning in meanings)
    if (len(filled) < 0.5 * width and not (understood and len(row) >= width)) or len(row) < 0.5 * width:
        return None
    timed = any(role_of(cell) for cell in filled)
    return 2 * bool(understood) + timed + (len(row) >= width), understood, len(set(filled))


def starts_with_row_names(names: list[str], pattern: str) -> bool:
    """R writes no name over its first column."""
    at = pattern.find(TIME)
    return 0 < at <= len(names) and bool(role_of(names[at - 1])) and not any(map(role_of, names[at : at + 1]))


def _groups(row: list[str], names: list[str]) -> bool:
    """Whether a row above the names belongs to the header, and is no line of the preface."""
    first = fold(row[0]) if row else ""
    return 1 < len(row) <= len(names) and (
        not first or bool(role_of(first) or _HEIGHT_LABEL.fullmatch(first) or _heads_places(row))
    )


def _heads_places(row: list[str]) -> bool:
    """Whether a row gives the node or a coordinate of each column."""
    return filled_width(row) > 2 and bool(_PLACE_LABEL.fullmatch(fold(row[0])))


def _names_groups(names: list[str], under: list[str]) -> bool:
    """Whether each name stands over several columns, which the next row tells apart: Speed over mean, max and sd."""
    gaps = [cell for name, cell in zip(names[1:], under[1:], strict=False) if not name]
    return bool(gaps) and all(cell and Name("", [cell]).noted for cell in gaps)


def _spread(row: list[str], width: int) -> list[str]:
    """Merged cells are saved as one full cell and empty ones after it."""
    cells = [*row, *[""] * (width - len(row))]
    for i in range(2, len(cells)):
        cells[i] = cells[i] or cells[i - 1]
    return cells


def _heights(row: list[str]) -> list[str]:
    """A row of bare numbers counts only under a label that calls them heights or places."""
    if row and _heads_places(row):
        return ["", *(cell and f"{row[0]} {cell}" for cell in row[1:])]
    label = _HEIGHT_LABEL.fullmatch(fold(row[0])) if row else None
    return [
        cell if kind != NUMBER or cell[-1].isalpha() else f"{cell} {label[1] or 'm'}" if label else ""
        for cell, kind in zip(row, kinds(row), strict=True)
    ]
