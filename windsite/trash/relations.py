"""What hangs on a row, and what a row hangs on."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django.contrib.contenttypes.fields import GenericRelation
from django.db import models
from django.db.models.deletion import get_candidate_relations_to_delete

from windsite.accounts.models import Scoped, Workspace
from windsite.accounts.subjects import OnSubject


class Related(NamedTuple):
    """With a `link`, these rows stay and that field of theirs is emptied. With none, they go."""

    rows: models.QuerySet[Any]
    link: str | None = None


def related_to(subject: models.Model) -> Iterator[Related]:
    """The row and all that its deletion reaches, parents first. A row may come more than once."""
    yield from _reached(type(subject)._base_manager.filter(pk=subject.pk))
    for rows in companions_of(subject):
        yield from _reached(rows)


def companions_of(row: models.Model) -> list[models.QuerySet[Any]]:
    """A model says in a method, `companions`, which rows go with it although no key ties them to it."""
    return getattr(row, "companions", list)()


def parent_of(row: models.Model) -> Scoped | None:
    """The row that it cannot be without, other than its workspace."""
    if isinstance(row, OnSubject):
        return row.subject
    keys: Any = (key for key in row._meta.concrete_fields if key.is_relation and not key.null)
    parents = (key for key in keys if issubclass(key.related_model, Scoped) and key.related_model is not Workspace)
    return next((getattr(row, key.name) for key in parents), None)


def name_of(row: models.Model) -> str:
    """With its parent's name, for a list of rows from all over the workspace."""
    name, parent = str(row), str(parent_of(row) or "")
    return name if parent in name else f"{name}, of {parent}"


def _reached(rows: models.QuerySet[Any]) -> Iterator[Related]:
    if not rows.exists():
        return
    yield Related(rows)
    meta = rows.model._meta
    relation: Any
    for relation in get_candidate_relations_to_delete(meta):
        name = relation.field.attname
        pointing = relation.related_model._base_manager.filter(**{f"{name}__in": rows.values("pk")})
        if relation.on_delete is models.CASCADE:
            yield from _reached(pointing)
        else:
            yield Related(pointing, name)
    for relation in (each for each in meta.private_fields if isinstance(each, GenericRelation)):
        hanging = relation.related_model._base_manager.filter(subject_type=relation.get_content_type())
        yield from _reached(hanging.filter(subject_id__in=rows.values("pk")))
