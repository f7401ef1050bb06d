"""The unsettled items that have an owner or a date."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any
from uuid import UUID

from django.db.models import Q

from windsite.accounts import access
from windsite.accounts.models import Membership, Scoped, User
from windsite.checklists.models import Tick
from windsite.checklists.shapes import SETTLED
from windsite.checklists.states import SECTIONS, Holder, ItemState, Section, held_by

# The rows of each kind that nobody works on any more. Their ticks stay, and are listed again if they are taken up.
GIVEN_UP: dict[type[Scoped], Q] = {}


class Task(ItemState):
    """`owner` is null too where that person has left the workspace, or has a role that may not work on the item."""

    held_by: Holder


def tasks_of(user: User, workspaces: Iterable[UUID], owner: str = "") -> list[Task]:
    """The soonest first, from the checklists that the user may see."""
    ticks = access.among(Tick, workspaces).filter(Q(owner__isnull=False) | Q(due__isnull=False))
    ticks = ticks.exclude(state__in=SETTLED).filter(**{"owner__username": owner} if owner else {})
    members = access.among(Membership, workspaces).values_list("workspace", "user__username", "role")
    roles = {(workspace, name): role for workspace, name, role in members}
    keys = defaultdict(set)
    for subject, key in ticks.values_list("subject_id", "item"):
        keys[subject].add(key)
    tasks: list[Any] = []
    for model, sections_of_all in SECTIONS.items():
        rows = access.scoped(model, user).filter(pk__in=ticks.values("subject_id"))
        rows = rows.exclude(GIVEN_UP.get(model, Q()))
        above = model.workspace_path.rpartition("__")[0]
        held = list(rows.select_related(above) if above else rows)
        for row, sections in zip(held, sections_of_all(held) if held else [], strict=True):
            for state in _unsettled(row, sections, keys[row.pk]):
                able = roles.get((row.scope, state["owner"] or ""), "") in model.access.write
                if able or not owner:
                    tasks.append({**state, "owner": state["owner"] if able else None, "held_by": held_by(row)})
    return sorted(tasks, key=lambda task: (task["due"] or "9999", task["held_by"]["name"]))


def _unsettled(row: Scoped, sections: list[Section], keys: set[str]) -> list[ItemState]:
    return [
        state
        for section in sections
        for item in section.items
        if section.holder_of(item) == row and item.key in keys
        if (state := section.item_state(item))["state"] not in SETTLED
    ]
