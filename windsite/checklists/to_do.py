"""The unsettled items that have an owner or a date."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any
from uuid import UUID

from django.db.models import Q

from windsite.accounts import access
from windsite.accounts.models import User
from windsite.checklists.models import Tick
from windsite.checklists.shapes import SETTLED
from windsite.checklists.states import SECTIONS, Holder, ItemState, held_by


class Task(ItemState):
    held_by: Holder


def tasks_of(user: User, workspaces: Iterable[UUID], owner: str = "") -> list[Task]:
    """The soonest first, from the checklists that the user may see."""
    ticks = access.among(Tick, workspaces).filter(Q(owner__isnull=False) | Q(due__isnull=False))
    ticks = ticks.exclude(state__in=SETTLED).filter(**{"owner__username": owner} if owner else {})
    keys = defaultdict(set)
    for subject, key in ticks.values_list("subject_id", "item"):
        keys[subject].add(key)
    tasks: list[Any] = []
    for model, sections_of_all in SECTIONS.items():
        rows = access.scoped(model, user).filter(pk__in=ticks.values("subject_id"))
        above = model.workspace_path.rpartition("__")[0]
        held = list(rows.select_related(above) if above else rows)
        for row, sections in zip(held, sections_of_all(held) if held else [], strict=True):
            tasks += [
                {**state, "held_by": held_by(row)}
                for section in sections
                for item in section.items
                if section.holder_of(item) == row and item.key in keys[row.pk]
                if (state := section.item_state(item))["state"] not in SETTLED
            ]
    return sorted(tasks, key=lambda task: (task["due"] or "9999", task["held_by"]["name"]))
