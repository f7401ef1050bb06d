"""The automatic flags on the Mt Tom tower. It has no cleaning log: the periods here are model-labelled, from plots."""

import numpy as np
import pytest

from measurements.quality.review import review_of
from tests.measurements.records import run, us
from tests.validation.test_mast_quality import read

VANES = ["dir_24", "dir_37"]


@pytest.fixture(scope="module")
def tower(shared_data):
    return read(shared_data / "mast/mt_tom.csv.gz")


def flagged_share(tower, column, start, end, *reasons):
    key = next(key for key, channel in tower.channels.items() if column in channel.columns)
    rows = (tower.start_us >= us(start)) & (tower.start_us < us(end)) & np.isfinite(tower.values(key))
    flags = review_of(tower).automatic
    found = [flags[key, reason] for reason in reasons if (key, reason) in flags]
    return (np.any(found, axis=0) & rows).sum() / rows.sum()


@pytest.mark.parametrize("vane", VANES)
def test_the_vanes_are_stuck_while_they_have_no_signal_and_kept_otherwise(tower, vane):
    for period in (("1999-12-01", "2001-05-15"), ("2001-08-14", "2001-08-24"), ("2002-07-27", "2002-08-14")):
        assert flagged_share(tower, vane, *period, "stuck") == 1
    for period in (("2001-05-15", "2001-07-01"), ("2001-09-01", "2002-07-24"), ("2002-08-18", "2003-01-01")):
        assert flagged_share(tower, vane, *period, "stuck", "icing", "disagreement") < 0.01


def test_the_default_rose_has_no_petal_of_dead_vanes(tower):
    assert run("rose", tower, cleaned=True)["sectors"][0]["share"] == pytest.approx(0.047, abs=0.003)


def test_the_lower_cup_loses_its_bad_august_but_not_the_months_around_it(tower):
    assert flagged_share(tower, "speed_24a", "2001-08-01", "2001-09-01", "stuck", "disagreement") > 0.9
    assert flagged_share(tower, "speed_24a", "2001-08-01", "2001-09-01", "icing") == 0
    for month in (("2001-06-01", "2001-07-01"), ("2001-09-01", "2001-10-01")):
        assert flagged_share(tower, "speed_24a", *month, "stuck", "disagreement") < 0.03


@pytest.mark.parametrize("cup", ["speed_24a", "speed_37a"])
def test_dead_and_frozen_cups_go_and_a_warm_calm_stays(tower, cup):
    assert flagged_share(tower, cup, "1999-12-01", "1999-12-16", "stuck") == 1
    assert flagged_share(tower, cup, "2000-03-11T16:00", "2000-03-12T14:00", "icing") == 1
    assert flagged_share(tower, cup, "2001-10-12T22:00", "2001-10-13T06:00", "stuck", "icing") == 0
