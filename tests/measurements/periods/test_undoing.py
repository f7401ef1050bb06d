"""Every deletion on a tower can be undone, and a cleaning log is taken back in one step."""

from importlib import import_module

import pytest
from django.apps import apps
from django.core.files.storage import default_storage
from django.urls import reverse

from measurements.models import CleaningLog, Flag, LongTermAdjustment, Tower
from tests.windsite.furnishings import long_term
from windsite.trash.models import Deleted

LOG = "Sensor,Start,Stop,Reason\nSpeed,2024-03-01 03:00,2024-03-01 05:00,Icing\nAll,2024-03-01 22:00,,Invalid\n"
LOGGED = [3, 4, 22, 23]


def test_a_log_is_taken_back_in_one_step_and_comes_back_on_its_rows(mast):
    mast.send(0)
    mast.flag("2024-03-01T10:00", "2024-03-01T11:00")
    log = mast.import_log(LOG)["log"]
    (listed,) = mast.do("get", "cleaning-logs/", tower=mast.tower.pk)["results"]
    assert (listed["id"], listed["flag_count"], listed["imported_by"]) == (log, 2, "consultant")
    assert mast.do("get", "flags/", log=log)["count"] == 2
    mast.do("delete", listed["url"])
    assert (mast.flagged(), mast.tower.summary["records"], Deleted.objects.count()) == ([10], 23, 1)
    mast.set_offset(-6)
    mast.send(24, 2)
    assert mast.restore(log)["url"] == listed["url"]
    assert (mast.flagged(), mast.tower.summary["records"]) == ([3, 4, 10, 22, 23, 24, 25], 19)
    assert [line.split()[0] for line in mast.history()[:4]] == ["restored", "moved", "took", "imported"]


def test_the_page_takes_a_log_back_and_recently_deleted_restores_it(mast, consultant):
    mast.send(0)
    address = reverse("cleaning-log-delete", args=[mast.import_log(LOG)["log"]])
    assert address in consultant.browser.get(reverse("flags", args=[mast.tower.pk])).text
    consultant.browser.post(address)
    assert mast.flagged() == []
    page = consultant.browser.post(reverse("deleted-restore", args=[Deleted.objects.get().pk]), follow=True)
    assert (mast.flagged(), address in page.text) == (LOGGED, True)


def test_a_log_is_not_doubled_even_after_its_flags_have_moved(mast):
    sent = mast.send(0)
    mast.import_log(LOG)
    mast.reread(sent, clock="-6")
    again = mast.import_log(LOG)
    assert (again["added"], again["already_there"], CleaningLog.objects.count(), mast.flagged()) == (0, 2, 1, LOGGED)


def test_restoring_what_a_later_import_added_again_doubles_nothing(mast):
    mast.send(0)
    first = mast.import_log(LOG)["log"]
    mast.do("delete", f"cleaning-logs/{first}/")
    second = mast.import_log(LOG)["log"]
    mast.restore(first, status=400)
    flag = mast.do("get", "flags/", log=second)["results"][0]
    mast.do("delete", flag["url"])
    mast.restore(first)
    mast.restore(flag["id"], status=400)
    assert (Flag.objects.filter(automatic=False).count(), mast.flagged()) == (2, LOGGED)


def test_a_log_from_before_there_were_rows_for_logs_gets_one(mast):
    mast.send(0)
    mast.set_offset(-6)
    mast.flag("2024-03-01T10:00", "2024-03-01T11:00")
    mast.import_log(LOG)
    mast.flag("2024-03-01T12:00", "2024-03-01T13:00")
    known_as = set(Flag.objects.values_list("pk", "logged_as"))
    Flag.objects.update(log=None, logged_as="")
    CleaningLog.objects.all().delete()
    import_module("measurements.migrations.0004_earlier_cleaning_logs").gather(apps, None)
    assert set(Flag.objects.values_list("pk", "logged_as")) == known_as
    CleaningLog.objects.get(name="log.csv").delete()
    assert mast.flagged() == [10, 12]


