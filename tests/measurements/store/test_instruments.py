"""Which instrument a column has after its file is corrected, or after other files have gone."""

import pytest

from measurements.arrays import time_of
from measurements.models import Correction, Flag, Tower
from measurements.store import answering, intake
from measurements.store.cautions import warnings_of

COLUMN = "Spd80mN"
HEIGHT, BOOM = f"height_m.{COLUMN}", f"position.{COLUMN}"


@pytest.fixture
def send(tower, upload, mast_csv):
    def file(day, column=COLUMN, to=tower):
        return upload(to, mast_csv(8, f"2024-03-{day:02}").replace("Speed 80m (m/s)", column))

    return file


@pytest.fixture
def correct(tower, run_jobs):
    def read_again(sent, answers, for_all=False):
        answering.read_again(sent, answers, for_all)
        run_jobs()
        tower.refresh_from_db()
        sent.refresh_from_db()
        assert sent.status == "done"

    return read_again


def calibrate(tower, key="speed_80m_n"):
    """By a tenth upwards."""
    values = {"logger_slope": 0.5, "logger_offset": 0, "slope": 0.55, "offset": 0}
    Correction(tower=tower, instrument=tower.instruments.get(key=key), kind="calibration", **values).save()


def cups(tower):
    return list(tower.instruments.filter(quantity="speed").values_list("key", "height_m", "position"))


def left_behind(sent):
    sent.refresh_from_db()
    return [text for text in warnings_of(sent) if "did not go with it" in text]


@pytest.mark.parametrize(("answers", "place"), [({HEIGHT: "82"}, (82, "N")), ({BOOM: "NW"}, (80, "NW"))])
def test_a_calibration_goes_with_its_column_there_and_back(tower, send, correct, answers, place):
    sent, _ = send(1), send(3)
    calibrate(tower)
    correct(sent, answers, for_all=True)
    assert (cups(tower), left_behind(sent)) == ([("speed_80m_n", *place)], [])
    assert (tower.summary["height_m"], tower.summary["mean_speed_ms"]) == (place[0], pytest.approx(8.8))
    assert send(5).status == "done"
    assert (tower.summary["records"], tower.summary["mean_speed_ms"]) == (144, pytest.approx(8.8))
    correct(sent, dict.fromkeys(answers, ""), for_all=True)
    assert (cups(tower), tower.summary["mean_speed_ms"]) == ([("speed_80m_n", 80, "N")], pytest.approx(8.8))


def test_a_flag_goes_with_its_column(tower, send, correct):
    sent = send(1)
    Flag(tower=tower, channel=COLUMN, end=time_of(sent.reading["start_us"] + 10 * 3600 * 10**6)).save()
    correct(sent, {HEIGHT: "60"})
    assert (tower.summary["height_m"], tower.summary["records"]) == (60, 38)


def test_the_deviation_and_the_maximum_go_with_the_mean(tower, upload, correct):
    rows = "".join(f"2024-03-01 12:{ten}0,{8 + ten},{12 + ten},1\n" for ten in range(4))
    sent = upload(tower, f"Timestamp,{COLUMN},{COLUMN}Max,{COLUMN}Std\n{rows}")
    calibrate(tower)
    correct(sent, {HEIGHT: "82"})
    assert (cups(tower), sent.reading["sensors"]) == ([("speed_80m_n", 82, "N")], ["speed_80m_n"] * 3)


def test_a_file_corrected_alone_is_warned_of_until_the_others_follow(tower, send, correct, consultant):
    first, second = send(1), send(3)
    calibrate(tower)
    correct(first, {HEIGHT: "82"})
    assert cups(tower) == [("speed_80m_n", 80, "N"), ("speed_82m_n", 82, "N")]
    (warning,) = left_behind(first)
    assert f"{COLUMN} from the instrument speed_80m_n to speed_82m_n" in warning
    assert warning in consultant.api.get(f"/api/v1/uploads/{first.pk}/").json()["warnings"]
    assert "did not go with it" in consultant.browser.get(first.get_absolute_url()).text
    correct(first, {"clock": "+1"})
    assert (left_behind(first), left_behind(second)) == ([warning], [])
    correct(second, {HEIGHT: "82"})
    assert (cups(tower), left_behind(first), left_behind(second)) == ([("speed_80m_n", 82, "N")], [], [])
    assert tower.summary["mean_speed_ms"] == pytest.approx(8.8)


def test_a_calibration_never_reaches_another_loggers_column(tower, send, correct):
    sent, _ = send(1), send(3, "WS_60m_N")
    calibrate(tower)
    correct(sent, {HEIGHT: "60"})
    assert (tower.summary["channel"], tower.summary["mean_speed_ms"]) == ("speed_60m_n", 8)
    assert left_behind(sent)


@pytest.mark.parametrize("at_once", [False, True])
@pytest.mark.parametrize("remove", [intake.withdraw, lambda sent: sent.delete()], ids=["withdrawn", "deleted"])
def test_a_file_that_went_leaves_no_boom_behind(tower, send, run_jobs, remove, at_once):
    send(1, "Spd80m")
    remove(send(3, "Spd80mS"))
    if not at_once:
        run_jobs()
        assert cups(tower) == [("speed_80m", 80, "")]
    send(5)
    assert (cups(tower), tower.summary["records"]) == ([("speed_80m", 80, "N")], 96)


def test_the_earliest_file_gives_the_height_whenever_it_comes(workspace, send):
    files = [(1, "Spd40mN"), (3, "Spd40.2mN"), (5, "Spd40mN")]
    for order in ((0, 1, 2), (1, 0, 2), (1, 2, 0)):
        tower = Tower.objects.create(workspace=workspace, name="Mast", latitude=0, longitude=0)
        for number in order:
            send(*files[number], to=tower)
        assert (tower.summary["height_m"], tower.summary["records"]) == (40, 144)


def test_giving_the_boom_joins_a_column_that_was_in_doubt_when_it_came(tower, send, upload, correct):
    unplaced = send(1, "Spd80m")
    upload(tower, f"Timestamp,{COLUMN},Spd80mS\n2024-03-05 00:00,8,8.1\n2024-03-05 01:00,9,9.1\n")
    assert len(cups(tower)) == 3
    correct(unplaced, {"position.Spd80m": "N"})
    assert cups(tower) == [("speed_80m_n", 80, "N"), ("speed_80m_s", 80, "S")]
