import hashlib

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from measurements import readers
from measurements.models import Tower, Upload
from measurements.readers.reading import Question


@pytest.fixture
def post(consultant, tower):
    def send(*texts, name="mast.csv", **more):
        files = [SimpleUploadedFile(name, text.encode() if isinstance(text, str) else text) for text in texts]
        return consultant.api.post("/api/v1/uploads/", {"tower": tower.pk, "file": files, **more}, "multipart")

    return send


@pytest.fixture
def summary(consultant, tower):
    return lambda: consultant.api.get(f"/api/v1/towers/{tower.pk}/analyses/summary/").json()


def test_an_upload_is_queued_and_then_done_with_its_analyses_ready(post, consultant, tower, mast_csv, run_jobs):
    response = post(mast_csv())
    assert (response.status_code, response.json()["status"], response.json()["duplicate"]) == (202, "queued", False)
    run_jobs()
    done = consultant.api.get(response["Location"]).json()
    assert (done["status"], done["progress"], done["error"], done["report"]["rows"]) == ("done", 1, None, 48)
    stored = set(tower.series.get().results.values_list("name", flat=True))
    assert stored >= {"summary", "rose", "duration", "distribution", "monthly", "diurnal"}


def test_a_commit_is_enough_to_start_the_work(post, summary, mast_csv, run_jobs, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        post(mast_csv(mean_ms=8))
    assert summary()["mean_speed_ms"] == pytest.approx(8)


def test_several_files_in_one_request_join_in_one_round_of_analysis(post, summary, tower, mast_csv, run_jobs):
    listed = post(mast_csv(6, "2024-03-03"), mast_csv(10, "2024-03-01"), mast_csv(6, "2024-03-03")).json()
    run_jobs()
    assert [receipt["duplicate"] for receipt in listed["results"]] == [False, False, True]
    assert (summary()["records"], summary()["mean_speed_ms"]) == (96, pytest.approx(8))
    assert tower.series.count() == 1


def test_one_bad_file_among_several_fails_alone(post, summary, mast_csv, run_jobs):
    post(mast_csv(), "A letter, and no table.")
    run_jobs()
    assert sorted(Upload.objects.values_list("status", flat=True)) == ["done", "failed"]
    assert summary()["records"] == 48


def test_the_original_comes_back_byte_for_byte_as_a_download(post, consultant, mast_csv, run_jobs):
    data = b"\xef\xbb\xbf" + mast_csv().replace("\n", "\r\n").encode()
    receipt = post(data, name="mast.html").json()
    run_jobs()
    assert (receipt["sha256"], receipt["size_bytes"]) == (hashlib.sha256(data).hexdigest(), len(data))
    for response in (
        consultant.api.get(f"{receipt['url']}original/"),
        consultant.browser.get(f"/uploads/{receipt['id']}/original/"),
    ):
        assert response.getvalue() == data
        assert response["Content-Type"] == "application/octet-stream"
        assert response["Content-Disposition"] == 'attachment; filename="mast.html"'


def test_the_clock_offset_of_an_upload_moves_its_times(post, summary, mast_csv, run_jobs):
    post(mast_csv(start="2024-03-01"), utc_offset_hours=-6)
    run_jobs()
    assert summary()["provenance"]["start"].startswith("2024-03-01T06:00")


def test_a_file_sent_again_with_another_clock_offset_is_read_by_that(post, summary, mast_csv, run_jobs):
    post(mast_csv(start="2024-03-01"), utc_offset_hours=6)
    run_jobs()
    receipt = post(mast_csv(start="2024-03-01"), utc_offset_hours=-6).json()
    assert (receipt["duplicate"], receipt["utc_offset_hours"]) == (True, -6)
    run_jobs()
    assert (summary()["records"], summary()["provenance"]["start"][:16]) == (48, "2024-03-01T06:00")
    assert post(mast_csv(start="2024-03-01")).json()["utc_offset_hours"] == -6


@pytest.mark.parametrize(
    ("name", "value"),
    [("tower", "7"), ("file", "text"), ("file", []), ("utc_offset_hours", "nan"), ("utc_offset_hours", 15)],
)
def test_a_bad_field_is_named(post, name, value):
    response = post("text", **{name: value})
    assert (response.status_code, list(response.json()), Upload.objects.count()) == (400, [name], 0)


def test_one_file_over_the_limit_refuses_the_whole_request(post, settings):
    settings.MAX_UPLOAD_BYTES = 10
    response = post("short", "longer than the limit")
    assert (response.status_code, list(response.json()), Upload.objects.count()) == (400, ["file"], 0)


def test_a_question_holds_the_file_back_until_it_is_answered(post, consultant, mast_csv, run_jobs, monkeypatch):
    def read(data, name, answers, read=readers.read):
        if answers.get("colour") != "red":
            raise readers.NeedsAnswer(Question("colour", "Which colour?", ["red", "blue"]))
        return read(data, name, {})

    monkeypatch.setattr(readers, "read", read)
    url = post(mast_csv()).json()["url"]
    run_jobs()
    asked = consultant.api.get(url).json()
    assert (asked["status"], asked["questions"][0]["choices"]) == ("needs_input", ["red", "blue"])
    assert consultant.api.post(f"{url}read/", {"answers": {"colour": "red"}}).status_code == 202
    run_jobs()
    done = consultant.api.get(url).json()
    assert (done["status"], done["questions"], done["answers"]) == ("done", [], {"colour": "red"})


@pytest.mark.parametrize(
    "answers",
    [[], {"a": []}, {"a": "\0"}, {"\0": "a"}, {"a": "x" * 301}, {"x" * 2000: "a"}, dict.fromkeys(range(5000), "a")],
)
def test_answers_that_cannot_be_kept_are_refused(post, consultant, answers):
    response = consultant.api.post(f"{post('text').json()['url']}read/", {"answers": answers})
    assert (response.status_code, list(response.json())) == (400, ["answers"])


def test_a_list_loads_its_tower_once_because_a_summary_grows_with_the_files(post, consultant, mast_csv, monkeypatch):
    post(*(mast_csv(start=f"202{year}-06-01") for year in range(4)))
    loaded, load = [], Tower.from_db
    monkeypatch.setattr(Tower, "from_db", lambda *row, **more: loaded.append(row) or load(*row, **more))
    assert (consultant.api.get("/api/v1/uploads/").json()["count"], len(loaded)) == (4, 1)
