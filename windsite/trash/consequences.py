"""What a deletion would take with it, and what it would leave changed."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import Any, TypedDict
from uuid import UUID

from django.conf import settings
from django.contrib.contenttypes.models import ContentType
from django.db.models import prefetch_related_objects

from windsite.accounts.access import among
from windsite.accounts.models import Scoped, User
from windsite.accounts.roles import Role
from windsite.accounts.subjects import OnSubject
from windsite.trash.models import is_final
from windsite.trash.relations import name_of, related_to
from windsite.trash.reliance import Ids, resting_on

MOST_NAMED = 20


class AffectedRow(TypedDict):
    """`link` is the path of its page."""

    id: str
    name: str
    link: str


class AffectedKind(TypedDict):
    """`named` are the first 20 of those that your role may see. `title` is the kind in words that suit the count."""

    kind: str
    title: str
    count: int
    named: list[AffectedRow]


class Consequences(TypedDict):
    """`goes` is deleted with the row. `rests` stays, but its figures rest on the row. `stays` only loses its tie to it.

    `undo_days` is null for a deletion that is final.
    """

    goes: list[AffectedKind]
    rests: list[AffectedKind]
    stays: list[AffectedKind]
    undo_days: int | None


def consequences_of(row: Scoped, user: User) -> Consequences:
    """A model whose `delete` saves some rows from the cascade says which in a method, `survivors`."""
    goes: Ids = defaultdict(set)
    stays: Ids = defaultdict(set)
    for rows, link in related_to(row):
        if issubclass(rows.model, Scoped):
            (stays if link else goes)[rows.model].update(rows.order_by().values_list("pk", flat=True))
    for rows in getattr(row, "survivors", list)():
        stays[rows.model] |= (ids := set(rows.values_list("pk", flat=True)))
        goes[rows.model] -= ids
    rests = resting_on(row.scope, goes)
    role = user.memberships.get(workspace=row.scope).role

    def listed(these: Ids, *but: Ids) -> list[AffectedKind]:
        left = {model: ids.difference([row.pk], *(b.get(model, ()) for b in but)) for model, ids in these.items()}
        return [_kind(model, ids, row.scope, role) for model, ids in left.items() if ids]

    return {
        "goes": listed(goes),
        "rests": listed(rests, goes),
        "stays": listed(stays, goes, rests),
        "undo_days": None if is_final(row) else settings.UNDO_DAYS,
    }


def _kind(model: type[Scoped], ids: set[UUID], workspace: UUID, role: str) -> AffectedKind:
    """Rows with no page, such as the lines of a history, are only counted."""
    first = (
        list(islice(_visible(model, ids, workspace, role), MOST_NAMED)) if hasattr(model, "get_absolute_url") else []
    )
    rows: list[Any] = sorted(model._default_manager.filter(pk__in=first), key=lambda row: first.index(row.pk))
    parents = [key.name for key in model._meta.concrete_fields if key.is_relation]
    prefetch_related_objects(rows, *(["subject"] if issubclass(model, OnSubject) else parents))
    # What a row hangs on may have been deleted a moment ago.
    rows = [row for row in rows if not isinstance(row, OnSubject) or row.subject]
    meta = model._meta
    return {
        "kind": str(meta.verbose_name),
        "title": str(meta.verbose_name if len(ids) == 1 else meta.verbose_name_plural),
        "count": len(ids),
        "named": [{"id": str(row.pk), "name": name_of(row), "link": row.get_absolute_url()} for row in rows],
    }


def _visible(model: type[Scoped], ids: set[UUID], workspace: UUID, role: str) -> Iterator[UUID]:
    """A tick or an attachment is seen by whoever sees the row that it hangs on."""
    rows: Any = among(model, [workspace], pk=ids)
    if issubclass(model, OnSubject):
        for pk, kind in rows.order_by("created_at", "id").values_list("pk", "subject_type"):
            subject: Any = ContentType.objects.get_for_id(kind).model_class()
            if pk in ids and Role(role) in subject.access.read:
                yield pk
    elif Role(role) in model.access.read:
        yield from (pk for pk in rows.values_list("pk", flat=True) if pk in ids)
