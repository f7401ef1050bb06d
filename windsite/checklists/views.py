"""The pages of every checklist, of the workspace's own items, and of what is to be done."""

from typing import Any
from uuid import UUID

from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import URLPattern, path, reverse
from django.views.decorators.http import require_POST, require_safe

from windsite import pages
from windsite.accounts.current import SignedInRequest
from windsite.accounts.models import Scoped, Workspace
from windsite.checklists.forms import EditOwnItemForm, OwnItemForm, TickForm
from windsite.checklists.models import OwnItem
from windsite.checklists.states import find, stages_of
from windsite.checklists.ticking import possible_owners, tick
from windsite.checklists.to_do import tasks_of
from windsite.edits.scripted import by_script


def checklist_context(request: SignedInRequest, row: Any, ticked: str = "") -> dict[str, Any]:
    """For `checklists/_stages.html`. The current stage is open, or else the first that is not complete."""
    stages, owners = stages_of(row), list(possible_owners(row))
    shown = [s for s in stages if s["current"]] or [s for s in stages if s["settled"] < len(s["items"])][:1]
    shown += [stage for stage in stages if any(item["key"] == ticked for item in stage["items"])]
    return {
        "subject": row,
        "stages": stages,
        "open_stages": [stage["key"] for stage in shown],
        "owners": owners,
        "owner_names": {person.username for person in owners},
        "may_change": request.user in owners,
    }


def routes(model: type[Scoped], segment: str, page: str, part: str = "checklists/_stages.html") -> list[URLPattern]:
    """The checklist's page and its ticks. `part` draws all that a tick can change, each piece with an id."""
    name = str(model._meta.model_name)

    @require_safe
    def show(request: SignedInRequest, pk: UUID) -> HttpResponse:
        row = pages.get(request, model, pk)
        return render(request, page, {name: row, **checklist_context(request, row, request.GET.get("item", ""))})

    @require_POST
    def change(request: SignedInRequest, pk: UUID, item: str) -> HttpResponse:
        row: Any = pages.get(request, model, pk, write=True)
        with pages.editing(request, row):
            section, found = find(row, item)
            form = TickForm(section.item_state(found), request.POST)
            try:
                if form.is_valid():
                    tick(row, item, form.said(), request.user, request.FILES.getlist("file"))
            except ValidationError as error:
                form.add_error(None, error.messages)
        if not (form.errors or by_script(request)):
            return redirect(f"{row.checklist_url}?item={item}#item-{item}")
        context = {name: row, **checklist_context(request, row, item), "ticked": item, "refused": form.errors and form}
        return render(request, part if by_script(request) else page, context, status=422 if form.errors else 200)

    return [
        path(f"{segment}/<uuid:pk>/checklist/", show, name=f"{name}-checklist"),
        path(f"{segment}/<uuid:pk>/checklist/<slug:item>/", change, name=f"{name}-tick"),
    ]


@require_safe
def to_do(request: SignedInRequest) -> HttpResponse:
    mine = "mine" in request.GET
    tasks = tasks_of(request.user, [pages.workspace(request, Workspace).pk], request.user.username if mine else "")
    page = Paginator(tasks, 100).get_page(request.GET.get("page"))
    return render(request, "checklists/to_do.html", {"page": page, "mine": mine})


@require_safe
def own_items(request: SignedInRequest) -> HttpResponse:
    return render(request, "checklists/own_items.html", {"items": pages.rows(request, OwnItem)})


def new_item(request: SignedInRequest) -> HttpResponse:
    item = OwnItem(workspace=pages.workspace(request, OwnItem, write=True))
    return pages.edit(request, OwnItemForm, item, back=reverse("own-items"), stage=request.GET.get("stage"))


def edit_item(request: SignedInRequest, pk: UUID) -> HttpResponse:
    return pages.edit(request, EditOwnItemForm, pages.get(request, OwnItem, pk, write=True))


def delete_item(request: SignedInRequest, pk: UUID) -> HttpResponse:
    return pages.delete(request, pages.get(request, OwnItem, pk, write=True), reverse("own-items"))


urlpatterns = [
    path("to-do/", to_do, name="to-do"),
    path("checklist-items/", own_items, name="own-items"),
    path("checklist-items/new/", new_item, name="own-item-new"),
    path("checklist-items/<uuid:pk>/edit/", edit_item, name="own-item-edit"),
    path("checklist-items/<uuid:pk>/delete/", delete_item, name="own-item-delete"),
]
