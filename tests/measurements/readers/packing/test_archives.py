import bz2
import gzip
import io
import lzma
import os
import tarfile
import zipfile

import pytest

from measurements.readers import NeedsAnswer, Refused, limits
from measurements.readers.packing import archives
from measurements.readers.packing.isolation import isolated
from tests.measurements.readers.formats.service_files import FILES, assert_read_or_declined, channel, damaged, read


def day(number, speed=5, name="Wind speed 80 m (m/s)", above=""):
    return (f"{above}Time,{name}\n" + "".join(f"2020-03-{number:02} {h:02}:00,{speed}.5\n" for h in range(3))).encode()


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def tarred(members):
    stream = io.BytesIO()
    with tarfile.open(fileobj=stream, mode="w") as archive:
        for name, data in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    return stream.getvalue()


def with_entry_field(data, offset, value):
    start = data.index(b"PK\x01\x02") + offset
    return data[:start] + value + data[start + len(value) :]


PACKERS = {
    "gzip": lambda data: gzip.compress(data, mtime=0),
    "bzip2": bz2.compress,
    "xz": lzma.compress,
    "zip": lambda data: zipped({"a.csv": data, "__MACOSX/._a.csv": b"\0\5"}),
    "tar": lambda data: tarred({"a.csv": data}),
    "nested": lambda data: zipped({"b": gzip.compress(tarred({"a.csv": data}), mtime=0)}),
}


@pytest.mark.parametrize("packer", PACKERS)
def test_a_packed_file_reads_as_the_file_itself(packer):
    assert read(PACKERS[packer](day(1))).report() == read(day(1)).report()


@pytest.mark.parametrize("packer", PACKERS)
def test_a_damaged_archive_is_read_or_declined(packer):
    assert_read_or_declined(damaged(PACKERS[packer](day(1)), 25))


@pytest.mark.parametrize(
    "data", [gzip.compress(day(1))[:-9], zipped({"a": day(1)})[:-30], tarred({"a": day(1)})[:1024]]
)
def test_an_archive_that_is_cut_short_is_refused(data):
    with pytest.raises(Refused, match="damaged"):
        read(data)


def test_daily_files_join_in_order_and_equal_rows_count_once():
    reading = read(zipped({"b": day(2, 6), "c": day(1), "copy": day(1), "README.txt": b"Notes", "x.log": b"ok"}))
    assert channel(reading).values.tolist() == [5.5] * 3 + [6.5] * 3
    assert all(word in " ".join(reading.warnings) for word in ("README.txt", "x.log", "3 rows repeat"))


@pytest.mark.parametrize(
    "other",
    [day(2, 7, "Wind speed 40 m (m/s)"), day(1, 7), day(2, 7, above="Latitude: 40.5\n")],
    ids=["layout", "values", "place"],
)
def test_unlike_members_ask_which(other):
    data = zipped({"a.csv": day(1, above="Latitude: 50.5\n"), "b.csv": other})
    with pytest.raises(NeedsAnswer) as asked:
        read(data, member="of another upload")
    assert (asked.value.questions[0].key, asked.value.questions[0].choices) == ("member", ["a.csv", "b.csv"])
    assert channel(read(data, member="b.csv")).values.tolist() == [7.5] * 3


def test_a_group_of_like_members_is_chosen_as_one():
    data = zipped({"a": day(1), "b": day(2), "c": day(1, name="Wind speed 40 m (m/s)")})
    assert read(data, member="a and 1 more like it").stamps.size == 6


@pytest.mark.parametrize(("change", "height_m"), [("19991231", 15), ("20000301", None)])
def test_german_metadata_give_the_height_if_it_held_throughout(change, height_m):
    devices = f"Stations_ID;Geberhoehe ueber Grund [m];Von_Datum;Bis_Datum\n77;10;19900101;{change}\n77;15;{change};\n"
    members = {
        "produkt_ff.txt": FILES["dwd"],
        "Metadaten_Geraete_Windgeschwindigkeit_00077.txt": devices,
        "Metadaten_Geographie_00077.txt": "Stationshoehe;Geogr.Breite;von_datum;bis_datum\n30;52.5;19900101;",
    }
    reading = read(zipped(members))
    assert (channel(reading).height_m, reading.latitude, reading.elevation_m) == (height_m, 52.5, 30)


@pytest.mark.parametrize("packer", PACKERS)
def test_more_than_the_unpacked_limit_is_refused(packer, monkeypatch):
    monkeypatch.setattr(limits, "MOST_UNPACKED_BYTES", 50_000)
    with pytest.raises(Refused, match="more than 50,000 bytes"):
        read(PACKERS[packer](day(1) * 1000))


def test_too_many_members_are_refused(monkeypatch):
    monkeypatch.setattr(archives, "MOST_MEMBERS", 2)
    with pytest.raises(Refused, match="more than 2 files"):
        read(tarred({name: day(1) for name in "abc"}))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (with_entry_field(zipped({"a": day(1) * 1000}), 24, (100).to_bytes(4, "little")), "damaged"),
        (with_entry_field(zipped({"a": day(1)}), 8, b"\1"), "encrypted"),
        (PACKERS["nested"](PACKERS["nested"](day(1))), "nested more than 4"),
        (zipped({}), "no files"),
        (zipped({"a": b"Notes", "b": b"More notes"}), "No member holds"),
        (b"7z\xbc\xaf\x27\x1c" + bytes(30), "damaged"),
    ],
    ids=["false size", "encrypted", "deep", "empty", "no wind", "7z"],
)
def test_an_unusable_archive_is_refused_with_its_cause(data, cause):
    with pytest.raises(Refused, match=cause):
        read(data)


def test_a_library_that_ends_its_process_gives_a_refusal():
    with pytest.raises(Refused, match="damaged"):
        isolated(os._exit, 1, size=0)
