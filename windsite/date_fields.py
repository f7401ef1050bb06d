"""The fields of every form for a date or a time: text that `windsite.dates` reads, with a calendar beside it."""

from datetime import date, datetime
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.html import format_html
from django.utils.safestring import SafeString

from windsite import dates


class DateInput(forms.TextInput):
    """The browser's own date input orders day and month by its language and takes no pasted text, so it only picks.

    `dates.js` ties the two together.
    """

    picker, example = "date", dates.EXAMPLE_DAY
    supports_microseconds = True

    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__({"placeholder": f"e.g. {self.example}", "autocomplete": "off", **(attrs or {})})

    def format_value(self, value: Any) -> str | None:
        if isinstance(value, datetime):
            return dates.time_text(value)
        return dates.day_text(value) if isinstance(value, date) else super().format_value(value)

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        return format_html(
            '<span class="dated">{}<input type="{}" tabindex="-1" aria-label="Choose from a calendar"></span>',
            super().render(name, value, attrs, renderer),
            self.picker,
        )


class DateTimeInput(DateInput):
    picker, example = "datetime-local", dates.EXAMPLE_TIME


class DateField(forms.DateField):
    widget = DateInput

    def to_python(self, value: Any) -> date | None:
        return super().to_python(_parsed(value))


class DateTimeField(forms.DateTimeField):
    """A time with no offset is in the current time zone."""

    widget = DateTimeInput

    def to_python(self, value: Any) -> datetime | None:
        return super().to_python(_parsed(value))


def unambiguous(field: forms.Field) -> forms.Field:
    """One of these in place of Django's field for a date or time. Any other field stays."""
    kinds: dict[type, type[forms.Field]] = {forms.DateField: DateField, forms.DateTimeField: DateTimeField}
    if not (kind := kinds.get(type(field))):
        return field
    kept = ("required", "label", "initial", "help_text", "validators", "disabled")
    return kind(**{name: getattr(field, name) for name in kept})


def _parsed(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    try:
        return dates.parse_time(value) if value.strip() else None
    except ValueError as error:
        raise ValidationError(str(error), code="invalid") from None
