"""A tower's instruments, their corrections, and the log of visits."""

from uuid import UUID

from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from measurements.forms import InstrumentForm
from measurements.instrument_forms import CorrectionForm, DescriptionForm, VisitForm
from measurements.models import Correction, Instrument, Tower, Visit
from measurements.store import descriptions, logger_settings
from measurements.store.results import Results
from measurements.views.dated import edit_dated
from windsite import pages
from windsite.accounts.current import SignedInRequest


def _tab(tower_id: UUID) -> str:
    return reverse("instruments", args=[tower_id])


@require_safe
def index(request: SignedInRequest, pk: UUID) -> HttpResponse:
    tower = pages.get(request, Tower, pk)
    corrections = tower.corrections.select_related("instrument")
    context = {"tower": tower, "corrections": corrections, "kinds": Correction.Kind.choices}
    return render(request, "measurements/instruments.html", context)


def new(request: SignedInRequest, pk: UUID) -> HttpResponse:
    tower = pages.get(request, Tower, pk, write=True)
    return pages.edit(request, InstrumentForm, Instrument(tower=tower), back=_tab(pk))


@require_safe
def detail(request: SignedInRequest, pk: UUID) -> HttpResponse:
    found = pages.get(request, Instrument, pk)
    channels = sorted(Results(found.tower).manifest["channels"].items())
    is_vane = found.quantity == "direction"
    kind = Correction.Kind.VANE_OFFSET if is_vane else Correction.Kind.CALIBRATION
    shared = [row for row in found.tower.corrections.filter(instrument=None) if is_vane or row.kind == row.Kind.CLOCK]
    context = {
        "instrument": found,
        "tower": found.tower,
        "channels": [(key, entry) for key, entry in channels if entry["sensor"] == found.key],
        "corrections": [*found.corrections.all(), *shared],
        "kinds": [(kind.value, kind.label)],
        "stated": logger_settings.stated_for(found),
    }
    return render(request, "measurements/instrument.html", context)


def edit(request: SignedInRequest, pk: UUID) -> HttpResponse:
    return pages.edit(request, InstrumentForm, pages.get(request, Instrument, pk, write=True))


def delete(request: SignedInRequest, pk: UUID) -> HttpResponse:
    found = pages.get(request, Instrument, pk, write=True)
    return pages.delete(request, found, _tab(found.tower_id))


def new_correction(request: SignedInRequest, pk: UUID, kind: str) -> HttpResponse:
    """With an instrument's key in the query, it offers what the files say of that one."""
    tower = pages.get(request, Tower, pk, write=True)
    if kind not in Correction.Kind.values:
        raise Http404("There is no such kind of correction.")
    offered: dict[str, object] = {}
    if found := next((i for i in tower.instruments.all() if i.key == request.GET.get("instrument")), None):
        stated = logger_settings.stated_for(found)
        offered = {"instrument": found, "serial_number": found.serial_number, **stated}
        offered["logger_offset_deg"] = stated.get("logger_offset")
    title = f"New {Correction.Kind(kind).label.lower()}"
    return edit_dated(request, CorrectionForm, Correction(tower=tower, kind=kind), title=title, **offered)


def edit_correction(request: SignedInRequest, pk: UUID) -> HttpResponse:
    row = pages.get(request, Correction, pk, write=True)
    return edit_dated(request, CorrectionForm, row, title=f"Edit the {row.get_kind_display().lower()}")


def delete_correction(request: SignedInRequest, pk: UUID) -> HttpResponse:
    row = pages.get(request, Correction, pk, write=True)
    return pages.delete(request, row, row.get_absolute_url())


def new_visit(request: SignedInRequest, pk: UUID) -> HttpResponse:
    return pages.edit(request, VisitForm, Visit(tower=pages.get(request, Tower, pk, write=True)))


def edit_visit(request: SignedInRequest, pk: UUID) -> HttpResponse:
    return pages.edit(request, VisitForm, pages.get(request, Visit, pk, write=True))


def delete_visit(request: SignedInRequest, pk: UUID) -> HttpResponse:
    row = pages.get(request, Visit, pk, write=True)
    return pages.delete(request, row, row.get_absolute_url())


def import_description(request: SignedInRequest, pk: UUID) -> HttpResponse:
    tower = pages.get(request, Tower, pk, write=True)
    form = DescriptionForm(pages.posted(request), request.FILES or None)
    if form.is_valid():
        try:
            done = descriptions.import_description(tower, **form.cleaned_data)
        except ValidationError as error:
            form.add_error(None, error)
        else:
            return render(request, "measurements/described.html", {"tower": tower, "done": done})
    return render(request, "form.html", {"form": form, "title": "Import an IEA Task 43 file", "back": _tab(pk)})
