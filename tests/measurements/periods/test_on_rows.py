"""Flags, dismissals, corrections and adjustments stay on their rows when a clock is corrected."""

import html
import random
import re
from datetime import datetime, timedelta

import pytest
from django.urls import reverse

from measurements.models import LongTermAdjustment, Tower

DAY_FIRST = "%d/%m/%Y %H:%M"


def at(hour):
    return f"{datetime(2024, 3, 1) + timedelta(hours=hour):%Y-%m-%dT%H:%M}"


def rows(*edges):
    return [n for first, end in zip(edges[::2], edges[1::2], strict=True) for n in range(first, end)]


CHANGES = {
    "the tower's offset": lambda mast, sent: mast.set_offset(-6),
    "a part of an hour": lambda mast, sent: mast.set_offset(5.75),
    "the file's offset": lambda mast, sent: mast.reread(sent, clock="+3"),
    "the file's zone": lambda mast, sent: mast.reread(sent, clock="America/Denver"),
    "the stamp": lambda mast, sent: mast.reread(sent, stamp="end"),
    "a fast clock": lambda mast, sent: mast.correct("clock", fast_s=7200),
    "a drift": lambda mast, sent: mast.correct("clock", start=at(0), end=at(48), fast_s=-7, fast_at_end_s=-3001),
}


@pytest.mark.parametrize("change", CHANGES)
def test_all_that_is_dated_stays_on_its_rows(mast, change):
    sent = mast.send(0, 48, wild=[20, 26])
    mast.flag(at(3), at(5), channel="speed_80m")
    mast.flag(None, at(1))
    mast.flag(at(46), None)
    mast.calibrate(at(8), at(12))
    dismissed, _ = mast.do("get", "flags/", automatic=True, reason="range")["results"]
    mast.do("patch", dismissed["url"], dismissed=True)
    assert mast.flagged() == rows(0, 1, 3, 5, 26, 27, 46, 48)
    corrected = mast._review().raw.values("speed_80m").tolist()
    records = mast.tower.summary["records"]
    CHANGES[change](mast, sent)
    assert mast.flagged() == rows(0, 1, 3, 5, 26, 27, 46, 48)
    assert mast._review().raw.values("speed_80m").tolist() == corrected
    assert mast.tower.summary["records"] == records
    assert [f["dismissed"] for f in mast.do("get", "flags/", reason="range")["results"]] == [True, False]
    assert any("moved 5 periods" in line for line in mast.history())


def test_the_rows_keep_them_before_any_worker_has_answered(mast):
    mast.send(0)
    mast.flag(at(3), at(5))
    mast.tower.utc_offset_hours = -6
    mast.tower.save()
    assert mast.flagged() == [3, 4]


def test_an_automatic_flag_keeps_its_id_and_note(mast):
    mast.send(0, wild=[5])
    (flag,) = mast.do("get", "flags/", reason="range")["results"]
    mast.do("patch", flag["url"], note="Lightning")
    mast.set_offset(-6)
    now = mast.do("get", flag["url"])
    assert (now["note"], now["start"]) == ("Lightning", "2024-03-01T11:00:00Z")


def test_a_file_that_states_its_offset_keeps_its_periods_where_they_are(mast):
    mast.send(0, zone="Z")
    made = [mast.flag(at(3), at(5)), mast.calibrate(at(-30), at(12))]
    mast.set_offset(-6)
    assert [mast.period(row) for row in made] == [(row["start"], row["end"]) for row in made]
    assert not any("moved" in line for line in mast.history())


@pytest.mark.parametrize("hours", [-6, 6])
def test_of_two_files_only_one_moves_and_a_period_spans_both(mast, hours):
    mast.send(0)
    mast.send(48, zone="Z")
    for start, end in ((2, 4), (20, 50), (60, 62)):
        mast.flag(at(start), at(end))
    mast.set_offset(hours)
    assert mast.flagged() == rows(2, 4, 20, 24, 48, 50, 60, 62)


