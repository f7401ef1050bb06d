import gzip
import re

import polars as pl
import pytest

from tests.measurements.readers import masts

KINDS = {r"Spd\d+m[NS]|speed_.*": "cup", r"Spd.*Std|sd_.*": "sd", r"Spd.*Max": "gust", r"Dir\d+mS|dir_.*": "vane"}


def real_mast(path):
    """Every 25th row, which is more than the checks look at."""
    data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    times, *columns = pl.read_csv(data, infer_schema=False).gather_every(25)
    signals = []
    for column in columns:
        kind = next((kind for pattern, kind in KINDS.items() if re.fullmatch(pattern, column.name)), "other")
        height = re.search(r"\d+", column.name)
        signals.append(masts.Signal(column.name, kind, height and int(height[0]), column.cast(pl.Float64).to_numpy()))
    return masts.Mast(times, signals)


@pytest.mark.parametrize("name", ["demo_data.csv", "mt_tom.csv.gz"])
def test_a_real_mast_is_read_unasked_and_never_misread_when_spoilt(shared_data, name):
    mast = real_mast(shared_data / "mast" / name)
    assert masts.misread(mast) == []
    outcomes = {seed: masts.misread(masts.spoilt(mast, seed)) for seed in range(100)}
    assert {seed: wrong for seed, wrong in outcomes.items() if wrong} == {}
