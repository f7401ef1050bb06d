"""Stamps that lie years from the rest."""

from datetime import datetime, timedelta

import pytest

from tests.measurements.readers.tables import read, warns


def hours(start, count):
    return [datetime.fromisoformat(start) + timedelta(hours=i) for i in range(count)]


def record(times):
    return read("Time,Speed (m/s)\n" + "".join(f"{time},{4 + i % 5}\n" for i, time in enumerate(times)))


CAMPAIGN = hours("2019-05-01", 600)


@pytest.mark.parametrize("at", [0, 300, 600])
@pytest.mark.parametrize("date", ["2091-05-13", "2018-05-13"])
def test_a_mistyped_year_is_left_out_and_named(at, date):
    reading = record([*CAMPAIGN[:at], *hours(date, 1), *CAMPAIGN[at:]])
    assert reading.stamps.tolist() == CAMPAIGN
    assert warns(reading, f"line {at + 2}, dated {date}")


@pytest.mark.parametrize(("at", "start"), [(0, "2000-01-01"), (600, "1970-01-01"), (300, "2007-08-09")])
def test_rows_of_a_lost_clock_are_left_out(at, start):
    assert record([*CAMPAIGN[:at], *hours(start, 10), *CAMPAIGN[at:]]).stamps.tolist() == CAMPAIGN


@pytest.mark.parametrize(
    "times",
    [
        hours("2011-03-01", 10) + CAMPAIGN,
        CAMPAIGN + hours("2024-03-01", 300),
        [datetime(year, 6, 1) for year in (1990, 1991, 1992, 1993, 1994, 1995, 2010)],
        hours("1995-01-01", 744) + hours("2003-02-01", 672) + hours("1995-03-01", 744),
    ],
)
def test_true_gaps_of_years_stay(times):
    assert record(times).stamps.tolist() == times
