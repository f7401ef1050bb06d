"""What a report is made of. Every string is plain text, and only `markup` makes HTML of it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal, NamedTuple

from measurements.charts.tables import Column, Table
from measurements.charts.theme import Figure
from windsite.dates import day_text


@dataclass(frozen=True)
class Text:
    text: str
    style: Literal["plain", "lead", "small", "warning", "error", "missing"] = "plain"


@dataclass(frozen=True)
class Bullets:
    lines: Sequence[str]
    style: Literal["plain", "warning"] = "plain"
    title: str = ""


class Tile(NamedTuple):
    label: str
    value: str
    unit: str
    note: str


@dataclass(frozen=True)
class Tiles:
    tiles: Sequence[Tile]


@dataclass(frozen=True)
class Facts:
    """Pairs of a name and its value. One with an empty value is left out."""

    pairs: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Listing:
    """A table of words. In a cell, lines after the first are set smaller."""

    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    style: Literal["plain", "checklist", "files"] = "plain"


@dataclass(frozen=True)
class Picture:
    figure: Figure
    about: str
    # In the pixels of the drawing, which is 860 wide across the page and 420 across half.
    height_px: int = 300


@dataclass(frozen=True)
class Part:
    """Kept on one page, if it fits on one."""

    title: str
    blocks: Sequence["Block"]


@dataclass(frozen=True)
class Pair:
    """Side by side. If one is absent, the other takes the whole width."""

    left: "Block"
    right: "Block"


Block = Text | Bullets | Tiles | Facts | Listing | Table | Picture | Part | Pair | None


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Document:
    """`state` says when it was made or issued. `banner` stands at the head of every page."""

    kind: str
    title: str
    subtitle: str
    state: str
    sections: Sequence[Section]
    banner: str = ""
    note: str = ""


def missing(text: str) -> Text:
    return Text(text, "missing")


def warnings(texts: Iterable[str], title: str = "") -> Bullets | None:
    lines = list(dict.fromkeys(texts))
    return Bullets(lines, "warning", title) if lines else None


def picture(figure: Figure | None, about: str, height_px: int = 300) -> Picture | None:
    return Picture(figure, about, height_px) if figure else None


def number(value: float | None, spec: str = ",.0f", unit: str = "") -> str:
    shown = Column("", spec).show(value)
    return f"{shown} {unit}" if unit and value is not None else shown


def day(time: date) -> str:
    return day_text(time)
