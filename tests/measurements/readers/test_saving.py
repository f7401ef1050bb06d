"""However a table is saved or typed, it gives what the clean one gives."""

import math

import pytest

from measurements.readers import NeedsAnswer, Refused, Unread
from tests.measurements.readers.tables import (
    DIRECTIONS,
    HEADER,
    SPEEDS,
    TIMES,
    asked,
    close,
    is_clean,
    read,
    rows,
    table,
    under,
    values,
    warns,
)

NAN = math.nan
LANGUAGES = [
    HEADER,
    "Fecha y hora,Velocidad del viento (m/s),Dirección del viento (°)",
    "Data e hora,Velocidade do vento (m/s),Direção do vento (°)",
    "Zeitstempel,Windgeschwindigkeit in 10 m Höhe (m/s),Windrichtung (°)",
    "Date et heure,Vitesse du vent à 10 m (m/s),Direction du vent (°)",
]


@pytest.mark.parametrize("header", LANGUAGES)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "mac_roman", "cp850"])
def test_each_language_reads_in_each_encoding_and_letter_case(header, encoding):
    for cased in (header, header.upper(), header.lower()):
        data = table(cased).encode(encoding)
        try:
            reading = read(data)
        except NeedsAnswer as doubt:
            # The library knows no Mac or DOS code page.
            assert (doubt.questions[0].key, encoding in ("mac_roman", "cp850")) == ("encoding", True)  # noqa: PT017
            reading = read(data, encoding={"mac_roman": "macintosh"}.get(encoding, encoding))
        assert is_clean(reading)


@pytest.mark.parametrize(
    "change",
    [
        lambda text: "Mast 7, north field\nExported 2024-04-02 09:15, 12 rows\n\n" + text,
        lambda text: "sep=;\n" + text.replace(",", ";"),
        lambda text: text + "\nMean,5.9,168\nChecked on 2024-04-02 by the owner\n",
        lambda text: text.replace("\n", "\n\n"),
        lambda text: text.replace("\n", "\n,,\n"),
        lambda text: text.replace("\n", ",,,\n"),
        lambda text: text.replace("\n", "\r\r\n"),
        lambda text: text.replace(",", " , "),
        lambda text: "".join(f",{line}\n" for line in text.splitlines()),
        lambda text: "".join(f'"{line}"\n' for line in text.splitlines()),
        lambda text: text.replace("2024-03-13 12:40", f"{HEADER}\n2024-03-13 12:40"),
        lambda text: text.replace("2024-03-13 12:40", "# battery changed\n2024-03-13 12:40"),
        lambda text: text.replace("Wind speed 10 m (m/s)", '"Wind speed 10 m\n(m/s)"'),
        lambda text: text + "\0" * 300,
    ],
)
def test_titles_notes_and_empty_rows_change_nothing(change):
    assert is_clean(read(change(table())))


def test_a_unit_on_the_second_line_of_a_quoted_name_counts():
    assert is_clean(read(table('Time,"Wind speed\n(km/h)","Wind direction\n(°)"')), 1 / 3.6)


def test_reversed_rows_keep_their_values():
    reading = read("\n".join([HEADER, *rows()[::-1]]))
    assert (reading.stamps.tolist(), values(reading), reading.step_s) == (TIMES[::-1], close(SPEEDS[::-1]), 600)


@pytest.mark.parametrize("row", [0, 5, 11])
def test_a_short_row_lacks_only_its_last_values(row):
    lines = rows()
    lines[row] = lines[row].rpartition(",")[0]
    reading = read("\n".join([HEADER, *lines]))
    assert values(reading) == close(SPEEDS)
    assert values(reading, "direction") == close([*DIRECTIONS[:row], NAN, *DIRECTIONS[row + 1 :]])


@pytest.mark.parametrize("count", [1, 2])
@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_one_or_two_rows_of_two_columns_are_a_record(count, separator):
    text = "\n".join(under("time,wind speed", "{t},{s}").split("\n")[: count + 1])
    assert values(read(text.replace(",", separator))) == close(SPEEDS[:count])


@pytest.mark.parametrize("code", ["-999", "-9999.0", "9999", "99.9", "999.9", "-99", "NaN", "NA", "---", "#N/A", ""])
def test_a_code_for_no_speed_is_missing(code):
    assert values(read(table(speeds=[code, *SPEEDS[1:]]))) == close([NAN, *SPEEDS[1:]])


def test_each_column_has_its_own_code():
    reading = read("time,speed,direction,pressure\n2024-03-13 00:00,99,99,999\n2024-03-13 01:00,5,999,1001\n")
    assert values(reading) == close([NAN, 5])
    assert values(reading, "direction") == close([99, NAN])
    assert values(reading, "pressure") == close([999, 1001])
    assert warns(reading, "no value")


