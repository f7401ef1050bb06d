import random

import pytest

from tests.measurements.readers import masts


@pytest.fixture(scope="module")
def mast():
    return masts.synthetic()


def test_no_renaming_shift_rescaling_or_order_ends_in_a_wrong_speed_or_rose_unasked(mast):
    outcomes = {seed: masts.misread(masts.spoilt(mast, seed)) for seed in range(60)}
    assert {seed: wrong for seed, wrong in outcomes.items() if wrong} == {}


@pytest.mark.parametrize("seed", range(6))
def test_other_names_and_another_order_are_settled_with_no_question(mast, seed):
    rng = random.Random(seed)
    assert masts.misread(masts.reordered(masts.renamed(mast, rng), rng)) == []
