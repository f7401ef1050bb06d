import re
from collections.abc import Iterator
from typing import Any, TypedDict
from uuid import UUID

from django.conf import settings
from django.db import models, transaction
from django.urls import reverse

from measurements.models.towers import Tower
from measurements.store import periods
from windsite import storage
from windsite.accounts import roles
from windsite.jobs.models import Status
from windsite.jobs.runner import enqueue
from windsite.trash.models import Recoverable

READ_UPLOAD = "read-upload"
BUSY = (Status.QUEUED, Status.RUNNING)
# Read, and waiting to join the record. The status lets an index find them.
ARRIVED = models.Q(status=Status.RUNNING, next_reading__isnull=False)


class Lesson(TypedDict):
    """A person's changes to a file's answers. They are passed on only once the file can be read with them."""

    changes: dict[str, str]
    for_all: bool


def clock_hours(answers: dict[str, str]) -> float | None:
    """None for a clock that is not given, or given as a zone."""
    return float(text) if re.fullmatch(r"[-+]?[0-9]{1,2}(\.[0-9]+)?", text := answers.get("clock", "")) else None


class Upload(Recoverable):
    """A file, kept byte for byte, and how it was read.

    `reading` is the part that it has in the tower's record. A new reading waits in `next_reading` until the record is
    published with it, so a failure on the way changes nothing. Both are a `store.readings.StoredReading`.
    """

    access = roles.MEASUREMENTS
    workspace_path = "tower__workspace_id"

    tower = models.ForeignKey(Tower, models.CASCADE, related_name="uploads")
    uploaded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    name = models.CharField(max_length=255)
    sha256 = models.CharField(max_length=64)
    size_bytes = models.PositiveBigIntegerField()
    path = models.CharField(max_length=200)
    answers = models.JSONField(default=dict)
    # The keys of those answers that came from the tower's memory.
    recalled = models.JSONField(default=list)
    lesson = models.JSONField(null=True)

    status = models.CharField(max_length=20, choices=Status, default=Status.QUEUED)
    # Counts the requests to read it, so that a worker on an earlier one writes nothing.
    revision = models.PositiveIntegerField(default=0)
    error = models.TextField(blank=True)
    questions = models.JSONField(default=list)
    preview = models.JSONField(null=True)
    layout = models.CharField(max_length=64, blank=True)
    reading = models.JSONField(null=True)
    # The answers behind `reading`.
    read_with = models.JSONField(default=dict)
    next_reading = models.JSONField(null=True)

    class Meta:
        ordering = ["-created_at", "id"]
        constraints = [models.UniqueConstraint(fields=["tower", "sha256"], name="one_upload_per_file")]
        indexes = [
            models.Index(fields=["tower", "status"], name="uploads_by_status"),
            models.Index(fields=["tower", "created_at"], name="uploads_by_time"),
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("upload", args=[self.pk])

    @transaction.atomic
    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        self.tower.revise()
        with periods.leaving(Upload.objects.filter(pk=self.pk).first() or self):
            return super().delete(*args, **kwargs)

    @property
    def full_name(self) -> str:
        return f"{self.name}, of {self.tower}"

    @property
    def part_of(self) -> UUID:
        return self.tower_id

    def stored_files(self) -> Iterator[storage.Stored]:
        yield storage.Stored(self.path, self.sha256)
        yield from storage.checked(*(reading["path"] for reading in (self.reading, self.next_reading) if reading))

    def discard_files(self) -> None:
        storage.discard(self.path)

    def restored(self, alone: bool) -> None:
        """Without it the tower went on, and may have tidied its reading away. So it is read again, as it last was."""
        if alone and self.status != Status.CANCELLED:
            self.tower.lock()
            if self.reading and not self.busy:
                self.answers, self.lesson = self.read_with, None
            periods.remember(self)
            self.reading, self.read_with = None, {}
            self.start_over(Status.QUEUED)
        if self.busy:
            enqueue(READ_UPLOAD, self.pk)

    def lock(self) -> None:
        """The tower first, as a worker does."""
        self.tower.lock()
        self.refresh_from_db(from_queryset=Upload.objects.select_for_update())

    def start_over(self, status: Status) -> None:
        """Saves a locked upload so that work on it which is under way comes to nothing."""
        self.status, self.revision = status, self.revision + 1
        self.next_reading, self.error, self.questions = None, "", []
        self.save()

    def alike(self, *layouts: str) -> "models.QuerySet[Upload]":
        """The tower's other files with this layout or one of those, unless they are withdrawn."""
        same = Upload.objects.filter(tower=self.tower_id, layout__in={self.layout, *layouts} - {""})
        return same.exclude(pk=self.pk).exclude(status=Status.CANCELLED)

    @property
    def utc_offset_hours(self) -> float | None:
        """Of the clock that a person gave for the reading in the record."""
        return clock_hours(self.read_with)

    @property
    def busy(self) -> bool:
        return self.status in BUSY

    @property
    def step(self) -> str:
        """The status in a person's words."""
        if self.status == Status.RUNNING:
            return "Analysing" if self.next_reading else "Reading"
        if self.status == Status.FAILED and self.reading:
            return "Correction failed"
        words: dict[str, str] = {
            Status.QUEUED: "Waiting",
            Status.NEEDS_INPUT: "Needs an answer",
            Status.CANCELLED: "Withdrawn",
        }
        return words.get(self.status, self.get_status_display())

    @property
    def progress(self) -> float:
        return {"Waiting": 0.1, "Reading": 0.35, "Analysing": 0.75}.get(self.step, 1.0)
