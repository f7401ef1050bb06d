"""Whoever may see or delete a kind of row may see or restore a deleted one. Only an owner erases it before its time."""

from functools import reduce
from operator import or_
from typing import Any

from django.apps import apps
from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet

from windsite.accounts import access
from windsite.accounts.models import Scoped, User
from windsite.accounts.roles import Role
from windsite.trash.models import Deleted


def visible(user: User) -> QuerySet[Deleted]:
    guards = [model for model in apps.get_models() if issubclass(model, Scoped)]

    def of_role(role: Role) -> Q:
        workspaces = user.memberships.filter(role=role).values("workspace")
        return Q(workspace__in=workspaces, guard__in=[m._meta.label_lower for m in guards if role in m.access.read])

    return Deleted.objects.filter(reduce(or_, map(of_role, Role)))


def fetch(user: User, pk: Any, write: bool = False) -> Deleted:
    row = access.find(Deleted, user, pk)
    access.require(apps.get_model(row.guard), user, row.scope, write)
    return row


def fetch_to_erase(user: User, pk: Any) -> Deleted:
    row = fetch(user, pk)
    if not user.memberships.filter(workspace=row.scope, role=Role.OWNER).exists():
        raise PermissionDenied("Only an owner can erase this before its time is up.")
    return row
