"""A row and all that goes with it, as JSON, and back."""

import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from typing import Any, Self

from django.apps import apps
from django.contrib.contenttypes.models import ContentType
from django.core.exceptions import ValidationError
from django.db import models

from windsite import storage
from windsite.accounts.subjects import OnSubject
from windsite.trash.relations import related_to

BATCH = 500


@dataclass
class Snapshot:
    """`rows` are (model, values), parents first. `links` are (model, id, field, id): what pointed at them."""

    rows: list[Any] = field(default_factory=list)
    links: list[Any] = field(default_factory=list)

    @classmethod
    def loads(cls, text: str) -> Self:
        return cls(**json.loads(text))

    def dumps(self) -> str:
        return json.dumps(asdict(self), default=str)

    def holds(self, pk: str) -> bool:
        return any(values.get("id") == pk for _, values in self.rows)

    def files(self) -> list[storage.Stored]:
        return [file for row in self.rows for file in storage.named_by(_built(*row))]


def take(subject: models.Model) -> tuple[Snapshot, list[models.Model]]:
    found: dict[Any, models.Model] = {}
    links: list[Any] = []
    for reached, link in related_to(subject):
        label = reached.model._meta.label_lower
        if link:
            links.extend((label, pk, link, to) for pk, to in reached.values_list("pk", link))
        else:
            found.update(((label, row.pk), row) for row in reached)
    rows = [(label, _values(row)) for (label, _), row in found.items()]
    return Snapshot(rows, [link for link in links if link[:2] not in found]), list(found.values())


def put_back(snapshot: Snapshot) -> tuple[list[models.Model], dict[str, Snapshot]]:
    """The rows that are back, and what had to be left out, under the id of the row that it lacks.

    A row whose place another has taken meanwhile gives way to that. If it is the first, the database refuses it.
    """
    rows = [(_built(label, values), (label, values)) for label, values in snapshot.rows]
    wanted = [(key.related_model, to) for row, _ in rows for key, to in _references(row)]
    wanted += [_subject(row) for row, _ in rows if isinstance(row, OnSubject)]
    there = _existing(wanted) | {(type(row), row.pk) for row, _ in rows}
    renumbered: dict[Any, int] = {}
    back: list[models.Model] = []
    left: dict[str, Snapshot] = defaultdict(Snapshot)
    for row, written in rows:
        lacking = [(key, to) for key, to in _references(row) if (key.related_model, to) not in there]
        needed = [to for key, to in lacking if not key.null]
        if isinstance(row, OnSubject) and _subject(row) not in there and not _hang_on_successor(row):
            needed.append(row.subject_id)
        if needed:
            there.discard((type(row), row.pk))
            left[str(needed[0])].rows.append(written)
            continue
        vars(row)["lost_links"] = {key.name: to for key, to in lacking}
        for key, to in _references(row):
            if (key, to) in lacking:
                left[str(to)].links.append((row._meta.label_lower, row.pk, key.attname, to))
            setattr(row, key.attname, None if (key, to) in lacking else renumbered.get((key.related_model, to), to))
        if row is not rows[0][0] and _is_replaced(row):
            there.discard((type(row), row.pk))
            continue
        # After a backup has been restored, the database may have given a counted id to another row.
        number = row.pk if isinstance(row._meta.pk, models.AutoField) else None
        row.pk = None if number else row.pk
        row.save_base(raw=True, force_insert=True)
        renumbered[type(row), number] = row.pk
        back.append(row)
    for link in snapshot.links:
        if lacks := _join(*link):
            left[lacks].links.append(link)
    return back, left


def _values(row: models.Model) -> dict[str, Any]:
    """A content type goes by its name, since each database numbers them its own way."""
    return {
        each.attname: getattr(row, each.name).natural_key()
        if each.related_model is ContentType
        else getattr(row, each.attname)
        for each in row._meta.concrete_fields
    }


def _built(label: str, values: dict[str, Any]) -> models.Model:
    """A field that was added since takes its default, and one that was removed is passed over."""
    model = apps.get_model(label)
    known = {
        each.attname: ContentType.objects.get_by_natural_key(*values[each.attname]).pk
        if each.related_model is ContentType
        else each.to_python(values[each.attname])
        for each in model._meta.concrete_fields
        if each.attname in values
    }
    return model(**known)


def _references(row: models.Model) -> Iterator[tuple[Any, Any]]:
    for key in row._meta.concrete_fields:
        if key.is_relation and (to := getattr(row, key.attname)) is not None:
            yield key, to


def _existing(wanted: list[tuple[Any, Any]]) -> set[tuple[Any, Any]]:
    found = set()
    for model in {model for model, _ in wanted}:
        ids = list({pk for other, pk in wanted if other is model})
        for start in range(0, len(ids), BATCH):
            there = model._base_manager.filter(pk__in=ids[start : start + BATCH])
            found |= {(model, pk) for pk in there.values_list("pk", flat=True)}
    return found


def _subject(row: OnSubject) -> tuple[Any, Any]:
    return ContentType.objects.get_for_id(row.subject_type_id).model_class(), row.subject_id


def _hang_on_successor(row: OnSubject) -> bool:
    """A row of another model may have taken over the id of its subject, with all that hung on that."""
    for model in apps.get_models():
        takes_such = any(each.related_model is type(row) for each in model._meta.private_fields)
        if takes_such and model._base_manager.filter(pk=row.subject_id).exists():
            row.subject_type = ContentType.objects.get_for_model(model)
            return True
    return False


def _is_replaced(row: models.Model) -> bool:
    """Such as a site's carried climate, or a pair of a many-to-many field that waited with both its ends."""
    try:
        row.validate_unique(exclude={"id"})
        row.validate_constraints()
    except ValidationError:
        return True
    return False


def _join(label: str, pk: str, name: str, to: str) -> str | None:
    """Points a row at another again, unless it points elsewhere by now. Gives the id of an end that is not there."""
    model = apps.get_model(label)
    key: Any = model._meta.get_field(name)
    for end, rows in ((pk, model._base_manager), (to, key.related_model._base_manager)):
        if not rows.filter(pk=end).exists():
            return str(end)
    model._base_manager.filter(pk=pk, **{name: None}).update(**{name: to})
    return None
