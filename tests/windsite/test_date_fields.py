"""No form reads a date by a guess."""

import re
from datetime import UTC, date, datetime
from importlib import import_module
from pathlib import Path

import pytest
from django import forms
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from measurements.models import Correction, Flag, LongTermAdjustment, Visit
from windsite import date_fields, dates
from windsite.pages import ScopedForm

ROOT = Path(__file__).parents[2]
SOURCES = [path for package in ("windsite", "measurements", "prospecting") for path in (ROOT / package).rglob("*.py")]


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("2016-03-09", "2016-03-09T00:00"),
        ("2016-03-09 07:00", "2016-03-09T07:00"),
        ("2016-03-09T07:00:05-06:00", "2016-03-09T07:00:05-06:00"),
        ("9 Mar 2016, 07:00", "2016-03-09T07:00"),
        (" 9 march\N{NO-BREAK SPACE}2016 7:00 ", "2016-03-09T07:00"),
        ("March 9, 2016", "2016-03-09T00:00"),
        ("9 Mar 2016, 07:00 UTC", "2016-03-09T07:00Z"),
        ("9 Mar 2016, 07:00 UTC-06:00", "2016-03-09T07:00-06:00"),
    ],
)
def test_spellings_that_mean_one_thing_are_read(text, meant):
    assert dates.parse_time(text) == datetime.fromisoformat(meant)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("01/03/2016", "1 Mar 2016 or 3 Jan 2016"),
        ("1.3.2016 07:00", "1 Mar 2016 or 3 Jan 2016"),
        ("01-03-16", "ambiguous"),
        ("13/03/2016", "13 Mar 2016"),
        ("9 Mar 16", "not a date"),
        ("30 Feb 2016", "not a date"),
        ("99/99/0000", "9 Mar 2016"),
    ],
)
def test_others_are_refused_with_the_cause(text, said):
    with pytest.raises(ValueError, match=said):
        dates.parse_time(text)


def subclasses(base):
    return {each for child in base.__subclasses__() for each in (child, *subclasses(child))}


def test_every_form_has_only_the_shared_date_fields():
    """A ScopedForm exchanges Django's own by itself. Any other form must take them from `windsite.date_fields`."""
    for path in SOURCES:
        source = path.read_text()
        if "forms" in source and "migrations" not in path.parts:
            import_module(".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"))
        assert not re.search(r"forms\.Date(Time)?Field\(", source), path
    dated = {
        f"{form.__name__}.{name}": date_fields.unambiguous(field) if issubclass(form, ScopedForm) else field
        for form in subclasses(forms.BaseForm)
        if not form.__module__.startswith(("django", "tests"))
        for name, field in getattr(form, "base_fields", {}).items()
        if isinstance(field, forms.DateField | forms.DateTimeField | forms.SplitDateTimeField)
    }
    assert {"FlagForm.start", "VisitForm.date", "TickForm.due", "ObservationForm.date"} <= dated.keys()
    assert [name for name, field in dated.items() if not isinstance(field.widget, date_fields.DateInput)] == []


@pytest.mark.parametrize("field", [forms.DateField, forms.DateTimeField])
def test_even_djangos_own_fields_do_not_guess(field):
    assert f"{field().clean('9 Mar 2016'):%Y-%m-%d}" == "2016-03-09"
    with pytest.raises(ValidationError):
        field().clean("01/03/2016")


@pytest.mark.parametrize(
    ("route", "more", "name"),
    [
        ("flag-new", [], "start"),
        ("correction-new", ["clock"], "end"),
        ("visit-new", [], "date"),
        ("adjustment-new", [], "reference_start"),
        ("wind-run", [], "time-0"),
    ],
)
def test_a_form_asks_about_an_ambiguous_date_and_keeps_it(consultant, tower, route, more, name):
    typed = {name: "01/03/2016", "reason": "icing", "fast_s": 60, "work": "Guys"}
    page = consultant.browser.post(reverse(route, args=[tower.pk, *more]), typed).text
    assert all(text in page for text in ("1 Mar 2016 or 3 Jan 2016", 'value="01/03/2016"', '<input type="date'))
    assert not any(model.objects.exists() for model in (Flag, Correction, Visit, LongTermAdjustment))


@pytest.mark.parametrize(("route", "name"), [("tower", "start"), ("tower-export", "end"), ("diary", "week")])
def test_so_does_a_filter(consultant, tower, upload, mast_csv, route, name):
    upload(tower, mast_csv())
    page = consultant.browser.get(reverse(route, args=[tower.pk]), {name: "01/03/2024"}, follow=True).text
    assert "1 Mar 2024 or 3 Jan 2024" in page


def test_a_date_is_taken_as_the_lists_print_it(consultant, tower, upload, mast_csv):
    upload(tower, mast_csv())
    consultant.browser.post(reverse("flag-new", args=[tower.pk]), {"start": "2 Mar 2024, 07:00", "reason": "icing"})
    consultant.browser.post(reverse("visit-new", args=[tower.pk]), {"date": "2 Mar 2024", "work": "Guys"})
    assert (Flag.objects.get(automatic=False).start, Visit.objects.get().date) == (
        datetime(2024, 3, 2, 7, tzinfo=UTC),
        date(2024, 3, 2),
    )
    summary = consultant.api.get(f"/api/v1/towers/{tower.pk}/analyses/summary/", {"start": "2 Mar 2024, 03:00"})
    assert summary.json()["records"] == 4


def test_saving_a_form_unchanged_moves_nothing(consultant, tower):
    tower.utc_offset_hours = 5.75
    tower.save()
    period = {"start": datetime(2024, 3, 1, 3, 0, 7, 250, UTC), "end": datetime(2024, 3, 1, 4, 0, 59, tzinfo=UTC)}
    flag = Flag.objects.create(tower=tower, **period)
    address = reverse("flag-edit", args=[flag.pk])
    shown = {"start": "1 Mar 2024, 08:45:07.000250", "end": "1 Mar 2024, 09:45:59"}
    page = consultant.browser.get(address).text
    assert all(f'value="{text}"' in page for text in shown.values())
    assert consultant.browser.post(address, {**shown, "reason": "manual"}).status_code == 302
    assert Flag.objects.values("start", "end").get() == period


@pytest.mark.parametrize(
    ("rows", "order"),
    [
        ("01.03.2024 10:00,01.03.2024 12:00", ""),
        (
            "01/03/2024 22:00,01/03/2024 23:00,Icing\nAll,02/03/2024 01:00,02/03/2024 02:00",
            "",
        ),
        ("13/03/2024 10:00,14/03/2024 12:00", "month-first"),
    ],
)
def test_a_cleaning_logs_order_of_dates_is_never_presumed(consultant, tower, rows, order):
    def send(order):
        file = SimpleUploadedFile("log.csv", f"Sensor,Start,Stop,Reason\nAll,{rows},Icing\n".encode())
        body = {"tower": tower.pk, "file": file} | ({"date_order": order} if order else {})
        return consultant.api.post("/api/v1/flags/import/", body, format="multipart").json()

    assert list(send(order)) == ["date_order"]
    assert send("day-first")["added"]
    assert {flag.start.month for flag in Flag.objects.all()} == {3}
