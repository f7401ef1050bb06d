"""Columns whose cells give the unit of another column: Speed_Units beside Speed."""

import re
from dataclasses import replace

from measurements.readers import answers as answered
from measurements.readers.meaning.names import Name, meaning_of
from measurements.readers.meaning.numbers import as_number
from measurements.readers.meaning.units import find_unit
from measurements.readers.meaning.words import words_of
from measurements.readers.reading import Refused
from measurements.readers.sheet import Column, Sheet

_UNIT_WORDS = {"unit", "units", "uom", "unidad", "unidades", "unidade", "unite", "unites", "einheit", "单位", "單位"}


def subject_of(column: Column) -> list[str] | None:
    """The words for what a column gives the unit of. None if it gives no units."""
    words = _words(column.name)
    if not _UNIT_WORDS.intersection(words) or any(as_number(text) is not None for text in column.sample(10)):
        return None
    return [word for word in words if word not in _UNIT_WORDS and word not in ("of", "de")]


def stated_in(column: Column) -> list[str]:
    return column.texts().drop_nulls().unique(maintain_order=True).head(100).to_list()


def note_units(sheet: Sheet) -> None:
    """A column named only "Unit" is for every speed that states none."""
    for column in sheet:
        if column.ignored or (subject := subject_of(column)) is None:
            continue
        column.meaning, column.serves = None, "A unit"
        told = meaning_of(" ".join(subject))
        quantity = told.quantity if told else None
        for target in _targets(sheet, subject, quantity):
            if (meaning := target.meaning) and not meaning.unit and stated_in(column):
                unit = find_unit(_one_unit(column, meaning.quantity), meaning.quantity)
                target.meaning = replace(meaning, unit=unit, odd_unit="" if unit else stated_in(column)[0][:30])
        if not subject or (quantity == "speed" and not (told and told.height_m)):
            sheet.facts.speed_unit = sheet.facts.speed_unit if not (name := _one_unit(column, "speed")) else name


def _words(name: str) -> tuple[str, ...]:
    return words_of(re.sub(r"[(\[].*|(?i:(?<=[a-z]{2})(?=units?\b))", " ", name))


def _targets(sheet: Sheet, subject: list[str], quantity: str | None) -> list[Column]:
    """The column of that very name, or else those of the quantity."""
    measured = [column for column in sheet if column.meaning and subject_of(column) is None]
    same = [column for column in measured if list(_words(column.name)) == subject]
    return same or [
        column
        for column in measured
        if column.meaning and column.meaning.quantity == quantity and set(subject) <= {*Name(column.name).own, "wind"}
    ]


def _one_unit(column: Column, quantity: str) -> str:
    names = [unit.name for text in stated_in(column) if (unit := find_unit(text, quantity))]
    if len(set(names)) > 1:
        raise Refused(f"{column.name} mixes units: {answered.listed(names)}. Convert the values to one.")
    return names[0] if names else ""
