"""Regions and their resource areas."""

from uuid import UUID

from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from prospecting.forms.places import AreaForm, RegionForm
from prospecting.models import Area, Region
from prospecting.views.sites import table_context
from windsite import pages
from windsite.accounts.current import SignedInRequest


@require_safe
def index(request: SignedInRequest) -> HttpResponse:
    regions = pages.rows(request, Region).annotate(site_count=Count("sites")).order_by("name")
    return render(request, "prospecting/regions.html", {"regions": regions.prefetch_related("areas")})


def new(request: SignedInRequest) -> HttpResponse:
    region = Region(workspace=pages.workspace(request, Region, write=True))
    return pages.edit(request, RegionForm, region, back=reverse("regions"))


@require_safe
def detail(request: SignedInRequest, pk: UUID) -> HttpResponse:
    region = pages.get(request, Region, pk)
    areas = region.areas.annotate(site_count=Count("sites")).order_by("name")
    context = {"land": region, "region": region, "areas": areas, **table_context(request, region.sites.all())}
    return render(request, "prospecting/region.html", context)


def edit(request: SignedInRequest, pk: UUID) -> HttpResponse:
    return pages.edit(request, RegionForm, pages.get(request, Region, pk, write=True))


def delete(request: SignedInRequest, pk: UUID) -> HttpResponse:
    region = pages.get(request, Region, pk, write=True)
    return pages.delete(request, region, reverse("regions"))


def new_area(request: SignedInRequest, pk: UUID) -> HttpResponse:
    region = pages.get(request, Region, pk, write=True)
    return pages.edit(request, AreaForm, Area(region=region), back=region.get_absolute_url())


@require_safe
def area(request: SignedInRequest, pk: UUID) -> HttpResponse:
    found = pages.get(request, Area, pk)
    return render(
        request, "prospecting/area.html", {"land": found, "area": found, **table_context(request, found.sites.all())}
    )


def edit_area(request: SignedInRequest, pk: UUID) -> HttpResponse:
    return pages.edit(request, AreaForm, pages.get(request, Area, pk, write=True))


def delete_area(request: SignedInRequest, pk: UUID) -> HttpResponse:
    found = pages.get(request, Area, pk, write=True)
    return pages.delete(request, found, found.region.get_absolute_url())
