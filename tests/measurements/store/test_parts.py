import random
from datetime import date, timedelta

import numpy as np
import pytest
from polars.testing import assert_frame_equal

from measurements.store import parquet
from measurements.store.assembly import assemble
from measurements.store.parts import Input
from measurements.store.results import Results, last_series


@pytest.fixture
def opened(monkeypatch):
    paths, load = [], parquet.load
    monkeypatch.setattr(parquet, "load", lambda path, *columns: paths.append(path) or load(path, *columns))
    return paths


def with_deviation(text):
    header, *lines = text.splitlines()
    return "\n".join([f"{header},Speed 80m SD (m/s)", *(f"{line},0.5" for line in lines)])


def test_the_next_day_opens_no_earlier_file_and_each_part_once(tower, upload, mast_csv, opened):
    for start in ("2022-06-01", "2023-06-01", "2024-06-01", "2024-06-03"):
        upload(tower, with_deviation(mast_csv(start=start)))
    parts = [part["path"] for part in last_series(tower).manifest["parts"]]
    opened.clear()
    day = upload(tower, mast_csv(start="2024-06-05", rows=24))
    assert sorted(opened) == sorted([*parts, day.reading["path"]])
    assert tower.summary["records"] == 4 * 48 + 24


@pytest.mark.parametrize("seed", range(4))
def test_a_part_that_was_continued_is_the_one_joined_afresh(tower, upload, mast_csv, seed):
    """Files follow on, overlap, come late, change their step and their columns, and cross New Year."""
    chance, day = random.Random(seed), date(2023, 12, 24)
    for number in range(10):
        day += timedelta(chance.choice([-3, 1, 2, 2, 2, 3]))
        step_h = chance.choice([0.5, 1, 1, 2])
        text = mast_csv(5 + number, str(day), rows=int(48 / step_h), step_h=step_h, gap=chance.sample(range(9, 20), 2))
        upload(tower, chance.choice([text, with_deviation(text), text.replace("Speed 80m", "Speed 40m")]))
        afresh, frames = assemble((Input.of(sent, sent.reading, tower) for sent in tower.uploads.all()), [])
        for part, wanted in zip(last_series(tower).manifest["parts"], afresh["parts"], strict=True):
            assert_frame_equal(parquet.load(part["path"]), frames[wanted["signature"]], check_exact=True)
            assert (part["signature"], part["keys"]) == (wanted["signature"], wanted["keys"])
            assert len(part["overlaps"]) == len(wanted["overlaps"])
            assert all(overlap in part["overlaps"] for overlap in wanted["overlaps"])


def test_a_column_that_a_year_lacks_is_missing_there_and_no_part_is_read_thrice(tower, upload, mast_csv, opened):
    upload(tower, mast_csv(start="2023-06-01", rows=4))
    upload(tower, with_deviation(mast_csv(start="2024-06-01", rows=4)))
    opened.clear()
    record = Results(tower).record
    np.testing.assert_array_equal(record.values("speed_80m"), [7, 9] * 4)
    assert len(opened) == 2
    np.testing.assert_array_equal(record.values("speed_80m_sd"), [np.nan] * 4 + [0.5] * 4)
    assert all(record.values(key).size == 8 for key in record.channels)
    assert len(opened) == 3
