"""What a workspace holds, worked out from the relations, and deleting one that holds nobody's work."""

from collections.abc import Iterator
from typing import Any

from django.apps import apps
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet

from windsite import storage
from windsite.accounts.models import Invitation, Membership, Scoped, Workspace


def _rows(workspace: Workspace, single: bool) -> Iterator[QuerySet[Any]]:
    """For each model that hangs on a workspace, but for its people. `single` are those of which it has one at most."""
    for model in apps.get_models():
        if issubclass(model, Scoped) and model not in (Membership, Invitation):
            for field in model._meta.concrete_fields:
                if field.related_model is Workspace and field.one_to_one == single:
                    yield model._default_manager.filter(**{field.name: workspace})


def settings_in(workspace: Workspace) -> list[Scoped]:
    """Such as its plan. They can be changed and not deleted, so they go with the workspace."""
    return [row for rows in _rows(workspace, single=True) for row in rows]


def work_in(workspace: Workspace) -> list[str]:
    """Such as "2 towers". What waits in the trash counts."""
    counts = ((rows.count(), rows.model._meta) for rows in _rows(workspace, single=False))
    work = [
        f"{count:,} {kind.verbose_name_plural if count > 1 else kind.verbose_name}" for count, kind in counts if count
    ]
    return work + [f"a file under {row}" for row in settings_in(workspace) if any(storage.named_by(row))]


@transaction.atomic
def delete_if_empty(workspace: Workspace) -> None:
    # Under the lock no new row can come to refer to it.
    locked = Workspace.objects.select_for_update().filter(pk=workspace.pk).first()
    if locked and (work := work_in(locked)):
        raise ValidationError(f"Only an empty workspace can be deleted. This one holds {', '.join(work)}.")
    Workspace.objects.filter(pk=workspace.pk).delete()
