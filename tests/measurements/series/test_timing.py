import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from measurements.series.timing import durations_us
from tests.measurements.records import quick

MINUTE_US = 60_000_000


def minutes(gaps, marks_end=False):
    return (durations_us(np.cumsum([0, *gaps]) * MINUTE_US, marks_end) / MINUTE_US).tolist()


@pytest.mark.parametrize("marks_end", [False, True])
@pytest.mark.parametrize("gaps", [[10, 30], [10] * 8 + [30] + [10] * 8, [10, 10, 20, 10, 40] * 8, [10, 20, 20, 10, 20]])
def test_a_gap_is_lost_time(gaps, marks_end):
    assert set(minutes(gaps, marks_end)) == {10}


def test_a_change_of_step_is_followed():
    assert minutes([60] * 8 + [10] * 8) == [60] * 8 + [10] * 9
    assert minutes([60] * 8 + [10] * 8, marks_end=True) == [60] * 9 + [10] * 8


def test_a_special_report_shares_its_hour():
    assert minutes([60] * 8 + [25, 35] + [60] * 8) == [60] * 8 + [25, 35] + [60] * 9


def test_an_uneven_timetable_loses_no_time():
    assert minutes([20, 30, 10] * 12)[:-1] == [20, 30, 10] * 12


@pytest.mark.parametrize("marks_end", [False, True])
def test_monthly_rows_last_as_long_as_their_months_and_a_missing_month_is_lost(marks_end):
    months = np.array(["2024-01", "2024-02", "2024-04", "2024-05", "2024-06"], dtype="datetime64[M]")
    stamps = (months + np.timedelta64(int(marks_end), "M")).astype("datetime64[us]").astype(np.int64)
    assert (durations_us(stamps, marks_end) / MINUTE_US / 1440).tolist() == [31, 29, 30, 31, 30]


def test_a_lone_row_is_ten_minutes_and_no_row_is_nothing():
    assert minutes([]) == [10]
    assert durations_us(np.array([], dtype=np.int64), False).size == 0


@quick
@given(st.lists(st.sampled_from([1, 10, 10, 10, 60, 1440]), min_size=1, max_size=60))
def test_rows_have_a_length_and_never_overlap(gaps):
    spans = np.array(minutes(gaps))
    assert (spans > 0).all()
    assert (spans[:-1] <= gaps).all()


@pytest.mark.parametrize(
    "gaps", [[1] * 30 + [10] * 4, [10] * 3 + [1] * 30, [1] * 9 + [10] * 3 + [1] * 9, [10] * 9 + [1] * 3]
)
def test_a_brief_change_of_step_is_followed(gaps):
    assert minutes(gaps) == [*gaps, gaps[-1]]


@pytest.mark.parametrize("gap", [20, 30, 70, 1440])
def test_a_few_equal_gaps_are_still_lost_time(gap):
    assert set(minutes([10] * 9 + [gap] * 3 + [10] * 9)) == {10}
