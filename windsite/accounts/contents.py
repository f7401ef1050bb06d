"""What a workspace holds, worked out from the relations, and deleting one that holds nobody's work."""

from collections.abc import Iterator
from typing import Any

from django.apps import apps
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet

from windsite.accounts.models import Invitation, Membership, Scoped, Workspace


def _hanging_on(row: Scoped, single: bool | None = None) -> Iterator[QuerySet[Any]]:
    """For each model that refers to it, but for people. `single` picks those of which it has one at most, or many."""
    for model in apps.get_models():
        if issubclass(model, Scoped) and model not in (Membership, Invitation):
            for field in model._meta.concrete_fields:
                if field.related_model is type(row) and single in (None, field.one_to_one):
                    yield model._default_manager.filter(**{field.name: row})


def settings_in(workspace: Workspace) -> list[Scoped]:
    """Such as its plan. They can be changed and not deleted, so they go with the workspace."""
    return [row for rows in _hanging_on(workspace, single=True) for row in rows]


def work_in(workspace: Workspace) -> list[str]:
    """Such as "2 towers". What waits in the trash counts, and so does what hangs on the settings, such as a load."""
    kinds = [
        *_hanging_on(workspace, single=False),
        *(rows for row in settings_in(workspace) for rows in _hanging_on(row)),
    ]
    counts = ((rows.count(), rows.model._meta) for rows in kinds)
    return [f"{n:,} {kind.verbose_name_plural if n > 1 else kind.verbose_name}" for n, kind in counts if n]


@transaction.atomic
def delete_if_empty(workspace: Workspace) -> None:
    # Under the lock no new row can come to refer to it.
    locked = Workspace.objects.select_for_update().filter(pk=workspace.pk).first()
    if locked and (work := work_in(locked)):
        raise ValidationError(f"Only an empty workspace can be deleted. This one holds {', '.join(work)}.")
    Workspace.objects.filter(pk=workspace.pk).delete()
