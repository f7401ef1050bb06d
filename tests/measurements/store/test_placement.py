import random
from datetime import date, timedelta
from itertools import pairwise

import pytest
from django.core.files.base import ContentFile

from measurements.models import Series
from measurements.models.flags import hold_keys
from measurements.store import answering, intake, placement
from measurements.store.assembly import assemble
from measurements.store.parts import Input
from measurements.store.results import last_series
from windsite.trash.models import Deleted

TABLE = "lower_ms,upper_ms,hours\n0,4,1200\n4,8,3400\n8,12,900\n"


@pytest.fixture
def gone_over(monkeypatch):
    """The names of the files that each round loaded."""
    rounds = []

    def place(*arguments):
        placed = placement.place(*arguments)
        rounds.append(sorted(upload.name for upload in placed.uploads))
        return placed

    monkeypatch.setattr("measurements.store.publishing.place", place)
    return rounds


@pytest.fixture
def years(tower, upload, mast_csv):
    """A file for each of three years, and one that runs into the fourth."""
    starts = ("2021-06-01", "2022-06-01", "2023-06-01", "2023-12-31")
    return [upload(tower, mast_csv(start=start), start) for start in starts]


def outline(manifest):
    parts = [(part["signature"], part["rows"], part["keys"], len(part["overlaps"])) for part in manifest["parts"]]
    return {**manifest, "parts": parts}


def assert_as_if_joined_afresh(tower):
    uploads = [upload for upload in tower.uploads.all() if upload.reading]
    afresh = assemble((Input.of(upload, upload.reading, tower) for upload in uploads), [])[0]
    assert outline(last_series(tower).manifest) == outline(afresh)
    again = placement.place(tower, None)
    assert not again.moved
    assert not again.roster.has_changed()


@pytest.mark.parametrize(
    ("start", "others"),
    [
        ("2025-03-01", []),
        ("2024-01-01", ["2023-12-31"]),
        ("2024-03-01", ["2023-12-31"]),
        ("2023-12-31 12:00", ["2023-06-01", "2023-12-31"]),
        ("2023-03-01", ["2021-06-01", "2022-06-01", "2023-06-01", "2023-12-31"]),
    ],
)
def test_only_a_late_file_loads_readings_of_earlier_years(tower, upload, mast_csv, years, gone_over, start, others):
    upload(tower, mast_csv(6, start), "new")
    assert gone_over == [[*others, "new"]]
    assert_as_if_joined_afresh(tower)


def test_an_instrument_that_only_the_past_has_stays(tower, upload, mast_csv, gone_over):
    upload(tower, mast_csv(start="2022-06-01").replace("80m", "40m"), "low")
    upload(tower, mast_csv(start="2023-06-01"), "high")
    upload(tower, mast_csv(start="2024-06-01"), "new")
    assert gone_over[-1] == ["new"]
    assert {"speed_40m", "speed_80m"} <= set(tower.instruments.values_list("key", flat=True))


def test_a_column_with_a_new_name_has_every_reading_placed_again(tower, upload, mast_csv, years, gone_over):
    upload(tower, mast_csv(start="2025-03-01").replace("Speed 80m", "Spd80mN"))
    assert len(gone_over[0]) == 5


def test_a_series_stored_without_its_years_gets_them(tower, upload, mast_csv, years, gone_over):
    series = last_series(tower)
    del series.manifest["years"]
    Series.objects.filter(pk=series.pk).update(manifest=series.manifest)
    for start in ("2025-03-01", "2025-03-03"):
        upload(tower, mast_csv(start=start))
    assert [len(names) for names in gone_over] == [5, 2]
    assert tower.summary["records"] == 6 * 48


def test_a_year_of_more_files_than_one_query_takes_is_whole(tower, upload, mast_csv, years, monkeypatch):
    monkeypatch.setattr(placement, "AT_ONCE", 2)
    for day in (1, 3, 5, 7):
        upload(tower, mast_csv(start=f"2024-03-0{day}"))
    assert tower.summary["records"] == 8 * 48


@pytest.mark.parametrize("place", range(3))
def test_a_frequency_table_gives_way_whenever_it_comes(tower, upload, mast_csv, place):
    files = [mast_csv(start="2023-06-01"), mast_csv(start="2024-06-01")]
    for text in [*files[:place], TABLE, *files[place:], mast_csv(start="2025-06-01")]:
        assert upload(tower, text).status == "done"
        assert_as_if_joined_afresh(tower)
    assert tower.summary["records"] == 3 * 48


def test_a_correction_that_is_read_during_the_round_is_not_taken_for_done(tower, upload, mast_csv, years, monkeypatch):
    def past_of(*arguments, past_of=placement.past_of):
        monkeypatch.setattr(placement, "past_of", past_of)
        late = years[-1]
        tower.uploads.filter(pk=late.pk).update(status="running", next_reading=late.reading, answers={"clock": "+3"})
        return past_of(*arguments)

    monkeypatch.setattr(placement, "past_of", past_of)
    upload(tower, mast_csv(start="2024-03-01"))
    assert tower.uploads.values_list("status", "read_with").get(pk=years[-1].pk) == ("done", {"clock": "+3"})
    assert_as_if_joined_afresh(tower)


@pytest.mark.parametrize("seed", range(6))
def test_any_history_leaves_the_series_that_its_files_give_afresh(tower, mast_csv, run_jobs, gone_over, seed):
    """Files come late, overlap, span years and change their columns. Others are corrected, withdrawn and restored."""
    chance, day = random.Random(seed), date(2020, 12, 28)

    def send():
        start = day + timedelta(chance.choice([-400, -2, 0, 0, 1]))
        text = mast_csv(chance.uniform(4, 12), str(start), rows=8, step_h=chance.choice([6, 6, 12, 2000]))
        column = chance.choice(["Speed 80m"] * 5 + ["Spd80mN", "Speed 40m"])
        intake.receive(tower, ContentFile(text.replace("Speed 80m", column).encode(), f"{start}.csv"), None)

    def change():
        chosen = chance.choice(tower.uploads.order_by("sha256"))
        match chance.randrange(5):
            case 0:
                intake.withdraw(chosen)
            case 1:
                answering.read_again(chosen, {"clock": str(chance.randrange(-6, 6))}, teach=False)
            case 2:
                chosen.delete()
            case 3:
                for deleted in Deleted.objects.all():
                    deleted.restore()
            case 4:
                hold_keys(tower, ["speed_80m", "speed_80m_n"])
                heights = dict.fromkeys(("height_m.Spd80mN", "height_m.Speed 80m (m/s)"), chance.choice(["40", "82"]))
                answering.read_again(chosen, heights, for_all=chance.random() < 0.5)

    for _ in range(16):
        day += timedelta(chance.choice([2, 2, 180, 365]))
        for _ in range(chance.choice([1, 1, 2])):
            send()
        if chance.random() < 0.25:
            change()
        run_jobs()
        tower.refresh_from_db()
        assert not tower.uploads.filter(status__in=["queued", "running", "failed"])
        assert_as_if_joined_afresh(tower)
    assert any(len(later) < len(earlier) - 2 for earlier, later in pairwise(gone_over))
