from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models, transaction
from django.urls import reverse

from measurements.models.flags import hold_keys
from measurements.models.history import note_change
from measurements.models.towers import Entered, Tower
from measurements.store import periods


class CleaningLog(Entered):
    """One import of a list of bad periods. Deleting it takes back all the flags that it added."""

    tower = models.ForeignKey(Tower, models.CASCADE, related_name="cleaning_logs")
    name = models.CharField(max_length=255)
    imported_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")

    class Meta:
        ordering = ["-created_at", "id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("flags", args=[self.tower_id]) + "#logs"

    @transaction.atomic
    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        if not self.lock():
            return 0, {}
        periods.put_by(self.tower, flags := periods.of_flags(self.flags.all()))
        note_change(self.tower, f"took back the {len(flags):,} flags from {self}")
        self.tower.revise()
        return super().delete(*args, **kwargs)

    def restored(self, alone: bool) -> None:
        """Less the flags that a later import has added again."""
        if not alone:
            return
        self.tower.lock()
        others = self.tower.flags.exclude(log=self).exclude(logged_as="")
        doubled, _ = self.flags.filter(logged_as__in=others.values("logged_as")).delete()
        flags = list(self.flags.all())
        if doubled and not flags:
            raise ValidationError("This log has been imported again, so it is not needed.")
        periods.bring_back(self.tower, periods.of_flags(flags))
        hold_keys(self.tower, [flag.channel for flag in flags])
        note_change(self.tower, f"restored the {len(flags):,} flags from {self}")
        self.tower.revise()
