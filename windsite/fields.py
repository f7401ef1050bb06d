"""Model fields that both apps use. Their validators serve the forms and the API alike."""

import math
from collections.abc import Mapping
from datetime import date, timedelta
from typing import Any, ClassVar

from django import forms
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils import timezone

from windsite import coordinates


def finite(value: float) -> None:
    """NaN is neither under nor over any limit, so it needs a check of its own."""
    if not math.isfinite(value):
        raise ValidationError("Give a number.")


def not_to_come(day: date) -> None:
    """East of the server it may be tomorrow already."""
    if day > timezone.localdate() + timedelta(days=1):
        raise ValidationError(f"{day.day} {day:%B %Y} is still to come. Give the day on which it took place.")


def number(label: str, low: float, high: float, help_text: str = "", **options: Any) -> "models.FloatField[Any, Any]":
    return Number(label, validators=_between(low, high), help_text=help_text, **options)


def check_rows(name: str, each: str, rows: Any, limits: Mapping[str, tuple[float, float]], most: int) -> None:
    """For a JSON field that is a list of objects, each with these numbers."""
    if not isinstance(rows, list) or len(rows) > most:
        raise ValidationError({name: f"Give a list of at most {most:,} {each.lower()}s."})
    for count, row in enumerate(rows, 1):
        values = [row.get(key) if isinstance(row, dict) else None for key in limits]
        spans: Any = zip(values, limits.values(), strict=True)
        if not all(type(value) in (int, float) and low <= value <= high for value, (low, high) in spans):
            wanted = ", ".join(f"{key} from {low:.0f} to {high:.0f}" for key, (low, high) in limits.items())
            raise ValidationError({name: f"{each} {count} must have {wanted}."})


def _between(low: float, high: float) -> list[Any]:
    return [finite, MinValueValidator(low), MaxValueValidator(high)]


def as_typed(value: float) -> str:
    """The shortest text that reads back as exactly this number."""
    return repr(value).removesuffix(".0")


class ShownShort(forms.Field):
    """Shows a number without the noise of arithmetic. If that text comes back, the number is still the stored one."""

    _stored: Any = None

    def shown(self, value: float) -> str:
        return f"{value:.12g}"

    def get_bound_field(self, form: forms.BaseForm, field_name: str) -> forms.BoundField:
        self._stored = form.get_initial_for_field(self, field_name)
        return super().get_bound_field(form, field_name)

    def prepare_value(self, value: Any) -> Any:
        return self.shown(value) if isinstance(value, float) else value

    def to_python(self, value: Any) -> Any:
        untouched = isinstance(self._stored, float) and value == self.shown(self._stored)
        return self._stored if untouched else self.read(value)

    def read(self, value: Any) -> Any:
        return super().to_python(value)


class NumberInput(ShownShort, forms.FloatField):
    pass


class CoordinateInput(ShownShort):
    def __init__(self, axis: coordinates.Axis, **options: Any) -> None:
        super().__init__(**options)
        self.axis = axis

    def shown(self, value: float) -> str:
        """To a centimetre."""
        return f"{value:z.7f}".rstrip("0").rstrip(".")

    def read(self, value: Any) -> float | None:
        if value is None or not str(value).strip():
            return None
        try:
            return coordinates.angle(str(value), self.axis)
        except coordinates.BadCoordinate as error:
            raise ValidationError(str(error)) from None


class Number(models.FloatField):
    """A plain float to the database and to migrations. Only its input differs."""

    def deconstruct(self) -> Any:
        name, _, args, options = super().deconstruct()
        return name, "django.db.models.FloatField", args, options

    def formfield(self, *args: Any, **options: Any) -> Any:
        return super().formfield(**{"form_class": NumberInput, **options})


class Latitude(Number):
    """Its input also takes degrees, minutes and seconds."""

    axis: ClassVar[coordinates.Axis] = "latitude"

    def formfield(self, *args: Any, **options: Any) -> Any:
        help_text = f"Like {coordinates.EXAMPLES[self.axis]}."
        return super().formfield(
            **{"form_class": CoordinateInput, "axis": self.axis, "help_text": help_text, **options}
        )


class Longitude(Latitude):
    axis = "longitude"


def latitude() -> "models.FloatField[Any, Any]":
    return Latitude("latitude", validators=_between(-90, 90), help_text="Decimal degrees, north positive.")


def longitude() -> "models.FloatField[Any, Any]":
    return Longitude("longitude", validators=_between(-180, 180), help_text="Decimal degrees, east positive.")


def utc_offset(help_text: str) -> "models.FloatField[Any, Any]":
    return number("offset from UTC (hours)", -12, 14, help_text, null=True, blank=True)


def notes() -> "models.TextField[Any, Any]":
    return models.TextField(blank=True, max_length=10_000)
