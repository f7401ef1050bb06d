"""A .tab file is read as one, however it is spaced, and never by a looser reader in silence."""

import io
import zipfile

import pytest

from measurements.readers import Refused
from measurements.series.single import record_of
from measurements.store.results import summary_of
from tests.measurements.readers.tables import asked, read, table, warns


def tab(height=40, place="55.5\t8.25", title="Observed wind climate", shares=(750, 250)):
    """A quarter of the time blows from the north at 0 to 4 m/s. The rest is shared by 0 to 4 and 4 to 8 m/s."""
    rows = ["    \t 25.0\t 75.0", f" 4.0\t1000.0\t{shares[0]}", f" 8.0\t  0.0\t{shares[1]}", "12.0\t  0.0\t  0.0"]
    return "\r\n".join([title, f"{place}\t{height}", "2\t1.0\t0.0", *rows]) + "\r\n"


def packed(**members):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name, text in members.items():
            archive.writestr(f"{name}.tab", text)
    return data.getvalue()


def speeds(reading):
    return {c["height_m"]: c["mean"] for c in reading.report()["channels"] if c["quantity"] == "speed"}


@pytest.mark.parametrize("above", ["", "Exported for the north field\n\n"])
def test_a_tab_separated_file_has_its_height_and_mean(above):
    reading = read(above + tab())
    assert (reading.format, speeds(reading), reading.latitude) == ("wasp-tab", {40: pytest.approx(2.75)}, 55.5)


def test_a_place_on_the_grid_that_the_title_names_is_turned_to_degrees():
    reading = read(tab(place="3210000\t4321000", title="Observed wind climate EPSG:3035"))
    assert (reading.latitude, reading.longitude) == pytest.approx((52, 10))


def test_a_file_with_the_header_but_not_the_rows_is_refused():
    with pytest.raises(Refused, match="Line 5"):
        read("Mast\n55 8 40\n4 1 0\n25 25 25 25\n4 500 500 500\n8 500 500 500 500\n")


def test_quoted_cells_are_read_and_a_note_among_the_rows_is_refused():
    quoted = "\n".join('"' + line.replace("\t", '"\t"') + '"' for line in tab().splitlines())
    assert speeds(read(quoted)) == {40: pytest.approx(2.75)}
    with pytest.raises(Refused, match="Line 4"):
        read(tab().replace("    \t", "Checked\n    \t"))


def test_tables_sent_to_one_tower_are_its_heights(tower, upload):
    upload(tower, tab(10), "low.tab")
    upload(tower, tab(40, shares=(250, 750)), "high.tab")
    assert sorted(cup.height_m for cup in tower.instruments.filter(quantity="speed")) == [10, 40]
    assert (summary_of(tower)["height_m"], summary_of(tower)["mean_speed_ms"]) == (40, pytest.approx(4.25))


def test_an_archive_sent_to_a_tower_gives_the_same(tower, upload):
    upload(tower, packed(low=tab(10), high=tab(40, shares=(250, 750))), "mast.zip")
    assert sorted(cup.height_m for cup in tower.instruments.filter(quantity="speed")) == [10, 40]
    assert (summary_of(tower)["height_m"], summary_of(tower)["mean_speed_ms"]) == (40, pytest.approx(4.25))


def test_an_archive_of_heights_is_one_mast():
    reading = read(packed(low=tab(10), high=tab(40, shares=(250, 750))))
    assert speeds(reading) == pytest.approx({10: 2.75, 40: 4.25})
    record, _ = record_of(reading, {"name": "mast.zip", "sha256": ""})
    assert sorted(channel.height_m for channel in record.means("direction")) == [10, 40]
    assert all(f"{channel.key}:upper" in record.extras for channel in record.means("speed"))


@pytest.mark.parametrize("other", [tab(40, shares=(250, 750)), tab(10, place="56.5\t8.25")])
def test_tables_of_one_height_or_two_places_are_not_joined(other):
    assert asked(packed(a=tab(40), b=other)) == {"member": ["a.tab", "b.tab"]}


def test_a_file_that_only_resembles_a_format_says_so():
    assert warns(read("Mast 7\n" * 12 + "Cut from a TOA5 table\n" + table()), "TOA5")
    assert not warns(read("Mast 7\n" + table()), "looks like")
