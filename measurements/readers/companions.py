"""Columns that speak of a speed without naming one: its dispersion, turbulence intensity and availability."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from measurements.arrays import FloatArray
from measurements.readers import answers as answered
from measurements.readers.checks.sample import DEVIATION_SHARE, sampled_rows
from measurements.readers.choosing import AVAILABILITY, INTENSITY
from measurements.readers.meaning import lexicon as lex
from measurements.readers.meaning.names import Name
from measurements.readers.meaning.numbers import numbers_of, spread
from measurements.readers.meaning.units import COMPONENTS, find_unit
from measurements.readers.reading import Answers, ReadChannel, Refused
from measurements.readers.sheet import Column, Sheet

LEAST_AVAILABILITY_PERCENT = 80
AVAILABLE = "Availability, which marks the rows of too little"
# The usual turbulence intensity, as a fraction.
USUAL_INTENSITY = (0.01, 0.6)
_DISPERSION = re.compile(r"disp|dispers\w+|streuung")
_DEVIATION = re.compile("|".join((_DISPERSION.pattern, *lex.STATISTICS["sd"])))
_INTENSITY = re.compile(r"ti|turb|turbint|turbulen\w+")
_AVAILABILITY = re.compile(r"avail\w*|disponib\w+|verfue?gbarkeit")
# Words that may stand beside those. Any other shows that the column is about something else, such as a turbine.
_BESIDE = frozenset().union(
    *(lex.FILLERS, lex.METRES, lex.FEET, lex.POSITIONS, lex.POSITION_WORDS, lex.UNIT_WORDS, lex.WIND),
    *(lex.QUANTITIES["speed"], lex.STATISTICS["mean"]),
    ("intensity", "intensidad", "intensidade", "intensite", "intensitat", "int", "data", "daten", "datos", "dados"),
    ("lidar", "sodar", "percent", "pct"),
)


def take_deviations(sheet: Sheet, answers: Answers) -> None:
    """DispWs_90m is no cup, and sd_24a belongs to speed_24a, if their values are those of a deviation."""
    for column in sheet:
        meaning = column.meaning
        if column.ignored or (meaning and (meaning.statistic != "mean" or not _says(column, _DISPERSION))):
            continue
        if not _says(column, _DEVIATION) or _answer(answers, column) or _answer(answers, column, "statistic"):
            continue
        quantity = meaning.quantity if meaning else "speed"
        mean = _owner(sheet, column, quantity, _DEVIATION)
        if not mean or not mean.meaning or (quantity == "speed" and not _is_deviation(column, mean)):
            continue
        if _is_bare(column) and not _directly_follows(sheet, column, mean):
            continue
        deviation = replace(mean.meaning, statistic="sd", towards=False)
        if not any(other.meaning and replace(other.meaning, unit=deviation.unit) == deviation for other in sheet):
            own_unit = Name(column.name, column.notes).meaning_as(quantity).unit
            told_unit = find_unit(_answer(answers, column, "unit"), quantity)
            column.meaning = replace(deviation, unit=told_unit or own_unit or deviation.unit)
        elif meaning:
            column.meaning = None


def _is_bare(column: Column) -> bool:
    """Its name has no height, and no word that ties it to the wind. SD may then be snow depth, and Ti a thermometer."""
    ties = (_BESIDE - {*lex.FILLERS, *lex.STATISTICS["mean"], *lex.UNIT_WORDS}).intersection(_words(column.name))
    return not (column.meaning or ties or _place(column)[0] is not None)


def _directly_follows(sheet: Sheet, column: Column, mean: Column) -> bool:
    """The mean's own extremes may stand between them."""
    first, last = (sheet.columns.index(each) for each in (mean, column))
    between = [other.meaning for other in sheet.columns[first + 1 : last]]
    return first < last and all(m and m.quantity == "speed" and m.statistic != "mean" for m in between)


def _is_deviation(column: Column, mean: Column) -> bool:
    """The columns of a dead cup say nothing against it."""
    rows = sampled_rows(len(column.cells))
    own, speeds = (numbers_of(each.cells.gather(rows)).values for each in (column, mean))
    both = (own > 0) & (speeds > 0)
    return not both.any() or bool(np.median(own[both] / speeds[both]) < 2 * DEVIATION_SHARE[1])


def mark_unavailable(sheet: Sheet, answers: Answers) -> None:
    """An availability holds for the wind at its height. If it names none, it holds for all."""
    for column, told in _columns_of(sheet, answers, AVAILABILITY, _AVAILABILITY):
        if not told and _other_words(column, _AVAILABILITY):
            continue
        values = numbers_of(column.cells).values
        if not told and not _is_availability_of_data(sheet, column, values):
            continue
        values = np.where((values >= 0) & (values <= 100), values, np.nan)
        height_m = _place(column)[0]
        wind = [
            other
            for other in sheet
            if other.meaning
            and other.meaning.quantity in ("speed", "direction", "vertical_speed", *COMPONENTS)
            and (height_m is None or height_m in (other.meaning.height_m, _place(other)[0]))
        ]
        if not wind or not (most := spread(values)[1]) > 0:
            if told:
                raise Refused(f"{column.name} is no availability: it needs values up to 100, and wind at its height.")
            continue
        column.serves = AVAILABLE
        if (low := values < LEAST_AVAILABILITY_PERCENT / (100 if most <= 1 else 1)).any():
            for other in wind:
                other.marked = low if other.marked is None else other.marked | low
            sheet.warnings.append(
                f"Values are marked where the availability is under {LEAST_AVAILABILITY_PERCENT} %. "
                "The analyses leave them out when cleaned."
            )


