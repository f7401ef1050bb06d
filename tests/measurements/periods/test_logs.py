"""A log's flags lie on the rows that bear its stamps, and stay while any log lists them."""

from datetime import date, timedelta
from itertools import permutations

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from measurements.models import Flag, Visit
from tests.measurements.periods.test_on_rows import CHANGES, at, rows


def log_of(*edges):
    spans = zip(edges[::2], edges[1::2], strict=True)
    return "Sensor,Start,Stop,Reason\n" + "".join(f"Speed,{at(start)},{at(end)},Icing\n" for start, end in spans)


EDGES = (3, 5, 22, 26, 27, 28, 40, 42)


@pytest.mark.parametrize("change", CHANGES)
def test_a_log_lies_on_its_stamps_whenever_it_and_the_rows_come(mast, change):
    sent = mast.send(0)
    log = mast.import_log(log_of(*EDGES))["log"]
    CHANGES[change](mast, sent)
    assert mast.flagged() == rows(3, 5, 22, 24)
    mast.send(24)
    assert mast.flagged() == rows(*EDGES)
    mast.do("delete", f"cleaning-logs/{log}/")
    again = mast.import_log(log_of(*EDGES))
    assert (mast.flagged(), bool(again["warnings"])) == (rows(*EDGES), change not in list(CHANGES)[:2])


def test_a_log_finds_later_rows_on_a_clock_of_their_own(mast):
    mast.send(0)
    mast.import_log(log_of(*EDGES))
    mast.send(24, zone="-06:00")
    assert (mast.flagged(), mast.tower.summary["records"]) == (rows(*EDGES), 39)


@pytest.mark.parametrize("from_0_1", [False, True])
def test_a_log_follows_stamps_through_summer_time(mast, from_0_1):
    sent = mast.send(0, 800)
    mast.reread(sent, clock="Europe/Berlin")
    if from_0_1:
        del sent.reading["offsets"]
        sent.save()
    mast.import_log(log_of(3, 5, 780, 783))
    assert mast.flagged() == rows(3, 5, 780, 783)


def test_a_log_may_be_on_the_towers_clock(mast, consultant):
    mast.reread(mast.send(0), clock="-6")
    first = mast.import_log(log_of(9, 11), clock="tower")
    assert (mast.flagged(), first["warnings"]) == ([3, 4], [])
    assert "another clock" in mast.import_log(log_of(9, 11))["warnings"][0]
    mast.do("delete", f"cleaning-logs/{first['log']}/")
    assert "clock" in mast.import_log(log_of(9, 11), clock="mine")
    sent = {"file": SimpleUploadedFile("log.csv", log_of(9, 11).encode()), "clock": "tower"}
    consultant.browser.post(reverse("flag-import", args=[mast.tower.pk]), sent)
    assert mast.flagged() == [3, 4]


@pytest.mark.parametrize("change", CHANGES)
def test_what_was_typed_for_rows_to_come_moves_with_the_rows_before(mast, change):
    sent = mast.send(0)
    mast.flag(at(22), at(26))
    mast.flag(at(40), at(42))
    mast.calibrate(at(30), at(33))
    CHANGES[change](mast, sent)
    mast.send(24)
    assert (mast.flagged(), mast.gains()) == (rows(22, 26, 40, 42), {30: 2, 31: 2, 32: 2})


def test_a_clock_error_that_has_ended_leaves_later_periods_alone(mast):
    mast.send(0)
    mast.flag(at(40), at(42))
    mast.correct("clock", end=at(24), fast_s=7200)
    mast.send(24)
    assert mast.flagged() == [40, 41]


@pytest.mark.parametrize("imported", list(permutations("ab")))
@pytest.mark.parametrize("steps", ["abab", "abba", "baab", "baba", "aabb", "bbaa"])
def test_a_period_stays_while_any_log_lists_it(mast, imported, steps):
    mast.send(0)
    edges = {"a": (3, 5), "b": (3, 5, 8, 9)}
    ids = {name: mast.import_log(log_of(*edges[name]))["log"] for name in imported}
    there = set(ids)
    for name in steps:
        mast.do("delete", f"cleaning-logs/{ids[name]}/") if name in there else mast.restore(ids[name])
        there ^= {name}
        wanted = max((edges[name] for name in there), key=len, default=())
        assert (mast.flagged(), Flag.objects.filter(automatic=False).count()) == (rows(*wanted), len(wanted) // 2)


def test_the_deletion_page_tells_which_flags_stay(mast):
    mast.send(0)
    draft = mast.import_log(log_of(3, 5, 6, 7, 12, 13))["log"]
    mast.import_log(log_of(3, 5, 6, 7, 8, 9))
    told = mast.do("get", f"cleaning-logs/{draft}/deletion/")
    assert [[(kind["kind"], kind["count"]) for kind in told[key]] for key in ("goes", "stays")] == [
        [("flag", 1)],
        [("flag", 2)],
    ]


def test_a_visit_is_not_logged_ahead(mast, consultant):
    said = {"date": (date.today() + timedelta(days=30)).isoformat(), "work": "Guys"}
    assert "still to come" in str(mast.do("post", "visits/", 400, tower=mast.tower.pk, **said))
    assert "still to come" in consultant.browser.post(reverse("visit-new", args=[mast.tower.pk]), said).text
    assert not Visit.objects.exists()
    mast.do("post", "visits/", tower=mast.tower.pk, date=date.today().isoformat(), work="Guys")
