from datetime import UTC, datetime

import pytest

from measurements.analysis.errors import BadOption
from measurements.analysis.options import COMMON, parse_options


def test_options_that_are_empty_or_absent_take_their_defaults():
    options = parse_options(COMMON, {"sectors": " "})
    assert [options[name] for name in ("sectors", "calm_ms", "cleaned", "months")] == [12, 0.5, True, None]


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("months", "12, 1,1", (1, 12)),
        ("months", "11-2", (1, 2, 11, 12)),
        ("hours", "0", (0,)),
        ("hours", "22-0", (0, 22, 23)),
        ("calm_ms", "0", 0),
        ("cleaned", "False", False),
        ("start", "2024-03-01 12:00", datetime(2024, 3, 1, 12)),
        ("start", "2024-03-01T12:00 02:00", datetime(2024, 3, 1, 10, tzinfo=UTC)),
    ],
)
def test_an_option_is_read_from_its_text(name, text, value):
    assert parse_options(COMMON, {name: text})[name] == value


@pytest.mark.parametrize(
    "setting",
    [
        "months=0",
        "months=1,,2",
        "hours=24",
        "sectors=0",
        "sectors=12.5",
        "calm_ms=nan",
        "calm_ms=-1",
        "air_density_kgm3=1225",
        "cleaned=maybe",
        "start=01/02/2020",
        "end=0001-01-01",
    ],
)
def test_a_bad_value_is_refused_with_its_option_and_a_cure(setting):
    name, text = setting.split("=")
    with pytest.raises(BadOption, match=r"Give |Write ") as refusal:
        parse_options(COMMON, {name: text})
    assert refusal.value.option == name
