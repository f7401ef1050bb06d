"""Rows that are not as wide as their header."""

import pytest

from measurements.readers import NeedsAnswer
from measurements.readers.interpret import interpret
from measurements.readers.table.general import sheet_of
from tests.measurements.readers.tables import is_clean, read, under, warns

STAMP = "{t:%Y-%m-%d %H:%M}"


def unknown_format(text, **answers):
    return interpret(sheet_of(text.encode(), answers=answers), answers)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Date and time,Temp,Speed,Direction", "{t:%Y-%m-%d,%H:%M},3.5,{s},{d}"),
        ("Date and time,Speed,Direction,", "{t:%Y-%m-%d, %H:%M},{s},{d}"),
        ("Date and time,Speed,Direction,Remark", "{t:%Y-%m-%d,%H:%M},{s},{d}"),
        ("Date,Time,Speed,Direction,Temp", STAMP + ",{s},{d},3.5"),
        ("Year Month Day Hour Minute,Speed,Direction,Temp", "{t:%Y,%m,%d,%H,%M},{s},{d},3.5"),
    ],
)
def test_the_names_of_the_time_are_matched_to_its_cells(header, row):
    assert is_clean(read(under(header, row)))


def test_units_move_with_their_names():
    assert is_clean(read(under("Stamp,Speed,Direction\n,km/h,deg", "{t:%Y-%m-%d,%H:%M},{s},{d}")), 1 / 3.6)


@pytest.mark.parametrize("comma", ["", ","])
def test_a_cell_with_no_name_is_asked_about(comma):
    text = under("Time,Speed,Direction" + comma, STAMP + ",12.6,{s},{d}")
    with pytest.raises(NeedsAnswer) as raised:
        unknown_format(text)
    assert raised.value.questions[0].choices == ["before Speed", "before Direction", "at the end"]
    assert is_clean(unknown_format(text, header_gap="before Speed"))


def test_a_name_with_no_cell_is_asked_about():
    text = under("Time,Speed 60 m,Speed 40 m,Direction,Temp", STAMP + ",{s},{d},3.5")
    with pytest.raises(NeedsAnswer):
        unknown_format(text)
    assert is_clean(unknown_format(text, header_gap="under Speed 60 m"))


@pytest.mark.parametrize(
    ("header", "row"),
    [("Time,Speed,Direction", ",{s},{d},12.6"), ("Time,Speed,Direction,Temp,Remark", ",{s},{d}")],
)
def test_values_that_suit_their_names_need_no_question(header, row):
    reading = unknown_format(under(header, STAMP + row))
    assert is_clean(reading)
    assert warns(reading, "than the header has names")


@pytest.mark.parametrize(("comma", "end"), [("", ","), (",", ""), ("", ",ok")])
def test_a_last_cell_that_holds_no_number_moves_nothing(comma, end):
    reading = unknown_format(under("Time,Speed,Direction" + comma, STAMP + ",{s},{d}" + end))
    assert is_clean(reading)
    assert not warns(reading, "than the header has names")


def with_row(cells):
    lines = under("Time,Speed 60 m,Speed 40 m,Direction,Pressure", STAMP + ",{s},{s},{d},990").split("\n")
    lines[4] = f"{lines[4].split(',')[0]},{cells}"
    return read("\n".join(lines))


def test_a_row_that_lost_a_cell_in_its_middle_is_left_out():
    reading = with_row("4.9,135,990")
    assert reading.stamps.size == 11
    assert warns(reading, "line 5")


@pytest.mark.parametrize("cells", ["4.9,4.9,135", "4.9", "4.9,-999,135", "4.9,135,990,"])
def test_a_row_that_only_ends_early_or_is_whole_stays(cells):
    assert with_row(cells).stamps.size == 12
