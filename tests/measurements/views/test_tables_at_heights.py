"""A tower whose record is frequency tables at several heights."""

import math

import pytest

from measurements.catalog import ANALYSES

# From the north the mean is 4 m/s at 20 m and 6 at 80 m. From the south it is 6 at both.
CELLS = {20: "4 500 0 0 0\n8 500 0 1000 0\n", 80: "4 0 0 0 0\n8 1000 0 1000 0\n"}


@pytest.fixture
def analysis(planner, tower, upload):
    for height_m, cells in CELLS.items():
        upload(tower, f"Mast\n52.0 4.0 {height_m}\n4 1.00 0.00\n50 0 50 0\n{cells}", f"{height_m}.tab")
    return lambda name, **options: planner.api.get(f"/api/v1/towers/{tower.pk}/analyses/{name}/", options)


def test_each_height_keeps_its_own_table(analysis):
    top, low = analysis("summary").json(), analysis("summary", channel="speed_20m").json()
    assert [(s["height_m"], s["mean_speed_ms"], s["recorded_hours"]) for s in (top, low)] == [
        (80, 6, 8760),
        (20, 5, 8760),
    ]
    assert not any("added together" in warning for warning in top["warnings"])


def test_the_shear_is_that_of_the_whole_means(analysis, tower):
    shear, exponent = analysis("shear").json(), math.log(6 / 5) / math.log(4)
    assert (shear["exponent"], shear["cups_chosen"], shear["min_speed_ms"]) == (pytest.approx(exponent), "tables", 0)
    assert analysis("shear", channels="speed_20m,speed_80m").json()["exponent"] == pytest.approx(exponent)
    hub = analysis("hub-height", hub_height_m=100).json()
    assert (hub["shear_source"], hub["mean_speed_ms"]) == ("measured", pytest.approx(6 * 1.25**exponent))


def test_each_table_goes_by_its_own_sectors(analysis):
    sectors = analysis("shear-by-sector").json()["sectors"]
    assert [sectors[i]["exponent"] for i in (0, 6)] == pytest.approx([math.log(1.5) / math.log(4), 0], abs=1e-9)
    assert sectors[3]["exponent"] is None


def test_what_needs_records_is_refused_and_nothing_fails(analysis):
    refused = analysis("shear-per-record")
    assert "no times" in refused.text
    assert {analysis(name).status_code for name in ANALYSES} == {200, refused.status_code}
    for by in ("time", "record"):
        assert analysis("hub-height", shear_by=by).status_code == refused.status_code