def test_files_that_are_corrected_one_after_another_overlap_meanwhile_and_nothing_is_lost(mast):
    first, second = mast.send(0), mast.send(24)
    flag = mast.flag(at(21), at(23))
    mast.calibrate(None, at(24), slope=2)
    mast.calibrate(at(24), None, slope=4)
    before = mast.gains()
    mast.reread(first, clock="-6")
    # The first file's last six rows lie under the second's.
    assert mast.gains() == {n: gain for n, gain in before.items() if not 18 <= n < 24}
    assert mast.do("get", flag["url"])["parts"] == []
    mast.reread(second, clock="-6")
    assert mast.gains() == before
    assert mast.period(flag) == ("2024-03-02T03:00:00Z", "2024-03-02T05:00:00Z")
    assert mast.do("get", flag["url"])["parts"] is None


def test_a_flag_on_every_channel_parts_when_one_of_two_loggers_moves(mast, consultant):
    mast.send(0)
    other = mast.send(0, height=40)
    flag = mast.flag(at(10), at(12))
    mast.flag(at(20), at(21), channel="speed_80m")
    mast.reread(other, clock="+1")
    assert (mast.flagged(), mast.flagged("speed_40m")) == ([10, 11, 20], [10, 11])
    assert {part["channel"] for part in mast.do("get", flag["url"])["parts"]} == {"speed_80m", "speed_40m"}
    page = consultant.browser.get(reverse("flags", args=[mast.tower.pk])).text
    assert "from 1 Mar 2024, 09:00 until 1 Mar 2024, 11:00 on speed_40m" in page
    mast.reread(other, clock="")
    assert mast.do("get", flag["url"]) == flag


def test_another_order_of_dates_scatters_the_rows_and_their_periods(mast):
    sent = mast.send(0, 72, spelling=DAY_FIRST)
    mast.send(200, start="2024-01-01")
    flag = mast.flag(at(22), at(50))
    mast.calibrate(at(0), at(2))
    mast.reread(sent, date_order="month-first")
    assert mast.tower.summary["provenance"]["start"].startswith("2024-01-03")
    assert (mast.flagged(), mast.gains()) == (rows(22, 50), {0: 2, 1: 2})
    mast.reread(sent, date_order="day-first")
    assert mast.do("get", flag["url"]) == flag


def test_a_zone_moves_summer_and_winter_by_different_amounts(mast):
    sent = mast.send(0, 30, start="2024-10-26 12:00")
    mast.flag("2024-10-26T14:00", "2024-10-26T16:00")
    mast.flag("2024-10-27T00:00", "2024-10-27T06:00")
    mast.reread(sent, clock="Europe/Berlin")
    assert mast.flagged() == rows(2, 4, 12, 18)


def test_a_period_entered_before_the_data_keeps_its_local_time_unless_it_gave_an_offset(mast):
    mast.flag(at(3), at(5))
    mast.flag(f"{at(10)}-06:00", f"{at(12)}-06:00")
    mast.set_offset(-6)
    sent = mast.send(0)
    assert mast.flagged() == [3, 4, 10, 11]
    mast.reread(sent, clock="+2")
    assert mast.flagged() == [3, 4, 10, 11]


def test_an_open_period_takes_in_the_files_that_come_between_two_changes(mast):
    mast.send(0)
    flag = mast.flag(at(22), None)
    mast.set_offset(-6)
    mast.send(24)
    mast.set_offset(2)
    assert (mast.flagged(), mast.period(flag)) == (rows(22, 48), ("2024-03-01T20:00:00Z", None))


def test_a_calibration_for_data_yet_to_come_gives_way_to_the_one_before(mast):
    sent = mast.send(0)
    mast.calibrate(None, at(24), slope=2)
    mast.calibrate(at(24), None, slope=4)
    mast.reread(sent, clock="-6")
    mast.send(24)
    assert mast.gains() == dict.fromkeys(range(24), 2) | dict.fromkeys(range(24, 48), 4)


def test_a_clock_error_is_added_changed_deleted_and_restored(mast):
    mast.send(0, 48)
    flags = [mast.flag(at(3), at(5)), mast.flag(at(23), at(26)), mast.flag(at(40), at(41))]
    clock = mast.correct("clock", start=at(24), fast_s=-7200)
    steps = [
        lambda: mast.do("patch", clock["url"], fast_s=-1800),
        lambda: mast.set_offset(-6),
        lambda: mast.do("patch", clock["url"], start=at(25)),
        lambda: mast.do("delete", clock["url"]),
        lambda: mast.set_offset(None),
        lambda: mast.restore(clock["id"]),
    ]
    for step in steps:
        assert mast.flagged() == rows(3, 5, 23, 26, 40, 41)
        step()
    assert (mast.flagged(), mast.period(clock)) == (rows(3, 5, 23, 26, 40, 41), (f"{at(25)}:00Z", None))
    mast.do("delete", clock["url"])
    assert [mast.do("get", flag["url"]) for flag in flags] == flags


