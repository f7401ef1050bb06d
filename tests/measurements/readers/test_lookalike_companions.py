"""Columns that are named like a speed's deviation, turbulence or availability, and are something else."""

from datetime import datetime, timedelta

import numpy as np
import pytest

from measurements.readers import NeedsAnswer, read

ROWS = 200
RANDOM = np.random.default_rng(1)
SPEED = 7 + 3 * np.sin(np.arange(ROWS) / 9) + RANDOM.normal(0, 0.4, ROWS)
WIND = {"Wind speed (m/s)": SPEED, "Wind direction (deg)": np.arange(ROWS) * 7 % 360}
AIR = 12 + np.sin(np.arange(ROWS) / 23)
SOMETIMES = np.arange(ROWS) % 9 > 0


def table(columns):
    times = (f"{datetime(2024, 3, 1) + timedelta(minutes=10 * row):%Y-%m-%d %H:%M}" for row in range(ROWS))
    rows = ([time, *(f"{values[row]:.2f}" for values in columns.values())] for row, time in enumerate(times))
    return "\n".join(map(",".join, [["Time", *columns], *rows]))


@pytest.mark.parametrize(
    "others",
    [
        {"Temperature": AIR, "SD": AIR / 100},
        {"Ta": AIR, "Ti": AIR + 8},
        {"Available": 60 - 3 * SOMETIMES},
        {"Available": 40 + 560 * SOMETIMES},
        {"Power (kW)": SPEED**3, "Availability": 1 * SOMETIMES},
    ],
    ids=lambda others: " ".join(others),
)
def test_it_is_passed_over_and_changes_no_wind(others):
    reading = read(table(WIND | others).encode(), "mast.csv")
    speeds = [(c.statistic, c.marked) for c in reading.channels if c.quantity == "speed"]
    assert (speeds, list(others)[-1] in reading.passed_over) == ([("mean", None)], True)


def test_the_true_ones_are_still_used():
    gusty = RANDOM.uniform(8, 16, ROWS)
    for columns in ({"Wind speed (m/s)": SPEED, "SD": SPEED * gusty / 100}, WIND | {"Ti": gusty}):
        reading = read(table(columns | {"Availability": 10 + 90 * SOMETIMES}).encode(), "mast.csv")
        mean, deviation = (c for c in reading.channels if c.quantity == "speed")
        assert deviation.values == pytest.approx(SPEED * gusty / 100, abs=0.01)
        assert mean.marked.tolist() == (~SOMETIMES).tolist()


@pytest.mark.parametrize("encoding", ["utf-16le", "utf-16be"])
def test_chinese_in_utf16_without_its_mark_is_asked_about(encoding):
    data = table({"80m风速(m/s)": SPEED, "80m风向(°)": WIND["Wind direction (deg)"]}).encode(encoding)
    with pytest.raises(NeedsAnswer) as asked:
        read(data, "mast.csv")
    assert (asked.value.questions[0].key, asked.value.questions[0].choices[0]) == ("encoding", encoding)
