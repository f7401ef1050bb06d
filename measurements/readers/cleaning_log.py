"""Lists of bad periods: brightwind's cleaning file, and Windographer's flagging log."""

import csv
import re
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

import numpy as np
import polars as pl

from measurements.readers.reading import Answers, NeedsAnswer, Question, Refused
from measurements.readers.source import Source
from measurements.readers.times.dates import ORDERS
from measurements.readers.times.texts import parse_texts

MOST_BYTES, MOST_ROWS = 2**23, 50_000
_ROLES = {
    "name": r"sensor|(data )?(column|channel)",
    "start": r"(start|from|begin)( time| date)?|date from",
    "end": r"(stop|end|to)( time| date)?|date to",
    "reason": r"reason|flag( name)?",
}


@dataclass(frozen=True)
class Entry:
    """The start is included and the end is not. In a column called Sensor, the name is the start of columns' names."""

    line: int
    name: str
    is_prefix: bool
    start: datetime | None
    end: datetime | None
    reason: str


def entries_of(data: bytes, answers: Answers) -> list[Entry]:
    if len(data) > MOST_BYTES:
        raise Refused(f"A cleaning log has at most {MOST_BYTES // 2**20} MB. Send it in parts.")
    lines = Source(data, "", answers.get("encoding", "")).text.decode().replace("\r", "").split("\n")
    first, separator, columns, is_prefix = _header(lines)
    if len(lines) > MOST_ROWS:
        raise Refused(f"A cleaning log has at most {MOST_ROWS:,} rows. Send it in parts.")
    rows = {
        number: _cells(line, separator) for number, line in enumerate(lines[first:], first + 1) if line.strip(' ,;\t"`')
    }
    if not rows:
        raise Refused("The log has no rows.")

    def column(role: str) -> list[str]:
        return [cells[columns[role]] if columns.get(role, len(cells)) < len(cells) else "" for cells in rows.values()]

    times = _times([*column("start"), *column("end")], [*rows, *rows], answers)
    parts = zip(rows, column("name"), times, times[len(rows) :], column("reason"), strict=False)
    entries = [Entry(line, name, is_prefix, start, end, reason) for line, name, start, end, reason in parts]
    for entry in entries:
        if not entry.name or not (entry.start or entry.end):
            raise Refused("A row needs a sensor and a period. Correct or remove it.", entry.line)
    return entries


def _header(lines: list[str]) -> tuple[int, str, dict[str, int], bool]:
    for number, line in enumerate(lines[:50], 1):
        for separator in "\t;,":
            names = [name.lower().replace("_", " ") for name in _cells(line[:2000], separator)]
            columns = {
                role: i for i, name in enumerate(names) for role, spelt in _ROLES.items() if re.fullmatch(spelt, name)
            }
            if columns.keys() >= {"name", "start", "end"}:
                return number, separator, columns, names[columns["name"]] == "sensor"
    raise Refused(
        "A cleaning log has the columns Sensor, Start, Stop and Reason, or Data Column, Start Time and End Time.", 1
    )


def _cells(line: str, separator: str) -> list[str]:
    return [cell.strip() for cell in next(csv.reader([line[:10_000]], delimiter=separator, skipinitialspace=True), [])]


def _times(texts: list[str], lines: list[int], answers: Answers) -> list[datetime | None]:
    """A time has no zone unless the log gives it one."""
    stamps = parse_texts(pl.Series([text or None for text in texts], dtype=pl.String), answers)
    # A logger's rows run on through midnight, which shows their order. A log's dates show nothing, so none is presumed.
    if stamps.warnings:
        told = answers.get("date_order")
        cause = (
            f"The log's dates cannot all be {told}." if told else "The log's dates can be read in more than one way."
        )
        raise NeedsAnswer(Question("date_order", f"{cause} Choose what comes first in them.", list(ORDERS)))
    offsets_s = np.full(len(texts), np.nan) if stamps.offsets_s is None else stamps.offsets_s
    times = []
    for text, line, time, offset_s in zip(texts, lines, stamps.values.tolist(), offsets_s, strict=True):
        if text and time is None:
            raise Refused(f"'{text[:40]}' is not a date and time. Write it as 2024-03-01 12:00.", line)
        times.append(
            time if time is None or np.isnan(offset_s) else time.replace(tzinfo=UTC) - timedelta(seconds=offset_s)
        )
    return times
