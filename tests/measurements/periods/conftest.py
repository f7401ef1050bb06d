from datetime import datetime, timedelta

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from measurements.models import Tower
from measurements.quality.review import review_of
from measurements.store.results import Results


class Mast:
    """A tower with no offset, worked through the API. Each row's speed tells its number, whatever its time."""

    def __init__(self, api, tower, upload, run_jobs):
        self.api, self.tower, self._upload, self._run_jobs = api, tower, upload, run_jobs

    def send(self, first, rows=24, zone="", height=80, spelling="%Y-%m-%d %H:%M", start="2024-03-01", wild=()):
        """Row n is n hours after `start`, on the file's own clock."""
        lines = [f"Timestamp,Speed {height}m (m/s)"]
        for n in range(first, first + rows):
            time = datetime.fromisoformat(start) + timedelta(hours=n)
            lines.append(f"{time:{spelling}}{zone},{-self.speed(n) if n in wild else self.speed(n):.3f}")
        return self._upload(self.tower, "\n".join(lines) + "\n", f"from-{first}.csv")

    @staticmethod
    def speed(n):
        return 6 + n % 3 + n / 1000

    def do(self, method, path, status=None, **body):
        response = getattr(self.api, method)(path if "://" in path else f"/api/v1/{path}", body)
        assert response.status_code == status if status else response.status_code < 300, response.content
        self._run_jobs()
        self.tower.refresh_from_db()
        return response.json() if response.content else None

    def flag(self, start, end, **more):
        return self.do("post", "flags/", tower=self.tower.pk, start=start, end=end, **more)

    def calibrate(self, start, end, slope=2, **more):
        cup = self.tower.instruments.get(key="speed_80m")
        settings = {"logger_slope": 1, "logger_offset": 0, "slope": slope, "offset": 0, "instrument": cup.pk}
        return self.correct("calibration", start=start, end=end, **settings, **more)

    def correct(self, kind, **said):
        return self.do("post", "corrections/", tower=self.tower.pk, kind=kind, **said)

    def set_offset(self, hours):
        self.do("patch", f"towers/{self.tower.pk}/", utc_offset_hours=hours)

    def reread(self, upload, **answers):
        self.do("post", f"uploads/{upload.pk}/read/", answers=answers)
        upload.refresh_from_db()
        assert upload.status == "done", (upload.error, upload.questions)

    def import_log(self, text, **more):
        body = {"tower": self.tower.pk, "file": SimpleUploadedFile("log.csv", text.encode()), **more}
        return self.api.post("/api/v1/flags/import/", body, format="multipart").json()

    def restore(self, row_id, status=200):
        (entry,) = self.do("get", "deleted/", subject=row_id)["results"]
        return self.do("post", f"deleted/{entry['id']}/restore/", status)

    def period(self, row):
        now = self.do("get", row["url"])
        return now["start"], now["end"]

    def history(self):
        return [change.text for change in self.tower.changes.all()]

    def _review(self):
        return review_of(Results(Tower.objects.get(pk=self.tower.pk)).record)

    def flagged(self, key="speed_80m"):
        """The numbers of the rows that cleaning takes."""
        review = self._review()
        values = review.raw.values(key)[review.removed(key)]
        return sorted(round(abs(value) % 1 * 1000) for value in values[np.isfinite(values)])

    def gains(self):
        """By what each row has been multiplied, by its number. Those that are as they were are left out."""
        gains = {}
        for value in self._review().raw.values("speed_80m"):
            (gain, n), *_ = (
                (gain, n)
                for gain in (1, 2, 4, 8)
                if abs(self.speed(n := round(value / gain % 1 * 1000)) - value / gain) < 1e-9
            )
            gains |= {n: gain} if gain != 1 else {}
        return gains


@pytest.fixture
def mast(consultant, upload, run_jobs):
    tower = Tower.objects.create(workspace=consultant.workspace, name="Mast", latitude=42, longitude=-106)
    return Mast(consultant.api, tower, upload, run_jobs)