def _is_availability_of_data(sheet: Sheet, column: Column, values: FloatArray) -> bool:
    """A count of samples is no share, and among columns of other things a bare availability may be a turbine's."""
    if _is_bare(column) and any(not (c.meaning or c.ignored or c is column or _says(c, _INTENSITY)) for c in sheet):
        return False
    most = spread(values[(values >= 0) & (values < 999)])[1]
    in_per_cent = "%" in " ".join([column.name, *column.notes])
    return bool(most <= 100 if in_per_cent else 0.9 <= most <= 1 or 90 <= most <= 100)


def deviations_from_intensities(sheet: Sheet, channels: list[ReadChannel], answers: Answers) -> list[ReadChannel]:
    """For the mean speeds that have no deviation of their own: σ = TI·U."""
    made: list[ReadChannel] = []
    for column, told in _columns_of(sheet, answers, INTENSITY, _INTENSITY):
        owner = _owner(sheet, column, "speed", None if told else _INTENSITY)
        cup = next((c for c in channels if owner and c.column == owner.name and c.statistic == "mean"), None)
        share = _intensity(column, cup) if cup else None
        if share is not None and not told and _words(column.name) == ("ti",) and _drifts(share):
            continue
        if not cup or share is None:
            if told:
                raise Refused(
                    f"{column.name} is no turbulence intensity: it needs a mean speed at its height, and values that "
                    f"are usually from {USUAL_INTENSITY[0]:.0%} to {USUAL_INTENSITY[1]:.0%}."
                )
            continue
        deviation = ("speed", "sd", cup.sensor, cup.height_m, cup.position)
        if all((c.quantity, c.statistic, c.sensor, c.height_m, c.position) != deviation for c in (*channels, *made)):
            made.append(replace(cup, column=f"SD from {column.name}", statistic="sd", values=share * cup.values))
            column.serves = f"Turbulence intensity, which gives the standard deviation of {cup.column}"
            sheet.warnings.append(
                "The standard deviations of speed are the turbulence intensities times the mean speeds."
            )
    return made


def _intensity(column: Column, cup: ReadChannel) -> FloatArray | None:
    """As a fraction, whether it is written so or in per cent. None if it is neither."""
    if any(find_unit(text, "temperature") for text in Name(column.name, column.notes).unit_texts):
        return None
    values = numbers_of(column.cells).values
    values = np.where((values >= 0) & (cup.values >= 0) & ~np.isin(values, (99, 99.9, 99.99)), values, np.nan)
    some = values[sampled_rows(values.size)]
    if not (some := some[(some > 0) & (some < 900)]).size:
        return None
    for scale in (1, 100):
        if USUAL_INTENSITY[0] <= np.median(some) / scale <= USUAL_INTENSITY[1]:
            return np.where(values < 9 * scale, values / scale, np.nan)
    return None


def _drifts(values: FloatArray) -> bool:
    """Turbulence differs by a tenth or so from one record to the next. An indoor temperature, also Ti, hardly does."""
    some = values[np.isfinite(values)][:1500]
    return bool(some.size >= 12 and np.ptp(some) > 0 and np.median(np.abs(np.diff(some))) < 0.03 * np.median(some))


def _answer(answers: Answers, column: Column, kind: str = "quantity") -> str:
    return answered.given(answers, f"{kind}.{column.name}")


def _columns_of(sheet: Sheet, answers: Answers, role: str, words: re.Pattern[str]) -> Iterator[tuple[Column, bool]]:
    """Each with whether an answer gives it this role, rather than its name."""
    for column in sheet:
        told = _answer(answers, column).casefold() == role
        if told or (not column.meaning and not column.ignored and _says(column, words)):
            yield column, told


def _says(column: Column, words: re.Pattern[str]) -> bool:
    return any(map(words.fullmatch, _words(column.name)))


def _other_words(column: Column, words: re.Pattern[str]) -> set[str]:
    return {word for word in _words(column.name) if word.isalpha() and not words.fullmatch(word)} - _BESIDE


def _place(column: Column) -> tuple[float | None, str]:
    return _place_named(column.name, *column.notes)


@lru_cache(4096)
def _place_named(name: str, *notes: str) -> tuple[float | None, str]:
    named = Name(name, notes).meaning_as("speed")
    return named.height_m, named.position


@lru_cache(4096)
def _words(name: str) -> tuple[str, ...]:
    return tuple(Name(name).own)


def _owner(sheet: Sheet, column: Column, quantity: str, words: re.Pattern[str] | None) -> Column | None:
    """The mean at the height and boom that the column names. Of several, the one that it directly follows."""
    (height_m, position), others = _place(column), _other_words(column, words) if words else set()
    means = [
        mean
        for mean in sheet
        if mean is not column
        and mean.meaning
        and (mean.meaning.quantity, mean.meaning.statistic) == (quantity, "mean")
        and (height_m is None or height_m in (mean.meaning.height_m, _place(mean)[0]))
        and (not position or position in (mean.meaning.position, _place(mean)[1]))
        and others <= set(_words(mean.name))
        and not _says(mean, _DISPERSION)
    ]
    before = [c for c in sheet.columns[: sheet.columns.index(column)] if c.meaning and c.meaning.statistic == "mean"]
    if len(means) == 1 and (words is not _DEVIATION or column.meaning or not _follows_a_vane(before)):
        return means[0]
    return before[-1] if before and before[-1] in means else None


def _follows_a_vane(before: list[Column]) -> bool:
    """A bare "SD" there is the direction's."""
    return bool(before and before[-1].meaning and before[-1].meaning.quantity == "direction")