@pytest.mark.parametrize(
    ("header", "factor"),
    [
        ("Time,Speed (mph),Dir", 0.44704),
        ("Time,Speed,Dir\n,knots,deg", 1852 / 3600),
        ("Time,Speed (0.1 m/s),Dir", 0.1),
        ("Time,Speed [ft/s],Dir", 0.3048),
        ("Time,Speed km/hr,Dir", 1 / 3.6),
        ("Time,Speed (k.p.h.),Dir", 1 / 3.6),
        ("Time,Speed m.p.h.,Dir", 0.44704),
        ("Time,Speed_kmh,Dir", 1 / 3.6),
        ("Time,Speed knots avg,Dir", 1852 / 3600),
        ("Fecha,Velocidad en nudos a 10 m,Dirección", 1852 / 3600),
        ("Zeit,Wind in Knoten,Richtung", 1852 / 3600),
        ("Wind speeds are in knots\nTime,Speed,Dir", 1852 / 3600),
        ("Hourly wind (mph)\nTime,Speed,Dir", 0.44704),
        ("Velocidades en km/h\nFecha,Velocidad,Dirección", 1 / 3.6),
        ("Velocidade do vento em km/h\nData,Velocidade,Direção", 1 / 3.6),
        ("Einheit: km/h\nZeit,Geschwindigkeit,Richtung", 1 / 3.6),
        ("Vitesses en nœuds\nDate,Vitesse,Direction", 1852 / 3600),
    ],
)
def test_a_unit_is_converted_wherever_it_is_stated(header, factor):
    assert is_clean(read(table(header)), factor)


def test_a_unit_may_stand_in_every_cell():
    assert is_clean(read(under("Time,Speed,Dir", "{t},{s} mph,{d}°")), 0.44704)


def test_a_mean_with_no_unit_takes_that_of_its_gust():
    assert is_clean(read(under("Time,Speed,Gust (km/h),Dir", "{t},{s},20,{d}")), 1 / 3.6)


def test_a_direction_that_the_wind_goes_to_is_turned():
    assert is_clean(read(table("time,wind_speed,wind_to_direction", directions=[(d + 180) % 360 for d in DIRECTIONS])))


def test_a_first_row_of_errors_is_a_row():
    reading = read(table(speeds=["ERR", *SPEEDS[1:]], directions=["ERR", *DIRECTIONS[1:]]))
    assert values(reading) == close([NAN, *SPEEDS[1:]])
    assert warns(reading, "'ERR' on line 2")


def test_a_column_of_units_counts():
    assert is_clean(read(under("Time,Speed,Unit,Dir", "{t},{s},km/h,{d}")), 1 / 3.6)


@pytest.mark.parametrize("name", ["Wind speed (furlong/day)", "Windstärke"])
def test_a_scale_that_is_not_understood_is_never_taken_for_metres_a_second(name):
    with pytest.raises(Unread):
        read(under(f"Time,{name},Dir,Temp", "{t},{s},{d},10"))


def test_an_unstated_unit_and_height_are_warned_of():
    reading = read(table("Time,Speed,Dir"))
    assert warns(reading, "m/s is assumed")
    assert warns(reading, "No height")


@pytest.mark.parametrize(
    "points",
    [
        "N NE E SE S SW W NW",
        "N NE E SE S SO O NO",
        "N NE L SE S SO O NO",
        "n no o so s sw w nw",
        "North Northeast East Southeast South Southwest West Northwest",
        "Norte Noreste Este Sureste Sur Suroeste Oeste Noroeste",
        "Norte Nordeste Leste Sudeste Sul Sudoeste Oeste Noroeste",
        "Nord Nordost Ost Südost Süd Südwest West Nordwest",
        "Nord Nord-Est Est Sud-Est Sud Sud-Ouest Ouest Nord-Ouest",
    ],
)
def test_compass_points_are_read_in_each_language(points):
    assert is_clean(read(table(directions=[points.split()[degrees // 45] for degrees in DIRECTIONS])))


def test_an_o_that_could_be_east_or_west_is_asked():
    text = table(directions=["N", "O", "SO"])
    assert asked(text) == {"compass_o": ["east", "west"]}
    assert values(read(text, compass_o="west"), "direction") == [0, 270, 225]


def test_calm_is_no_speed_and_no_direction():
    reading = read(table(speeds=["Calm", 4, 5], directions=["CALM", "VRB", "E"]))
    assert (values(reading), values(reading, "direction")) == ([0, 4, 5], close([NAN, NAN, 90]))


def test_a_decimal_comma_between_commas_is_refused():
    with pytest.raises(Refused, match="semicolons"):
        read(table().replace(".", ","))


def test_one_stray_byte_in_utf8_gets_a_question_and_spoils_nothing():
    data = table("Fecha,Velocidad (m/s),Dirección (°)").encode() + b"Fin \xe9\n"
    assert [channel.column for channel in read(data, encoding="utf-8").channels] == ["Velocidad (m/s)", "Dirección (°)"]
    assert asked(data)["encoding"][0] == "utf-8"


@pytest.mark.parametrize("empty", ["\n", ",,\n", ",,\r\n"])
def test_a_table_is_found_above_far_more_empty_rows(empty):
    assert is_clean(read(table() + "\n" + empty * 100_000))