@pytest.mark.parametrize("change", ["offset", "upload", "clock"])
def test_what_lay_in_the_trash_while_a_clock_was_corrected_comes_back_on_its_rows(mast, change):
    sent = mast.send(0)
    made = [mast.flag("2024-03-01T03:00", "2024-03-01T05:00"), mast.calibrate("2024-03-01T22:00", None)]
    for row in made:
        mast.do("delete", row["url"])
    assert (mast.flagged(), mast.gains()) == ([], {})
    {
        "offset": lambda: mast.set_offset(-6),
        "upload": lambda: mast.reread(sent, clock="+2"),
        "clock": lambda: mast.correct("clock", fast_s=3600),
    }[change]()
    mast.restore(made[0]["id"])
    assert (mast.flagged(), mast.tower.summary["records"]) == ([3, 4], 22)
    mast.restore(made[1]["id"])
    assert mast.gains() == {22: 2, 23: 2}
    assert [line.split()[0] for line in mast.history()[:2]] == ["restored", "restored"]


def test_a_correction_is_not_restored_onto_another(mast):
    mast.send(0)
    first = mast.calibrate(None, None)
    mast.do("delete", first["url"])
    mast.calibrate("2024-03-01T23:00", None, slope=4)
    assert "overlaps" in str(mast.restore(first["id"], status=400))
    assert (mast.gains(), Deleted.objects.count()) == ({23: 4}, 1)


def test_an_instrument_comes_back_with_its_corrections_and_none_comes_without_it(mast):
    vane = mast.do("post", "instruments/", tower=mast.tower.pk, quantity="direction", height_m=78)
    alone = mast.correct("declination", instrument=vane["id"], declination_deg=5)
    along = mast.correct("vane-offset", instrument=vane["id"], logger_offset_deg=0, offset_deg=9)
    mast.do("delete", alone["url"])
    mast.do("delete", vane["url"])
    assert "instrument" in str(mast.restore(alone["id"], status=400))
    mast.restore(vane["id"])
    mast.restore(alone["id"])
    assert [mast.do("get", row["url"])["instrument"] for row in (alone, along)] == [vane["id"]] * 2


def test_a_visit_comes_back(mast):
    visit = mast.do("post", "visits/", tower=mast.tower.pk, date="2024-03-01", work="Guys tightened")
    mast.do("delete", visit["url"])
    mast.restore(visit["id"])
    assert (mast.do("get", visit["url"]), mast.history()[0].split()[0]) == (visit, "restored")


def test_an_adjustment_comes_back_with_its_series_and_yields_to_one_chosen_meanwhile(
    mast, django_capture_on_commit_callbacks
):
    (first,), (second,) = (long_term.furnish({Tower: mast.tower}, mark) for mark in "ab")
    first.prefer()
    address = f"long-term-adjustments/{first.pk}/"
    with django_capture_on_commit_callbacks(execute=True):
        mast.do("delete", address)
    mast.restore(first.pk)
    assert (mast.do("get", address)["in_use"], default_storage.exists(first.series_path)) == (True, True)
    mast.do("delete", address)
    second.prefer()
    mast.restore(first.pk)
    assert list(LongTermAdjustment.objects.filter(preferred=True)) == [second]
    mast.do("delete", address)
    with django_capture_on_commit_callbacks(execute=True):
        Deleted.objects.get().delete()
    assert not default_storage.exists(first.series_path)


def test_a_restored_tower_has_its_log_and_adds_nothing_to_its_history(mast, consultant):
    mast.send(0)
    log = mast.import_log(LOG)["log"]
    mast.set_offset(-6)
    history = mast.history()
    consultant.api.delete(f"/api/v1/towers/{mast.tower.pk}/")
    Deleted.objects.get().restore()
    assert (mast.history(), mast.do("get", f"cleaning-logs/{log}/")["flag_count"]) == (history, 2)
    mast.set_offset(1)
    assert mast.flagged() == LOGGED
