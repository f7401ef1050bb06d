"""Small inputs in the shape of files that were misread or refused, each against its answer in `answers.json`."""

import json

import pytest

from windsite.cli import main

# What a file leaves open, or what its case gives.
ANSWERS = {"two-language-names.csv": ["speed_column=數值/Value"], "declared-step-ignored.csv": ["step_s=600"]}
STATISTIC = {"speed": ("speed", "mean"), "sd": ("speed", "sd"), "direction": ("direction", "mean")}


@pytest.fixture
def right(shared_data):
    cases = json.loads((shared_data / "reported" / "answers.json").read_text(encoding="utf-8"))
    return {name: case["right"] for name, case in cases.items()}


@pytest.fixture
def run(shared_data, capfd):
    def command(name, verb="inspect", *more, code=0):
        settings = [word for answer in ANSWERS.get(name, ()) for word in ("--set", answer)]
        ended = main([verb, str(shared_data / "reported" / name), *more, *settings, "--json"])
        out, err = capfd.readouterr()
        assert ended == code, f"{name}: {err or out}"
        return json.loads(out)

    return command


@pytest.fixture
def analysis(run):
    return lambda name, kind, *more: run(name, "analyze", kind, *more)[kind]


def is_as(channel, wanted):
    """A long table's channels have their height after their name."""
    mean = wanted.get("mean_ms", wanted.get("mean_deg"))
    facts = {key: wanted[key] for key in ("unit", "height_m", "valid") if key in wanted}
    return (
        channel["column"].startswith(wanted["column"])
        and channel["mean"] == pytest.approx(mean, abs=1e-3)
        and {key: channel[key] for key in facts} == pytest.approx(facts)
    )


def test_rows_times_and_channels(right, run):
    faults, checked = [], 0
    for name, wanted in right.items():
        channels = [(kind, wanted[kind]) for kind in STATISTIC if kind in wanted]
        channels += [("speed", each) for each in wanted.get("speeds", ())]
        facts = {key: wanted[key] for key in ("rows", "first", "step_s", "stamp") if key in wanted}
        if not (channels or facts):
            continue
        report, checked = run(name), checked + 1
        faults += [f"{name}: {key} is {report[key]}" for key, value in facts.items() if report[key] != value]
        for kind, each in channels:
            alike = [c for c in report["channels"] if (c["quantity"], c["statistic"]) == STATISTIC[kind]]
            faults += [] if any(is_as(channel, each) for channel in alike) else [f"{name}: {each} is not in {alike}"]
    assert (faults, checked > 10) == ([], True)


@pytest.mark.parametrize(
    ("name", "key", "value"),
    [
        ("dispersion-as-cup.csv", "mean_speed_ms", 8.5),
        ("height-column-as-speed.csv", "mean_speed_ms", 8),
        ("short-change-of-step.csv", "mean_speed_ms", 7),
        ("short-change-of-step.csv", "recovery", 1),
        ("declared-step-ignored.csv", "recovery", 0.6),
        ("momm-full-year.csv", "mean_of_monthly_means_ms", 6.4603),
        ("chinese-gbk.csv", "air_density_kgm3", 1.081),
        ("air-columns-dropped.csv", "air_density_kgm3", 1.01),
        ("broken-barometer.csv", "air_density_kgm3", 1.225),
        ("stray-year.csv", "recovery", 1),
    ],
)
def test_the_summary(analysis, name, key, value):
    assert analysis(name, "summary")[key] == pytest.approx(value, abs=5e-3 if "density" in key else 1e-4)


@pytest.mark.parametrize(
    ("name", "speed_ms", "intensity"),
    [
        ("dispersion-as-cup.csv", 8, 0.1),
        ("chinese-utf8.csv", 8, 0.1),
        ("ti-column-dropped.csv", 10, 0.12),
        ("lidar-dispersion-dropped.nc", 10, 0.1),
        ("turbulence-default-has-no-sd.csv", 10, 0.1),
    ],
)
def test_the_turbulence(analysis, name, speed_ms, intensity):
    means = {each["speed_ms"]: each["mean"] for each in analysis(name, "turbulence")["bins"]}
    assert means[speed_ms] == pytest.approx(intensity, abs=2e-3)


def test_a_lidars_row_of_low_availability_is_left_out(analysis):
    """With a quarter of its rows gone, this height is not the default one."""
    summary = analysis("lidar-dispersion-dropped.nc", "summary", "--set", "channel=speed_100m")
    assert summary["mean_speed_ms"] == pytest.approx(10.1)


def test_the_roses(analysis):
    assert {each["direction_deg"]: each["share"] for each in analysis("chinese-gbk.csv", "rose")["sectors"]}[210] == 1
    calm = analysis("all-calm.csv", "rose")
    assert (calm["calm_share"], {each["share"] for each in calm["sectors"]}) == (1, {0})


def test_the_frozen_lower_cup(analysis, right):
    name = "lower-cup-ice-missed.csv"
    assert any(right[name]["flag"].items() <= flag.items() for flag in analysis(name, "quality")["flags"])
    assert analysis(name, "summary", "--set", "channel=ws_40m (m/s)")["mean_speed_ms"] == pytest.approx(5.95, abs=5e-3)


def test_heights_temperatures_warnings_and_questions(run):
    assert [channel["height_m"] for channel in run("24h-as-height.csv")["channels"] if "24h" in channel["column"]] == [
        None
    ]
    channels = run("unit-column-lists-choices.csv")["channels"]
    assert [channel["mean"] for channel in channels if channel["quantity"] == "temperature"] == [15]
    assert any("line 25" in warning.lower() for warning in run("stray-year.csv")["warnings"])
    (question,) = run("two-wind-members.zip", code=3)["questions"]
    assert [choice.split()[0] for choice in question["choices"]] == ["wind_port.csv", "wind_stbd.csv"]
