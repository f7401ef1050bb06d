import numpy as np
import pytest
from hypothesis import given

from tests.measurements.records import DAY, HOUR, NAN, olade_compiler, quick, record, run, warns, winds, year


def test_the_olade_compiler_table_gives_its_recomputed_figures():
    result = run("summary", olade_compiler())
    assert result["recorded_hours"] == 720
    assert (result["mean_speed_ms"], result["std_speed_ms"]) == pytest.approx((7.5063, 2.0769), abs=5e-5)
    assert result["power_density_wm2"] == pytest.approx(315.95, abs=0.005)


def test_a_weibull_year_gives_the_closed_forms():
    result = run("summary", year())
    assert result["mean_speed_ms"] == pytest.approx(7.0898, rel=1e-4)
    assert result["power_density_wm2"] == pytest.approx(0.6125 * 8.7963**3, rel=1e-3)
    assert (result["weibull"]["k"], result["weibull"]["c_ms"]) == pytest.approx((2, 8), rel=1e-3)
    assert (result["recovery"], result["months_covered"], result["period_days"]) == (1, 12, 365)


def test_the_calm_limit_does_not_change_the_mean():
    result = run("summary", record([0.4, 0.4, 5.2]), calm_ms=0.5)
    assert (result["calm_share"], result["mean_speed_ms"]) == pytest.approx((2 / 3, 2))


def test_a_speed_at_the_calm_limit_is_not_calm():
    assert run("summary", record([0.5]))["calm_share"] == 0


def test_a_record_of_calms_has_no_power_and_no_weibull():
    result = run("summary", record([0] * 6))
    assert (result["calm_share"], result["power_density_wm2"], result["weibull"]["k"]) == (1, 0, None)
    assert warns(result, "never changes")


def test_a_row_without_a_direction_counts_in_the_mean():
    assert run("summary", record([4, 8], [90, NAN]))["mean_speed_ms"] == 6


def test_a_missing_speed_is_not_taken_as_calm():
    result = run("summary", record([10, NAN, 10]))
    assert (result["mean_speed_ms"], result["power_density_wm2"], result["recovery"]) == pytest.approx(
        (10, 612.5, 2 / 3)
    )
    assert warns(result, "Recovery is 66.7%")


def test_rows_are_weighted_by_their_length():
    assert run("summary", record([2] * 6 + [10], seconds=[600] * 6 + [HOUR]))["mean_speed_ms"] == 6


def test_two_januaries_do_not_tilt_the_mean_of_monthly_means():
    result = run("summary", record([10] * 31 + [6] * 334 + [10] * 31, seconds=DAY))
    assert (result["mean_of_monthly_means_ms"], result["mean_speed_ms"]) == pytest.approx((6.340, 6.626), abs=5e-4)


@pytest.mark.parametrize("name", ["summary", "monthly"])
def test_a_month_of_one_record_does_not_quietly_complete_the_year(name):
    assert warns(run(name, record([5, 7] * 12 * 334 + [25], seconds=HOUR)), "recorded in Dec,")


def test_an_hour_filter_does_not_make_months_thin():
    assert run("summary", year(), hours=12)["warnings"] == []


def test_a_part_year_and_a_part_season_draw_a_warning():
    january = record([5, 7])
    assert warns(run("summary", january), "1 of the 12 months")
    assert warns(run("summary", january, months="12-2"), "1 of the 3 chosen months")
    assert not warns(run("summary", january, months=1), "touches")


@pytest.mark.parametrize(("seconds", "words"), [(DAY, "hides the peaks"), (1, "fast samples")])
def test_an_unusual_averaging_period_draws_a_warning(seconds, words):
    assert warns(run("summary", record([5, 7], seconds=seconds)), words)


def test_many_short_rows_do_not_hide_that_most_of_the_time_is_daily_means():
    assert warns(run("summary", record([5, 7] * 100, seconds=[DAY] * 60 + [600] * 140)), "hides the peaks")


@quick
@given(winds)
def test_the_moments_are_numpys(wind):
    result, speed = run("summary", record(*wind)), wind[0]
    assert (result["mean_speed_ms"], result["std_speed_ms"]) == pytest.approx((np.nanmean(speed), np.nanstd(speed)))
    assert result["power_density_wm2"] == pytest.approx(0.6125 * np.nanmean(speed**3))
    assert result["recovery"] == pytest.approx(np.isfinite(speed).mean())
