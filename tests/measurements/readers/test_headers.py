"""Names that need their neighbours, their title or another language to be understood."""

import pytest

from measurements.readers import Refused
from measurements.readers.meaning.names import meaning_of
from measurements.readers.times.roles import role_of
from tests.measurements.readers.tables import SPEEDS, asked, close, is_clean, means, read, under, values

STAMP = "{t:%Y-%m-%d %H:%M}"
WIND = STAMP + ",{s},{d}"


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("70米高度风速平均值(米/秒)", ("speed", "mean", 70, "m/s")),
        ("70m风速标准偏差", ("speed", "sd", 70, None)),
        ("100公尺風速標準差（公尺/秒）", ("speed", "sd", 100, "m/s")),
        ("10分钟平均风速(公里/小时)", ("speed", "mean", None, "km/h")),
        ("最大陣風(節)", ("speed", "max", None, "knot")),
        ("30m风速最小值", ("speed", "min", 30, None)),
        ("風向標準差(度)", ("direction", "sd", None, "°")),
        ("氣溫(攝氏度)", ("temperature", "mean", None, "°C")),
        ("測站氣壓(百帕)", ("pressure", "mean", None, "hPa")),
        ("Wind speed 12 hour mean", ("speed", "mean", None, None)),
        ("WS 24h 40 m", ("speed", "mean", 40, None)),
        ("Wind speed 30 day average", ("speed", "mean", None, None)),
        ("Spd60m SWstd", ("speed", "sd", 60, None)),
        ("Spd 60 m Bmax", ("speed", "max", 60, None)),
        ("WS60_primstdev", ("speed", "sd", 60, None)),
        ("WSG_60", ("speed", "max", 60, None)),
        ("EtmpSD2degC", ("temperature", "sd", None, "°C")),
        ("TA_1_1_1", ("temperature", "mean", None, None)),
        ("Pbaro", ("pressure", "mean", None, None)),
        ("Wind speed at hub height", ("speed", "mean", None, None)),
    ],
)
def test_names(name, expected):
    meaning = meaning_of(name)
    assert (meaning.quantity, meaning.statistic, meaning.height_m, meaning.unit and meaning.unit.name) == expected


@pytest.mark.parametrize(
    "name",
    [
        "海平面气压",
        "露点温度",
        "最大风速出现时间",
        "风速质量",
        "wind_height",
        "Anemometer height (m)",
        "风速计高度",
        "PA_1",
    ],
)
def test_look_alikes(name):
    assert meaning_of(name) is None


def test_ta_and_pa_vouch_for_each_other():
    reading = read(under("Time,Speed,Direction,TA_b2,PA_b2", WIND + ",11.5,95.5"))
    assert (values(reading, "temperature")[0], values(reading, "pressure")[0]) == (11.5, 955)


@pytest.mark.parametrize(
    "names",
    [
        "年,月,日,時,分",
        "Año/Year,Mes/Month,Día/Day,Hora/Hour,Minuto/Minute",
        "年 Year,Month月,日/Day,Час/Hour,分/Minute",
    ],
)
def test_parts_of_the_time_in_other_languages(names):
    assert is_clean(read(under(f"{names},风速,风向", "{t:%Y,%m,%d,%H,%M},{s},{d}")))


@pytest.mark.parametrize("unit", ["m/s", "km/h", "mm/day", "deg/min"])
def test_a_rate_is_no_time(unit):
    assert role_of(unit) is None


@pytest.mark.parametrize("title", ["Hourly mean wind speed (knots) - Pier 40", "平均風速 (節)\nSpeed in knots"])
def test_a_column_of_values_is_what_the_title_names(title):
    (speed,) = read(under(f"{title}\nTime,Value,Flag", STAMP + ",{s},A")).channels
    assert (speed.values.tolist(), speed.height_m) == (close(SPEEDS, 1852 / 3600), None)


def test_a_wind_farm_in_the_title_makes_no_speed():
    assert "speed_column" in asked(under("North Wind\nTime,Value", STAMP + ",{s}"))


def test_a_table_about_the_site_is_no_header():
    about = (
        "Id,Latitude,Longitude,Time Zone,Wind Speed Units,Wind Direction Units,Pressure Units,Temperature Units,Kind"
    )
    header = f"{about}\nA,40.5,-105.25,-7,mph,degrees,mbar,c,model\nYear,Month,Day,Hour,Minute,Speed,Direction"
    reading = read(under(header, "{t:%Y,%m,%d,%H,%M},{s},{d}"))
    assert is_clean(reading, 0.44704)
    assert (reading.latitude, reading.longitude, reading.utc_offset_hours) == (40.5, -105.25, -7)


def test_the_limit_for_calms_gives_the_unit():
    assert is_clean(read(under("Calm threshold = 2 km/h\nTime,Speed,Direction", WIND)), 1 / 3.6)


def test_another_unit_in_the_title_is_asked_about():
    text = under("Alarm at 40 mph\nTime,Speed,Direction", WIND)
    assert list(asked(text)) == ["unit.Speed"]
    assert is_clean(read(text, {"unit.Speed": "m/s"}))


def test_a_bare_statistic_belongs_to_the_sensor_before_it():
    reading = read(under("Time,Speed 30 m (mph),SD,Max,Direction,SD", STAMP + ",{s},0.5,12,{d},9"))
    assert [(c.quantity, c.statistic, c.unit) for c in reading.channels] == [
        *(("speed", statistic, "mph") for statistic in ("mean", "sd", "max")),
        *(("direction", statistic, "°") for statistic in ("mean", "sd")),
    ]
    assert len({channel.sensor for channel in reading.channels}) == 2


def test_a_bare_statistic_after_a_vane_may_be_the_cups():
    assert len(read(under("Time,Speed,Direction,Max", WIND + ",12")).channels) == 2


def test_columns_of_units_are_read_by_their_cells():
    header = 'Time,Speed,Direction,"SpeedUnits (mph, kts)",Temp,Temp unit (C/F),Height,"Height units (m, ft)"'
    reading = read(under(header, WIND + ",kts,50,F,100,ft"))
    assert is_clean(reading, 1852 / 3600)
    assert values(reading, "temperature")[0] == pytest.approx(10)
    assert means(reading, "speed")[0].height_m == 30.48


def test_each_speed_has_its_own_column_of_units():
    reading = read(under("Time,Speed,Speed unit,Gust,Gust unit", STAMP + ",{s},m/s,36,km/h"))
    assert [channel.unit for channel in reading.channels] == ["m/s", "km/h"]


def test_units_that_change_are_refused():
    with pytest.raises(Refused, match="mixes units"):
        read(under("Time,Speed,Direction,Speed units", WIND + ",mph").replace("mph", "kts", 1))


@pytest.mark.parametrize(
    ("header", "more"), [('"Speed (mph, m/s)",Direction', ""), ("Speed,Direction,Speed unit", ",bft")]
)
def test_a_unit_left_open_is_asked(header, more):
    (key,) = asked(under(f"Time,{header}", WIND + more))
    assert key.startswith("unit.Speed")


@pytest.mark.parametrize("name", ["wind_height", "Anemometer height (m)", "Messhöhe", "高度(m)"])
def test_a_column_of_heights_gives_each_its_speed(name):
    reading = read(under(f"Time,{name},Wind speed", STAMP + ",4,1.5", STAMP + ",12,{s}"))
    assert [(c.height_m, c.values[0]) for c in reading.channels] == [(4, 1.5), (12, SPEEDS[0])]
