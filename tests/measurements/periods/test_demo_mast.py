"""BrightWind's demonstration mast and its cleaning file."""

import os
from pathlib import Path

import numpy as np
import pytest

DATA = Path(os.environ.get("WINDSITE_TEST_DATA", "absent")) / "mast"
pytestmark = pytest.mark.skipif(not DATA.is_dir(), reason="WINDSITE_TEST_DATA is not set.")


@pytest.mark.parametrize("change", ["clock", "error"])
def test_march_is_cleaned_alike_whenever_its_rows_and_its_log_come(mast, upload, change):
    head, *lines = (DATA / "demo_data.csv").read_text(encoding="utf-8-sig").splitlines()
    log = (DATA / "demo_cleaning_file.csv").read_text()

    def send(start, end):
        return upload(mast.tower, "\n".join([head, *(line for line in lines if start <= line < end)]), f"{start}.csv")

    def cleaned():
        values = mast._review().cleaned.values("speed_80m_n")
        return np.isfinite(values).sum(), round(np.nanmean(values), 4)

    sent = send("2016-03-01", "2016-03-15")
    draft, whole = (mast.import_log(text)["log"] for text in ("\n".join(log.splitlines()[:4]), log))
    mast.reread(sent, clock="-6") if change == "clock" else mast.correct("clock", fast_s=21600)
    send("2016-03-15", "2016-04-01")
    assert cleaned() == (4395, 6.4305)
    mast.do("delete", f"cleaning-logs/{draft}/")
    assert cleaned() == (4395, 6.4305)
    mast.do("delete", f"cleaning-logs/{whole}/")
    assert "stamps" in mast.import_log(log)["warnings"][0]
    assert cleaned() == (4395, 6.4305)


def test_the_cleaned_record_is_the_same_under_every_clock(mast, upload):
    def cleaned():
        record = mast._review().cleaned
        return np.array([record.values(key) for key in ("speed_80m_n", "speed_80m_s", "direction_78m_s")])

    sent = upload(mast.tower, (DATA / "demo_data.csv").read_bytes())
    raw = cleaned()
    log = mast.import_log((DATA / "demo_cleaning_file.csv").read_text())
    cup = mast.tower.instruments.get(key="speed_80m_n")
    settings = {"logger_slope": 1, "logger_offset": 0, "slope": 1.02, "offset": 0}
    calibration = mast.correct("calibration", instrument=cup.pk, start="2016-06-01", end="2017-02-01", **settings)
    expected = cleaned()
    for change in (
        lambda: mast.set_offset(-6),
        lambda: mast.reread(sent, clock="+1", stamp="end"),
        lambda: mast.correct("clock", fast_s=1800),
    ):
        change()
        np.testing.assert_array_equal(cleaned(), expected)
    assert (log["added"], mast.import_log((DATA / "demo_cleaning_file.csv").read_text())["added"]) == (76, 0)
    mast.do("delete", calibration["url"])
    mast.do("delete", f"cleaning-logs/{log['log']}/")
    np.testing.assert_array_equal(cleaned(), raw)
