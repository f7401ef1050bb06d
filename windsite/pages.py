"""What the pages of every app share: finding a row, and the forms that edit and delete it."""

from contextlib import AbstractContextManager, nullcontext
from typing import Any
from uuid import UUID

from django import forms
from django.conf import settings
from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render

from windsite.accounts import access, current
from windsite.accounts.access import M
from windsite.accounts.current import SignedInRequest
from windsite.accounts.models import Scoped, Workspace
from windsite.date_fields import unambiguous
from windsite.edits.merging import MergingForm
from windsite.edits.turns import turn
from windsite.trash.consequences import consequences_of
from windsite.trash.models import is_final, throw_away


class ScopedForm(MergingForm, forms.ModelForm):
    """Offers only the rows of its instance's workspace, and changes only what its sender changed."""

    # Its row, such as a plan, is there to be edited before anyone has saved it.
    one_of_a_kind = False

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.merges = self.one_of_a_kind or not self.instance._state.adding
        self.fields = {name: unambiguous(field) for name, field in self.fields.items()}
        for field in self.fields.values():
            if isinstance(field, forms.ModelChoiceField) and field.queryset is not None:
                field.queryset = field.queryset.filter(**{field.queryset.model.workspace_path: self.instance.scope})
            elif isinstance(field.widget, forms.Textarea):
                field.widget.attrs["rows"] = 3


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def get(request: SignedInRequest, model: type[M], pk: UUID | str, write: bool = False) -> M:
    """A row that the user may see or change. The browser follows it into its workspace."""
    row = access.fetch(model, request.user, pk, write)
    current.switch(request, row.scope)
    return row


def workspace(request: SignedInRequest, model: type[Scoped], write: bool = False) -> Workspace:
    """The workspace on view. A form names its own, since another tab may have switched meanwhile."""
    if named := request.POST.get("workspace"):
        found = get(request, Workspace, named)
    elif own := current.memberships(request):
        found = own[0].workspace
    else:
        raise PermissionDenied("You belong to no workspace. Ask for an invitation, or found one on your account page.")
    access.require(model, request.user, found.pk, write)
    return found


def rows(request: SignedInRequest, model: type[M]) -> QuerySet[M]:
    return access.scoped(model, request.user).filter(**{model.workspace_path: workspace(request, model).pk})


def editing(request: HttpRequest, row: Scoped) -> AbstractContextManager[None]:
    """Make, check and save the form of a stored row within this, so that nobody else's save comes in between."""
    return turn(row) if request.method == "POST" and not row._state.adding else nullcontext()


def edit(
    request: SignedInRequest,
    form_class: type[ScopedForm],
    row: Any,
    back: str = "",
    then: str = "",
    title: str = "",
    **initial: Any,
) -> HttpResponse:
    """The form for a new or existing row, which leads to `then` or else to the row's page."""
    title = title or (f"New {row._meta.verbose_name}" if row._state.adding else f"Edit {row}")
    context = {"title": title, "back": back or row.get_absolute_url()}
    with editing(request, row):
        form = form_class(posted(request), request.FILES or None, instance=row, initial=initial)
        if form.is_valid():
            try:
                with transaction.atomic():
                    saved = form.save()
                return redirect(then or saved)
            except ValidationError as error:
                form.add_error(None, error.messages)
    return render(request, "form.html", {"form": form, **context})


def delete(request: SignedInRequest, row: Any, then: str, *, back: str = "") -> HttpResponse:
    """The page that lists what goes with a row and what rests on it, and deletes it."""
    kind = row._meta.verbose_name
    if request.method == "POST":
        undo = f" For {settings.UNDO_DAYS} days it can be restored from “Recently deleted”, in the menu."
        said = f"The {kind} “{row}” is deleted.{'' if is_final(row) else undo}"
        try:
            throw_away(row)
        except ValidationError as error:
            messages.error(request, " ".join(error.messages))
        else:
            messages.success(request, said)
            return redirect(then)
    context = {"row": row, "kind": kind, "back": back, **consequences_of(row, request.user)}
    return render(request, "delete.html", context)
