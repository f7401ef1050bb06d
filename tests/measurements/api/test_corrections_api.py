import pytest

from measurements.models import Instrument, Tower
from measurements.quality.review import review_of
from measurements.store.instruments import Roster
from measurements.store.results import Results

FILE = "Timestamp,Spd80m,Spd80mMax,Spd80mStd,Dir78m,Dir78mStd\n" + "".join(
    f"2024-03-01 {time},8,12,1,355,7\n" for time in ("12:20", "12:30", "14:00", "14:10")
)
RECALIBRATION = {"kind": "calibration", "logger_slope": 0.765, "logger_offset": 0.35, "slope": 0.78, "offset": 0.3}
VANE = {"kind": "vane-offset", "logger_offset_deg": 10, "offset_deg": 25}


@pytest.fixture
def sent(tower, upload):
    tower.utc_offset_hours = 1
    tower.save()
    return upload(tower, FILE)


@pytest.fixture
def add(consultant, tower, sent):
    def post(on=None, **body):
        instrument = {"instrument": tower.instruments.get(quantity=on).pk} if on else {}
        return consultant.api.post("/api/v1/corrections/", {"tower": tower.pk, **instrument, **body})

    return post


@pytest.fixture
def summary(consultant, tower):
    return lambda **query: consultant.api.get(
        f"/api/v1/towers/{tower.pk}/analyses/summary/", {"cleaned": False, **query}
    ).json()


def first_values(tower, *keys):
    tower.refresh_from_db()
    return [review_of(Results(tower).record).raw.values(key)[0] for key in keys]


def test_a_recalibration_reaches_all_of_the_sensors_columns(add, summary, tower):
    assert add("speed", **RECALIBRATION).status_code == 201
    assert summary()["mean_speed_ms"] == pytest.approx(8.1)
    assert summary()["provenance"]["channels"][0]["corrections"] == ["slope and offset 0.765, 0.35 → 0.78, 0.3"]
    assert first_values(tower, "speed_80m_max", "speed_80m_sd") == pytest.approx([12.178, 1.0196], abs=5e-4)


def test_a_vane_is_turned_only_by_what_the_logger_left_out(add, tower):
    add("direction", **VANE)
    assert first_values(tower, "direction_78m", "direction_78m_sd") == [10, 7]


def test_a_fast_clock_is_put_right_in_its_period_only(add, summary):
    add(kind="clock", fast_s=1200, end="2024-03-01T13:00")
    period = summary()["provenance"]
    assert (period["start"], period["end"]) == ("2024-03-01T11:00:00Z", "2024-03-01T13:20:00Z")


def test_the_upload_and_the_uncorrected_results_stay_as_they_were(add, summary, sent, consultant, run_jobs):
    before = summary(corrected=False)
    made = [add("speed", **RECALIBRATION), add("direction", **VANE), add(kind="clock", fast_s=1200)]
    run_jobs()
    assert summary(corrected=False) == before != summary()
    assert consultant.api.get(f"/api/v1/uploads/{sent.pk}/original/").getvalue() == FILE.encode()
    for response in made:
        consultant.api.delete(response.json()["url"])
    assert summary() == before


@pytest.mark.parametrize(
    ("on", "body", "field"),
    [
        ("speed", RECALIBRATION | {"slope": 0}, "slope"),
        ("speed", RECALIBRATION | {"logger_slope": 0}, "logger_slope"),
        ("speed", RECALIBRATION | {"slope": -1}, "slope"),
        ("speed", RECALIBRATION | {"offset": None}, "offset"),
        ("speed", VANE, "instrument"),
        (None, VANE, "instrument"),
        ("speed", {"kind": "clock", "fast_s": 5}, "instrument"),
        (None, {"kind": "clock", "fast_s": 0, "fast_at_end_s": 60}, "fast_at_end_s"),
    ],
)
def test_a_senseless_correction_is_refused_by_its_field(add, on, body, field):
    response = add(on, **body)
    assert (response.status_code, list(response.json())) == (400, [field])


def test_periods_of_one_kind_may_meet_but_not_overlap(add):
    assert add("speed", **RECALIBRATION, end="2024-03-02T00:00").status_code == 201
    assert "overlaps" in add("speed", **RECALIBRATION, start="2024-03-01T23:59").json()["start"][0]
    assert add("speed", **RECALIBRATION, start="2024-03-02T00:00").status_code == 201


def test_a_vane_cannot_take_the_declination_twice(add):
    assert [add(on, kind="declination", declination_deg=3).status_code for on in (None, "direction")] == [201, 400]


def test_an_instrument_of_another_tower_is_refused(add, workspace):
    other = Instrument.objects.create(tower=Tower.objects.create(workspace=workspace, latitude=0, longitude=0))
    assert list(add(instrument=other.pk, **RECALIBRATION).json()) == ["instrument"]


def test_every_change_is_in_the_history(add, consultant, tower):
    visit = consultant.api.post("/api/v1/visits/", {"tower": tower.pk, "date": "2024-03-01", "work": "New cup"})
    for made, change in ((add("speed", **RECALIBRATION), {"slope": 0.79}), (visit, {"work": "New vane"})):
        consultant.api.patch(made.json()["url"], change)
        consultant.api.delete(made.json()["url"])
    verbs = [change.text.split()[0] for change in tower.changes.filter(user=consultant.user).order_by("created_at")]
    assert verbs == ["logged", "added", "changed", "deleted", "changed", "deleted"]


def test_a_booms_direction_goes_before_its_letter_and_revises_the_tower(consultant, tower, upload):
    upload(tower, FILE.replace("Spd80m", "Spd80mN"))
    before = tower.revision
    consultant.api.patch(f"/api/v1/instruments/{tower.instruments.get(position='N').pk}/", {"boom_direction_deg": 352})
    tower.refresh_from_db()
    assert (tower.revision, Results(tower).record.setup.boom_deg["speed_80m_n"]) == (before + 1, 352)
    assert "boom direction (°) none → 352" in tower.changes.first().text


def test_a_files_details_describe_its_instrument_and_are_offered_in_the_form(sent, tower, consultant):
    details = {"model": "Class 1 Anem", "boom_deg": 200, "logger_slope": 2, "logger_offset": 1}
    sent.reading["report"]["channels"][0] |= {"details": details, "unit": "mph"}
    type(sent).objects.update(reading=sent.reading)
    roster = Roster(tower, [], set())
    roster.place([sent.reading])
    cup = roster.instruments["speed_80m"]
    assert (cup.sensor_type, cup.boom_direction_deg) == ("anemometer", 200)
    form = consultant.browser.get(f"/towers/{tower.pk}/corrections/calibration/new/?instrument=speed_80m").context[
        "form"
    ]
    assert (form["logger_slope"].value(), form["logger_offset"].value()) == ("0.89408", "0.44704")


def test_a_calibration_from_the_form_shows_on_the_pages(sent, tower, consultant, run_jobs):
    cup, path = tower.instruments.get(quantity="speed"), f"/towers/{tower.pk}/corrections/calibration/new/"
    body = {**RECALIBRATION, "instrument": cup.pk, "start": "2024-03-01 12:00"}
    assert "cannot be zero" in consultant.browser.post(path, body | {"slope": 0}).text
    assert "0.765 → 0.78" in consultant.browser.post(path, body, follow=True).text
    assert tower.corrections.get().start.hour == 11
    assert "0.765 → 0.78" in consultant.browser.get(cup.get_absolute_url()).text
    page = consultant.browser.get(tower.get_absolute_url(), {"cleaned": "false"}).text
    assert "1 correction</a>" in page
    assert "Spd80m is corrected" in page
