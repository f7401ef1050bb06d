"""BrightWind's demonstration mast, uploaded in the browser with no column mapped, against brightwind's figures."""

import pytest
from playwright.sync_api import expect

from tests.system import browsing


def test_the_uploaded_mast_gives_brightwinds_raw_means_and_sector_shares(shared_data, signed_in, api):
    page, tower = signed_in, api.new_tower()
    page.goto(f"/towers/{tower['id']}/")
    browsing.upload(page, shared_data / "mast" / "demo_data.csv")
    browsing.expect_rose(page)

    analyses, raw = f"towers/{tower['id']}/analyses", {"cleaned": "false", "calm_ms": 0, "channel": "Spd80mN"}
    summary = api.read(f"{analyses}/summary/", **raw)
    assert summary["records"] == 95_629
    assert summary["mean_speed_ms"] == pytest.approx(7.498665, abs=1e-6)
    assert summary["mean_of_monthly_means_ms"] == pytest.approx(7.550295, abs=1e-6)
    for vane, share in (("Dir38mS", 0.1828), ("Dir78mS", 0.3138)):
        sector = api.read(f"{analyses}/rose/", **raw, direction=vane)["sectors"][7]
        assert (sector["direction_deg"], sector["share"]) == (210, pytest.approx(share, abs=5e-5))

    page.goto(f"/towers/{tower['id']}/?cleaned=false&calm_ms=0&channel=Spd80mN&direction=Dir38mS")
    figures = page.get_by_role("region", name="Summary").locator("dd")
    expect(figures).to_contain_text(["7.50 m/s", "7.55 m/s"])
    expect(page.locator("#rose tbody tr").nth(7)).to_contain_text("18.3")
