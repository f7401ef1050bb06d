import pytest

from measurements import readers
from tests.measurements.readers.tables import SPEEDS, close, means, read, under


def deviations(reading):
    return [c for c in reading.channels if c.statistic == "sd"]


@pytest.mark.parametrize("name", ["DispWs_70m", "Disp 70m", "sd_70", "Standard deviation"])
def test_a_dispersion_is_its_cups_deviation(name):
    reading = read(under(f"Time,Ws_30m,Ws_70m (km/h),{name}", "{t},{s},{s},0.9"))
    (deviation,) = deviations(reading)
    assert (deviation.sensor, deviation.values[0]) == (means(reading, "speed")[1].sensor, pytest.approx(0.25))


def test_a_bare_deviation_after_a_vane_is_not_the_cups():
    assert read(under("Time,Speed,Direction,SD", "{t},{s},{d},2")).passed_over == ["SD"]


@pytest.mark.parametrize(("name", "cell"), [("TI 70m", 0.15), ("Turbulence intensity 70m [%]", 15), ("Ti_70m", 15)])
def test_an_intensity_gives_the_deviation(name, cell):
    reading = read(under(f"Time,Ws_70m,Ws_30m,{name}", f"{{t}},{{s}},{{s}},{cell}"))
    (deviation,) = deviations(reading)
    assert (deviation.height_m, deviation.values.tolist(), reading.passed_over) == (70, close(SPEEDS, 0.15), [])


def test_a_measured_deviation_goes_before_an_intensity():
    reading = read(under("Time,Ws_70m,Ws_70m_sd,TI_70m", "{t},{s},0.5,0.2"))
    assert ([c.column for c in deviations(reading)], reading.passed_over) == (["Ws_70m_sd"], ["TI_70m"])


@pytest.mark.parametrize("cell", ["{i}0", "0.{i}"])
def test_rows_of_low_availability_are_marked_at_their_height(cell):
    text = under("Time,Ws_70m,Wd_70m,Ws_30m,Availability 70m", "{t},{s},{d},{s}," + cell)
    reading = read("\n".join(text.splitlines()[:11]))
    assert [c["marked"] for c in reading.report()["channels"]] == [8, 8, 0]
    assert reading.passed_over == []


def test_look_alikes_are_passed_over_and_listed():
    reading = read(under("Time,Ws_70m,Turbine availability,Ti (°C),Battery", "{t},{s},20,21,12.5"))
    assert reading.report()["passed_over"] == ["Turbine availability", "Ti (°C)", "Battery"]
    assert reading.channels[0].marked is None


def test_any_column_can_be_taken_in():
    text = under("Time,Ws_70m,K1,K2,K3,K4 70m", "{t},{s},11,60,14,12.{i}")
    told = {"K1": "turbulence_intensity", "K2": "availability", "K3": "temperature", "K4 70m": "speed"}
    reading = read(text, {f"quantity.{name}": told[name] for name in told} | {"statistic.K4 70m": "max"})
    cup, temperature, gust, deviation = reading.channels
    assert (reading.passed_over, cup.marked.all(), temperature.quantity) == ([], True, "temperature")
    assert (gust.sensor, deviation.values.tolist()) == (cup.sensor, close(SPEEDS, 0.11))


@pytest.mark.parametrize("role", ["turbulence_intensity", "availability"])
def test_a_role_that_the_values_rule_out_is_refused(role):
    with pytest.raises(readers.Refused, match="K1 is no"):
        read(under("Time,Ws_70m,K1", "{t},{s},850"), {"quantity.K1": role})


def test_a_declared_step_holds_for_a_timed_table_unless_the_rows_lie_closer():
    text = under("Time,Ws_70m", "{t},{s}")
    assert read(text, step_s="300").report()["step_s"] == 300
    with pytest.raises(readers.Refused, match="600 s apart"):
        read(text, step_s="3600")
