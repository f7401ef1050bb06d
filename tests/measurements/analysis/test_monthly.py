import pytest

from tests.measurements.records import DAY, HOUR, NAN, record, run, year


def table(result, *keys):
    return [tuple(month[key] for key in keys) for month in result["months"]]


def test_months_are_named_by_the_calendar_and_not_by_position():
    result = run("monthly", record([5] * 31 + [10] * 30, start="2023-05-01", seconds=DAY))
    assert table(result, "year", "month", "mean_speed_ms", "recovery") == [(2023, 5, 5, 1), (2023, 6, 10, 1)]
    assert result["months"][1]["power_density_wm2"] == pytest.approx(612.5)


def test_two_januaries_count_as_one_month_in_the_mean():
    result = run("monthly", record([10] * 31 + [6] * 334 + [10] * 31, seconds=DAY))
    assert (len(result["months"]), result["mean_of_monthly_means_ms"]) == (13, pytest.approx(6.340, abs=5e-4))


def test_recovery_is_a_share_of_the_whole_month_with_its_leap_day():
    assert table(run("monthly", record([5] * 10, start="2024-02-10", seconds=DAY)), "recovery") == [(10 / 29,)]


def test_a_month_without_data_is_null_and_a_calm_one_is_zero():
    result = run("monthly", record([0] * 31 + [NAN] * 28 + [4] * 31, seconds=DAY))
    assert table(result, "mean_speed_ms", "records", "recovery") == [(0, 31, 1), (None, 0, 0), (4, 31, 1)]
    assert result["mean_of_monthly_means_ms"] == 2


def test_a_month_ends_at_local_midnight():
    result = run("monthly", record([3, 9], start="2024-01-01T05:00", seconds=HOUR, utc_offset_hours=-6))
    assert table(result, "year", "month", "mean_speed_ms") == [(2023, 12, 3), (2024, 1, 9)]


def test_filters_do_not_lower_the_recovery():
    result = run("monthly", year(), months="12-1", hours="0-5")
    assert table(result, "month", "records", "recovery") == [(1, 186, 1), (12, 186, 1)]


def test_a_row_that_crosses_months_is_shared_between_their_recoveries():
    result = run("monthly", record([5] * 5, seconds=7 * DAY))
    assert table(result, "recovery") == [(1,), (4 / 28,)]
