"""Beaufort diaries and wind-run readings, typed in."""

from datetime import date, timedelta
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_safe

from measurements.analysis.beaufort import FORCES
from measurements.entry_forms import DIARY_HOURS, DiaryForm, WindRunForm
from measurements.models import Tower
from measurements.store import entries
from windsite import dates, pages
from windsite.accounts.current import SignedInRequest

WEEK = timedelta(days=7)


def diary(request: SignedInRequest, pk: UUID) -> HttpResponse:
    tower = pages.get(request, Tower, pk, write=True)
    if not (monday := _monday(request)):
        return redirect(request.path)
    name = entries.diary_file(monday)
    with pages.editing(request, tower):
        form = DiaryForm(pages.posted(request), monday, entries.load(tower, name))
        if form.is_valid():
            entries.save(tower, name, form.rows(), request.user)
            messages.success(request, f"The week of {monday.day} {monday:%B %Y} is saved.")
            return redirect(tower)
    weeks = {"monday": monday, "before": monday - WEEK, "after": monday + WEEK}
    return render(request, "measurements/diary.html", {"tower": tower, "form": form, "forces": FORCES, **weeks})


@require_safe
def diary_sheet(request: SignedInRequest, pk: UUID) -> HttpResponse:
    tower = pages.get(request, Tower, pk)
    if not (monday := _monday(request)):
        return redirect(request.path)
    days = [monday + timedelta(days) for days in range(7)]
    context = {"tower": tower, "days": days, "hours": DIARY_HOURS, "forces": FORCES}
    return render(request, "measurements/diary_sheet.html", context)


def wind_run(request: SignedInRequest, pk: UUID) -> HttpResponse:
    tower = pages.get(request, Tower, pk, write=True)
    with pages.editing(request, tower):
        form = WindRunForm(pages.posted(request), entries.load(tower, entries.WIND_RUN_FILE))
        if form.is_valid():
            entries.save(tower, entries.WIND_RUN_FILE, form.rows(), request.user)
            messages.success(request, "The readings are saved.")
            return redirect(tower)
    return render(request, "measurements/wind_run.html", {"tower": tower, "form": form})


def _monday(request: SignedInRequest) -> date | None:
    """Of the week that holds the day asked for, else of this week. None, with a message, if that is no day."""
    try:
        day = (dates.parse_time(asked) if (asked := request.GET.get("week")) else timezone.now()).date()
    except ValueError as error:
        messages.error(request, f"That week cannot be shown. {error}")
        return None
    day = min(max(day, date(1900, 1, 1)), date(2199, 1, 1))
    return day - timedelta(day.weekday())
