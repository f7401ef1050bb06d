"""Faults that have no working witness, or that pass for another, and the sound weather that resembles them."""

import numpy as np
import pytest

from tests.measurements.quality.rules.masts import DAY, ROWS, only, removed, wander, weather
from tests.measurements.records import HOUR, NAN


def rows_of(flags, key, reason):
    return np.flatnonzero(flags.get((key, reason), [])).tolist()


def two_cups(celsius, lower_rest, upper_rest, edge_ms):
    """Two days by the hour, in which the lower cup has `edge_ms` just before and after its rest."""
    wind = 6 + np.random.default_rng(0).uniform(0, 1, 48)
    lower, upper = wind.copy(), 1.1 * wind
    lower[[lower_rest.start - 1, lower_rest.stop]] = edge_ms
    upper[[lower_rest.start - 1, lower_rest.stop]] = 1.1 * edge_ms
    lower[lower_rest], upper[upper_rest] = 0.3, 0.3
    return removed({"speed_30": lower, "speed_50": upper, "temperature_2": celsius + wind / 10}, HOUR)


def test_the_cup_that_thaws_first_was_iced_too():
    flags = two_cups(-5, range(10, 20), range(10, 27), 2)
    assert rows_of(flags, "speed_30", "icing") == list(range(10, 20))


def test_cups_that_stop_and_start_together_in_a_wind_are_iced():
    flags = two_cups(-5, range(10, 20), range(10, 20), 4.5)
    assert rows_of(flags, "speed_30", "icing") == rows_of(flags, "speed_50", "icing") == list(range(10, 20))


@pytest.mark.parametrize(("celsius", "edge_ms"), [(-5, 2), (15, 4.5)])
def test_a_gentle_or_a_warm_calm_stays(celsius, edge_ms):
    assert not two_cups(celsius, range(10, 20), range(10, 20), edge_ms)


@pytest.mark.parametrize("seed", range(3))
def test_a_vane_without_a_signal_is_stuck_throughout_though_it_wanders_and_jumps(seed):
    columns, rng, dead = only(weather(seed), "speed_80_n", "direction_78"), np.random.default_rng(seed), 60 * DAY
    floating = rng.normal(2, 1.6, dead).round()
    floating[rng.integers(0, dead, 40)] = rng.uniform(0, 360, 40)
    floating[20 * DAY : 30 * DAY] = rng.uniform(0, 45, 10 * DAY)
    columns["direction_78"][:dead] = floating % 360
    columns["temperature_2"] = -5 + wander(rng, 300)
    flags = removed(columns)
    assert flags.keys() == {("direction_78", "stuck")}
    assert rows_of(flags, "direction_78", "stuck") == list(range(dead))


@pytest.mark.parametrize("rounding", [0.1, 10])
def test_a_trade_wind_keeps_its_directions(rounding):
    rng = np.random.default_rng(0)
    degrees = 80 + 4 * wander(rng, 100) + rng.normal(0, 2, ROWS)
    assert not removed({"speed_80": 9 + wander(rng, 100), "direction_78": rounding * np.rint(degrees / rounding)})


def test_a_vane_that_went_round_between_two_failures_keeps_that_time():
    columns = only(weather(0), "speed_80_n", "direction_78")
    columns["direction_78"][: 30 * DAY] = columns["direction_78"][50 * DAY :] = 100
    assert not removed(columns)["direction_78", "stuck"][31 * DAY : 49 * DAY].any()


def test_there_is_no_ice_in_a_gap_of_the_thermometer_in_a_mild_month():
    columns, still = only(weather(0), "speed_80_n", "speed_60_n", "direction_78", "temperature_2"), slice(700, 900)
    columns["speed_80_n"][still], columns["direction_78"][still], columns["temperature_2"][600:1000] = 0.35, 10, NAN
    assert {reason for _, reason in removed(columns)} == {"stuck"}


def test_a_cup_that_agrees_with_its_partner_is_not_blamed_for_the_time_when_it_had_none():
    columns = only(weather(0), "speed_80_n", "speed_80_s", "speed_60_n", "direction_78")
    columns["speed_60_s"] = columns["speed_60_n"].copy()
    for days in (slice(0, 40 * DAY), slice(50 * DAY, 60 * DAY), slice(90 * DAY, 100 * DAY)):
        columns["speed_60_s"][days] = NAN
        columns["speed_60_n"][days] *= 0.7 if days.start else 1
    blamed = removed(columns)["speed_60_n", "disagreement"]
    assert blamed[50 * DAY : 60 * DAY].mean() > 0.8
    assert not blamed[60 * DAY : 90 * DAY].any()


def test_a_wild_temperature_beside_a_gap_is_a_spike():
    celsius = np.array([7, 7.2, 7.1, -30, *[NAN] * 10, -28, 8, 8.1, 8.2, 8, NAN, -15, -15.2, -15.1])
    assert rows_of(removed({"temperature_2": celsius}), "temperature_2", "spike") == [3, 14]