@pytest.mark.parametrize("zone", ["", "Z"])
def test_a_file_that_was_away_while_the_offset_changed_finds_its_flags(mast, zone):
    sent = mast.send(0, zone=zone)
    mast.flag(at(3), at(5))
    mast.do("delete", f"uploads/{sent.pk}/")
    mast.set_offset(-6)
    mast.restore(sent.pk)
    assert mast.flagged() == [3, 4]


def test_a_withdrawn_file_comes_back_with_another_clock(mast):
    sent = mast.send(0)
    mast.flag(at(3), at(5))
    mast.do("post", f"uploads/{sent.pk}/withdraw/")
    mast.reread(sent, clock="-6")
    assert mast.flagged() == [3, 4]


def test_a_persons_new_period_chooses_its_rows_afresh(mast):
    mast.send(0)
    flag = mast.flag(at(3), at(5))
    mast.set_offset(-6)
    mast.do("patch", flag["url"], end=at(7))
    mast.set_offset(1)
    assert mast.flagged() == rows(3, 7)


@pytest.mark.parametrize("zone", ["", "Z"])
def test_a_form_that_was_open_while_the_offset_changed_leaves_the_flag_on_its_rows(mast, consultant, zone):
    mast.send(0, zone=zone)
    address = reverse("flag-edit", args=[mast.flag(at(3), at(5))["id"]])
    fields = re.findall(r'name="(start|end|reason|seen-\w+)" value="([^"]*)"', consultant.browser.get(address).text)
    mast.set_offset(-6)
    sent = {name: html.unescape(value) for name, value in fields} | {"note": "Checked"}
    assert consultant.browser.post(address, sent).status_code == 302
    assert mast.flagged() == [3, 4]


def test_an_adjustments_periods_follow_each_towers_rows(mast, upload, mast_csv):
    mast.send(0)
    reference = Tower.objects.create(workspace=mast.tower.workspace, name="Airport", latitude=42, longitude=-106)
    upload(reference, mast_csv())
    start = datetime.fromisoformat(f"{at(3)}Z")
    row = LongTermAdjustment.objects.create(
        tower=mast.tower, reference=reference, record_start=start, reference_end=start, status="failed"
    )
    mast.set_offset(-6)
    row_id = row.pk
    row.delete()
    reference.utc_offset_hours = 2
    reference.save()
    mast.restore(row_id)
    row = LongTermAdjustment.objects.get()
    assert (row.record_start - start, row.reference_end - start) == (timedelta(hours=6), timedelta(hours=-2))


@pytest.mark.parametrize("seed", range(3))
def test_any_run_of_changes_keeps_the_flagged_rows_and_taking_them_back_leaves_no_trace(mast, seed):
    dice = random.Random(seed)
    files = [mast.send(0, 20), mast.send(20, 20), mast.send(45, 20, zone="Z")]
    edges = [sorted(dice.sample(range(-3, 70), 2)) for _ in range(4)]
    flags = [mast.flag(at(start), at(end)) for start, end in edges]
    wanted = {n for start, end in edges for n in range(start, end)}
    for _ in range(4):
        if dice.random() < 0.3:
            mast.set_offset(dice.randint(-9, 9))
        else:
            mast.reread(dice.choice(files), clock=f"{dice.randint(-9, 9):+}", stamp=dice.choice(["start", "end"]))
        review = mast._review()
        there = [round(value % 1 * 1000) for value in review.raw.values("speed_80m")]
        by_people = {n for taken in review.manual.values() for n, hit in zip(there, taken, strict=True) if hit}
        assert by_people == wanted & {*there}
    mast.set_offset(None)
    for sent in files:
        mast.reread(sent, clock="", stamp="")
    assert [mast.do("get", flag["url"]) for flag in flags] == flags
