from uuid import UUID

from django.conf import settings
from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from measurements.catalog import TOPICS
from measurements.forms import TowerForm
from measurements.models import Tower, Upload
from measurements.store.results import Results, health_of, summary_of
from measurements.views.analyses import topic_context
from measurements.views.uploads import TROUBLED, panel_context
from windsite import pages
from windsite.accounts.current import SignedInRequest


@require_safe
def index(request: SignedInRequest) -> HttpResponse:
    page = Paginator(pages.rows(request, Tower), 100).get_page(request.GET.get("page"))
    unread = Upload.objects.filter(tower__in=list(page), status__in=TROUBLED)
    context = {
        "page": page,
        "rows": [(tower, summary_of(tower)) for tower in page],
        "ailing": {tower.pk for tower in page if (health := health_of(tower)) and not health["healthy"]},
        "troubled": set(unread.values_list("tower", flat=True)),
    }
    return render(request, "measurements/towers.html", context)


def new(request: SignedInRequest) -> HttpResponse:
    tower = Tower(workspace=pages.workspace(request, Tower, write=True))
    return pages.edit(request, TowerForm, tower, back=reverse("towers"))


@require_safe
def detail(request: SignedInRequest, pk: UUID) -> HttpResponse:
    tower = pages.get(request, Tower, pk)
    panel = panel_context(tower)
    shown = topic_context(request, Results(tower), TOPICS["climate"])
    lead = {"summary": shown.get("cards", {}).pop("summary", None), "health": health_of(tower)}
    context = {**panel, **shown, **lead, "max_upload_bytes": settings.MAX_UPLOAD_BYTES}
    return render(request, "measurements/tower.html", context)


@require_safe
def topic(request: SignedInRequest, pk: UUID, key: str) -> HttpResponse:
    tower = pages.get(request, Tower, pk)
    if key not in TOPICS:
        raise Http404("A tower has no such page.")
    context = {"tower": tower, "topic": TOPICS[key], **topic_context(request, Results(tower), TOPICS[key])}
    return render(request, "measurements/topic.html", context)


def edit(request: SignedInRequest, pk: UUID) -> HttpResponse:
    return pages.edit(request, TowerForm, pages.get(request, Tower, pk, write=True))


def delete(request: SignedInRequest, pk: UUID) -> HttpResponse:
    tower = pages.get(request, Tower, pk, write=True)
    return pages.delete(request, tower, reverse("towers"))
