from collections.abc import Iterator
from typing import Any

from django.db import models
from django.db.models.signals import post_delete
from django.dispatch import receiver
from django.urls import reverse

from windsite import storage
from windsite.accounts.subjects import OnSubject
from windsite.trash.models import Recoverable, added_again


class Attachment(OnSubject, Recoverable):  # type: ignore[misc]
    item = models.CharField(max_length=50, blank=True, help_text="The key of its checklist item, if it has one.")
    name = models.CharField(max_length=255)
    size_bytes = models.PositiveBigIntegerField()
    sha256 = models.CharField(max_length=64)
    has_preview = models.BooleanField(default=False)

    class Meta:
        ordering = ["created_at", "id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("api:attachment-file", args=[self.pk])

    @property
    def shown_at(self) -> str:
        """The page that lists it."""
        subject: Any = self.subject
        return subject.item_url(self.item) if self.item else subject.get_absolute_url()

    def restored(self, alone: bool) -> None:
        same = Attachment.objects.filter(subject_id=self.subject_id, item=self.item, sha256=self.sha256)
        if alone and same.count() > 1:
            raise added_again("file")

    @property
    def path(self) -> str:
        return f"attachments/{self.pk}"

    @property
    def preview_path(self) -> str:
        return f"{self.path}.preview.jpg"

    def stored_files(self) -> Iterator[storage.Stored]:
        yield storage.Stored(self.path, self.sha256)
        if self.has_preview:
            yield storage.Stored(self.preview_path, "")


@receiver(post_delete, sender=Attachment)
def _delete_files(instance: Attachment, **_: Any) -> None:
    """A signal, because most go with their subject, and then `delete` is not called."""
    storage.discard(instance.path, instance.preview_path)
