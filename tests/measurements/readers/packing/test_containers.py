"""7z, LZMA, JSON and Parquet hold the same table as a CSV file does."""

import io
import json
import lzma
import zipfile

import polars as pl
import py7zr
import pytest

from measurements.readers import Refused, limits
from tests.measurements.exports.exporting import export
from tests.measurements.readers.tables import DIRECTIONS, SPEEDS, TIMES, asked, is_clean, read, table, under, warns
from tests.measurements.records import record

ROWS = [(time.isoformat(), *wind) for time, *wind in zip(TIMES, SPEEDS, DIRECTIONS, strict=True)]
RECORDS = [{"time": t, "wind_speed_kmh": s, "wind_direction": d, "note": 'a "b",\tc'} for t, s, d in ROWS]


def seven_zip(text, **options):
    with py7zr.SevenZipFile(data := io.BytesIO(), "w", **options) as archive:
        archive.writestr(text, "mast/wind.csv")
    return data.getvalue()


def parquet(frame):
    frame.write_parquet(data := io.BytesIO())
    return data.getvalue()


def test_lzma_and_7z_are_unpacked():
    assert is_clean(read(lzma.compress(table().encode(), lzma.FORMAT_ALONE)))
    assert is_clean(read(seven_zip(table())))


def test_7z_keeps_to_the_limit_and_needs_no_password(monkeypatch):
    with pytest.raises(Refused, match="encrypted"):
        read(seven_zip(table(), password="secret"))
    monkeypatch.setattr(limits, "MOST_UNPACKED_BYTES", 100)
    with pytest.raises(Refused, match="more than 100 bytes"):
        read(seven_zip(table()))


def test_two_cups_beside_a_track_get_one_question():
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("left.csv", table())
        archive.writestr("right.csv", table(speeds=SPEEDS[::-1]))
        archive.writestr("track.csv", under("Time,Latitude,Longitude", "{t},1.{i},2.5"))
    assert sorted(asked(data.getvalue())["member"]) == ["left.csv", "right.csv"]
    assert is_clean(read(data.getvalue(), member="left.csv"))


@pytest.mark.parametrize(
    "text",
    [
        json.dumps(RECORDS),
        json.dumps({"report": {"notice": [{"text": "Free to use"}], "data": RECORDS}}, indent=1),
        "\n".join(map(json.dumps, RECORDS)),
        json.dumps(
            [{"time": t, "windSpeed": {"value": s, "unit": "km/h"}, "wind": {"direction": d}} for t, s, d in ROWS]
        ),
        json.dumps({"units": {"speed": "km/h"}, "rows": [{"time": t, "speed": s, "direction": d} for t, s, d in ROWS]}),
        json.dumps({"unit": "km/h", "rows": [{"time": t, "speed": s, "direction": d} for t, s, d in ROWS]}),
    ],
    ids=["list", "nested", "lines", "unit beside the value", "table of units", "one unit"],
)
def test_json_records_are_read_with_their_unit(text):
    assert is_clean(read(text), 1 / 3.6)


def open_meteo(latitude):
    hourly = {"time": [row[0] for row in ROWS], "wind_speed_10m": SPEEDS, "wind_direction_10m": DIRECTIONS}
    units = {"time": "iso8601", "wind_speed_10m": "km/h", "wind_direction_10m": "°"}
    place = {"latitude": latitude, "longitude": 8.5, "utc_offset_seconds": 3600, "elevation": 12}
    return {**place, "hourly_units": units, "hourly": hourly}


def test_open_meteos_json_has_its_place_and_clock_and_several_nodes_are_asked():
    text = json.dumps([open_meteo(55.0), open_meteo(55.25)])
    reading = read(text, table=asked(text)["table"][1])
    assert is_clean(reading, 1 / 3.6)
    assert (reading.latitude, reading.utc_offset_hours, reading.format) == (55.25, 1, "open-meteo")


@pytest.mark.parametrize("text", ['{"name": "Mast"}', json.dumps(RECORDS)[:-30], '{"a":' * 100_000])
def test_json_with_no_records_is_refused_as_json(text):
    with pytest.raises(Refused, match="JSON"):
        read(text)


def test_parquet_keeps_its_zone_and_a_cut_one_is_refused():
    time = pl.Series(TIMES).dt.replace_time_zone("Europe/Berlin")
    data = parquet(pl.DataFrame({"speed": SPEEDS, "direction": DIRECTIONS, "tags": [["a"]] * 12, "time": time}))
    reading = read(data)
    assert (is_clean(reading), reading.utc_offset_hours) == (True, 1)
    with pytest.raises(Refused, match="Parquet"):
        read(data[:-20])


def test_our_own_parquet_reads_as_our_csv_does_and_has_its_place():
    mast = record(SPEEDS, DIRECTIONS)
    back, text = read(export("parquet", mast)), read(export("csv", mast))
    assert back.report() == text.report() | {"latitude": 42.5, "longitude": -106.25}
    assert back.channels[0].values.tolist() == SPEEDS
    assert not warns(back, "assumed")
