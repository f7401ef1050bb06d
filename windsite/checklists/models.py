from typing import Any

from django.contrib.contenttypes.fields import GenericRelation
from django.db import models
from django.urls import reverse

from windsite.accounts import roles
from windsite.accounts.models import User, Workspace
from windsite.accounts.subjects import OnSubject
from windsite.attachments.models import Attachment
from windsite.checklists.shapes import FAILED, MET, OPEN, STAGES, TITLES, WAIVED, Item
from windsite.trash.models import Recoverable

OWN = "own-"


class Tick(OnSubject):
    """What people said of one item. `by` and `said_at` are those of its state and note."""

    item = models.CharField(max_length=50)
    state = models.CharField(max_length=10, choices=[(s, s) for s in (OPEN, MET, FAILED, WAIVED)], default=OPEN)
    note = models.TextField(blank=True, max_length=2000)
    said_at = models.DateTimeField(null=True)
    owner = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    due = models.DateField(null=True)

    class Meta:
        verbose_name = "checklist entry"
        verbose_name_plural = "checklist entries"
        constraints = [models.UniqueConstraint(fields=["subject_id", "item"], name="one_tick_for_each_item")]

    def __str__(self) -> str:
        own = self.item.startswith(OWN) and OwnItem.objects.filter(pk=self.item.removeprefix(OWN)).first()
        return f"{own or TITLES.get(self.item, self.item)} ({self.state})"

    def get_absolute_url(self) -> str:
        subject: Any = self.subject
        return str(subject.item_url(self.item))

    @property
    def blank(self) -> bool:
        return self.state == OPEN and not (self.note or self.owner_id or self.due)


class Checked(models.Model):
    """A row with a checklist. Its ticks and attachments go with it."""

    ticks = GenericRelation(Tick, "subject_id", "subject_type")
    attachments = GenericRelation(Attachment, "subject_id", "subject_type")

    class Meta:
        abstract = True

    @property
    def checklist_url(self) -> str:
        return reverse(f"{self._meta.model_name}-checklist", args=[self.pk])

    @property
    def kind_in_words(self) -> str:
        return str(self._meta.verbose_name)

    def item_url(self, key: str) -> str:
        return f"{self.checklist_url}?item={key}#item-{key}"


def stage_choices() -> list[tuple[str, str]]:
    return list(STAGES.items())


class OwnItem(Recoverable):
    """An item that a workspace adds to a stage, wherever that stage is used."""

    access = roles.PLANNING

    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="own_items")
    stage = models.CharField(max_length=30, choices=stage_choices)
    title = models.CharField(max_length=200)
    help = models.CharField("explanation", max_length=500, blank=True)

    class Meta:
        verbose_name = "checklist item"
        ordering = ["created_at", "id"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("own-items")

    def companions(self) -> list[models.QuerySet[Any]]:
        return [model.objects.filter(workspace=self.workspace_id, item=self.key) for model in (Tick, Attachment)]

    @property
    def key(self) -> str:
        return f"{OWN}{self.pk}"

    @property
    def as_item(self) -> Item:
        return Item(self.key, self.title, self.help)
