"""The checklist work of a deleted region or area, which stays with the sites that it was done for."""

from typing import Any

from django.contrib.contenttypes.models import ContentType
from django.db import models

from windsite.accounts import roles
from windsite.accounts.models import Scoped, Workspace
from windsite.checklists.models import Checked


class FormerLand(Checked, Scoped):
    """It has the id that the land had, and holds its ticks and files until that is restored. It outlives an erasure."""

    access = roles.PLANNING

    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="+")
    name = models.CharField(max_length=200)
    kind = models.CharField(max_length=10, help_text="`region` or `area`.")

    class Meta:
        verbose_name = "deleted region or area"
        verbose_name_plural = "deleted regions and areas"
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return self.checklist_url

    @property
    def kind_in_words(self) -> str:
        return f"deleted {self.kind}"

    @classmethod
    def succeed(cls, land: Any) -> None:
        former = cls.objects.create(pk=land.pk, workspace_id=land.scope, name=land.name, kind=land._meta.model_name)
        _hand_over(land, former)

    @classmethod
    def give_back(cls, land: Any) -> None:
        if former := cls.objects.filter(pk=land.pk).first():
            _hand_over(former, land)
            former.delete()


def _hand_over(giver: Checked, taker: Checked) -> None:
    for work in (giver.ticks, giver.attachments):
        work.update(subject_type=ContentType.objects.get_for_model(taker))
