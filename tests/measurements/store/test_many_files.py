import random
from datetime import date, timedelta
from itertools import permutations
from types import SimpleNamespace

import pytest
from django.core.files.base import ContentFile

from measurements import readers, tasks
from measurements.models import Tower
from measurements.series.merge import RULE
from measurements.store import intake, publishing


def test_two_hundred_daily_files_from_two_people_join_in_one_round(
    tower, consultant, planner, mast_csv, run_jobs, monkeypatch
):
    rounds = []
    monkeypatch.setattr(tasks, "Draft", lambda subject: rounds.append(subject) or publishing.Draft(subject))
    for day in random.Random(0).sample(range(200), 200):
        # Each file also has the first row of the next.
        text = mast_csv(start=str(date(2023, 10, 1) + timedelta(day)), rows=7, step_h=4)
        intake.receive(tower, ContentFile(text.encode(), f"{day}.csv"), (consultant, planner)[day % 2].user)
    run_jobs()
    tower.refresh_from_db()
    assert (len(rounds), tower.instruments.count(), tower.uploads.filter(status="done").count()) == (1, 2, 200)
    assert (tower.summary["records"], tower.summary["recovery"]) == (1201, 1)
    assert tower.summary["mean_speed_ms"] == pytest.approx((1200 * 8 + 7) / 1201)


def test_the_order_of_upload_changes_no_figure_though_the_logger_changes(workspace, upload, mast_csv):
    files = [
        mast_csv(6, "2024-03-01"),
        mast_csv(8, "2024-03-02").replace("Speed 80m", "Spd80mN").replace("Direction 78m", "Dir78mS"),
        mast_csv(10, "2024-03-04").replace("Speed 80m", "WS_80.1m_Avg"),
    ]
    states = []
    for order in permutations(files):
        tower = Tower.objects.create(workspace=workspace, name="Mast", latitude=0, longitude=0)
        for text in order:
            upload(tower, text)
        states.append((tower.instruments.count(), tower.summary["records"], tower.summary["power_density_wm2"]))
        assert tower.summary["mean_speed_ms"] == pytest.approx((6 + 2 * 8 + 2 * 10) / 5)
    assert all(other == states[0] for other in states)
    assert states[0][:2] == (2, 120)


def test_an_instrument_keeps_its_key_when_an_earlier_loggers_file_comes(tower, upload, mast_csv):
    upload(tower, mast_csv(start="2024-03-03").replace("Speed 80m", "Spd80mN"))
    before = tower.instruments.get(key="speed_80m_n").pk
    upload(tower, mast_csv(start="2024-03-01"))
    assert tower.instruments.get(quantity="speed", key="speed_80m_n").pk == before


def test_files_with_different_steps_are_weighted_by_time(tower, upload, mast_csv):
    upload(tower, mast_csv(4, "2024-03-01", rows=96, step_h=0.25))
    upload(tower, mast_csv(10, "2024-03-02", rows=24))
    assert (tower.summary["mean_speed_ms"], tower.summary["recovery"]) == pytest.approx((7, 1))


def test_a_conflict_is_reported_on_both_files_and_the_tower_until_one_goes(tower, viewer, upload, mast_csv):
    earlier = upload(tower, mast_csv(6, "2023-12-30", rows=72), "earlier.csv")
    later = upload(tower, mast_csv(8, "2023-12-31", rows=72), "later.csv")
    for own in (earlier, later):
        told = viewer.api.get(f"/api/v1/uploads/{own.pk}/").json()
        (conflict,) = told["conflicts"]
        assert (conflict["kept"]["name"], conflict["dropped"]["name"]) == ("later.csv", "earlier.csv")
        assert (conflict["rows"], conflict["channels"], conflict["rule"]) == (48, ["speed_80m"], RULE)
        assert (conflict["first"][:13], conflict["last"][:13]) == ("2023-12-31T00", "2024-01-01T23")
        assert RULE in told["warnings"][-1]
    pages = [earlier.get_absolute_url(), later.get_absolute_url(), f"/towers/{tower.pk}/uploads/panel/"]
    assert all("48 rows of" in viewer.browser.get(page).text for page in pages)
    intake.withdraw(later)
    assert not any("disagree" in viewer.browser.get(page).text for page in pages)


def test_an_equal_overlap_is_no_conflict(tower, viewer, upload, mast_csv):
    upload(tower, mast_csv(start="2024-03-01"))
    upload(tower, mast_csv(start="2024-03-02"))
    assert [row["conflicts"] for row in viewer.api.get("/api/v1/uploads/").json()["results"]] == [[], []]


def test_what_a_file_says_of_its_sensors_and_place_reaches_the_tower(tower, consultant, upload, mast_csv, monkeypatch):
    def read(data, name, answers, read=readers.read):
        reading = read(data, name, answers)
        reading.channels[0].details.update(model="Cup 40", serial_number="1795")
        reading.elevation_m = 1200
        return reading

    monkeypatch.setattr(readers, "read", read)
    sent = upload(tower, mast_csv())
    assert tower.instruments.values_list("model", "serial_number").get(quantity="speed") == ("Cup 40", "1795")
    assert consultant.api.get(f"/api/v1/uploads/{sent.pk}/").json()["offers"] == {"elevation_m": 1200}
    assert "gives 1200 m" in consultant.browser.get(tower.get_absolute_url()).text
    for field in ("elevation_m", "utc_offset_hours", "name"):
        consultant.browser.post(f"/uploads/{sent.pk}/offer/", {"field": field})
    assert Tower.objects.values_list("elevation_m", "utc_offset_hours", "name").get() == (1200, 0, "Mast")


@pytest.mark.parametrize(("files", "waits"), [(1, False), (2, True)])
def test_only_files_that_came_together_wait_for_more(tower, mast_csv, run_jobs, monkeypatch, files, waits):
    pauses = []

    def pause(seconds):
        pauses.append(seconds)
        monkeypatch.setattr(tasks, "LULL", timedelta(0))

    monkeypatch.setattr(tasks, "LULL", timedelta(minutes=1))
    monkeypatch.setattr(tasks, "time", SimpleNamespace(sleep=pause))
    for day in range(files):
        intake.receive(tower, ContentFile(mast_csv(start=f"2024-03-0{1 + 2 * day}").encode(), f"{day}.csv"), None)
    run_jobs()
    assert (bool(pauses), tower.uploads.filter(status="done").count()) == (waits, files)


def test_a_file_sent_once_the_last_was_done_waits_for_no_more(tower, mast_csv, upload, monkeypatch):
    monkeypatch.setattr(tasks, "LULL", timedelta(minutes=1))
    monkeypatch.setattr(tasks, "time", SimpleNamespace(sleep=lambda seconds: monkeypatch.setattr(tasks, "LULL", None)))
    assert [upload(tower, mast_csv(start=day)).status for day in ("2024-03-01", "2024-03-03")] == ["done"] * 2
    assert tasks.LULL
