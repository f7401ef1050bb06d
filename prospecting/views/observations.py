from typing import Any
from uuid import UUID

from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from prospecting.calculators import GROUPS
from prospecting.forms.calculators import CalculatorForm, shown_inputs
from prospecting.forms.observations import ObservationForm
from prospecting.models import Observation
from prospecting.models.observations import kinds
from prospecting.views.calculators import outcome
from prospecting.views.sites import opened_from
from windsite import pages
from windsite.accounts.current import SignedInRequest
from windsite.attachments.keeping import attach, described
from windsite.checklists.views import checklist_context

PLACE = ("site", "area", "region", "latitude", "longitude")


@require_safe
def index(request: SignedInRequest) -> HttpResponse:
    rows = pages.rows(request, Observation).prefetch_related("site", "area", "region")
    page = Paginator(rows, 100).get_page(request.GET.get("page"))
    return render(request, "prospecting/observations.html", {"page": page})


def new(request: SignedInRequest) -> HttpResponse:
    workspace = pages.workspace(request, Observation, write=True)
    if (kind := request.GET.get("kind", "")) not in dict(kinds()):
        groups = [(group.title, [each for each in group.calculators if each.evidence]) for group in GROUPS]
        return render(request, "prospecting/observation_kinds.html", {"groups": groups})
    row = Observation(workspace=workspace, kind=kind, observer=request.user.username)
    if "calculate" in request.GET:
        row.inputs = CalculatorForm(row.calculator, request.GET).as_typed
    place = {name: request.GET[name] for name in PLACE if name in request.GET}
    if place.get("latitude") and place.get("longitude"):
        # The map names the land at a point. Saving finds that too, and does not take it for somebody's choice.
        place |= {"area": "", "region": ""}
    return _edit(request, row, opened_from(request, workspace.pk) or reverse("observations"), place)


@require_safe
def detail(request: SignedInRequest, pk: UUID) -> HttpResponse:
    row = pages.get(request, Observation, pk)
    context = {
        "observation": row,
        "calculator": row.calculator,
        "outcome": outcome(row.calculator, row.result),
        "inputs": shown_inputs(row.calculator.inputs, row.inputs),
        "photographs": [described(each) for each in row.attachments.filter(item="")],
    }
    return render(request, "prospecting/observation.html", context | checklist_context(request, row))


def edit(request: SignedInRequest, pk: UUID) -> HttpResponse:
    row = pages.get(request, Observation, pk, write=True)
    return _edit(request, row, row.get_absolute_url(), {})


def delete(request: SignedInRequest, pk: UUID) -> HttpResponse:
    row = pages.get(request, Observation, pk, write=True)
    then = row.site.get_absolute_url() if row.site else reverse("observations")
    return pages.delete(request, row, then)


def _edit(request: SignedInRequest, row: Observation, back: str, initial: dict[str, Any]) -> HttpResponse:
    with pages.editing(request, row):
        inputs = CalculatorForm(row.calculator, pages.posted(request), row.inputs, stored=not row._state.adding)
        form = ObservationForm(pages.posted(request), request.FILES or None, instance=row, initial=initial)
        if all([inputs.is_valid(), form.is_valid()]):
            try:
                with transaction.atomic():
                    row.inputs = inputs.cleaned_data
                    attach(form.save(), form.cleaned_data["photographs"], request.user)
                return redirect(row)
            except ValidationError as error:
                form.add_error(None, error.messages)
    context = {"calculator": row.calculator, "inputs": inputs, "form": form, "back": back}
    return render(request, "prospecting/observation_form.html", context)
