"""What the routes of a tower's dated rows share."""

from datetime import UTC, datetime
from typing import Any, TypedDict

from django.db import models
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from measurements.arrays import utc_text
from measurements.models.history import YEARS, Dated
from windsite.rest.schema import shape
from windsite.rest.serializers import ScopedSerializer


class TowerTime(serializers.DateTimeField):
    """Leaves a time with no offset as it is, for the serializer to place in its tower's zone."""

    def enforce_timezone(self, value: datetime) -> datetime:
        if not YEARS[0] <= value.year <= YEARS[1]:
            raise ValidationError(f"Give a year from {YEARS[0]} to {YEARS[1]}.")
        return value if value.tzinfo is None else super().enforce_timezone(value)


class DatedPart(TypedDict):
    """`channel` is empty for every one."""

    channel: str
    start: str | None
    end: str | None


@extend_schema_field({**shape(list[DatedPart]), "nullable": True})
class PartsField(serializers.Field):
    def __init__(self) -> None:
        help_text = "Null unless a correction of a clock has parted or hidden its rows. It then holds only in these."
        super().__init__(source="*", read_only=True, help_text=help_text)

    def to_representation(self, row: Dated) -> list[DatedPart] | None:
        if row.parts is None:
            return None
        return [DatedPart(channel=key, start=_text(p.start_us), end=_text(p.end_us)) for key, p in row.in_force]


def _text(stamp_us: int | None) -> str | None:
    return None if stamp_us is None else utc_text(stamp_us)


class DatedSerializer(ScopedSerializer):
    """Times come back in UTC. One that is sent with no offset is the tower's local time."""

    serializer_field_mapping = {**ScopedSerializer.serializer_field_mapping, models.DateTimeField: TowerTime}
    fixed = ("tower",)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        tower = attrs.get("tower") or getattr(self.instance, "tower", None)
        times = [value for value in attrs.values() if isinstance(value, datetime)]
        if times and issubclass(self.model, Dated):
            attrs["entered_in"] = Dated.EnteredIn.OFFSET if all(t.tzinfo for t in times) else Dated.EnteredIn.LOCAL
        for name, value in attrs.items():
            if tower and isinstance(value, datetime) and value.tzinfo is None:
                attrs[name] = value.replace(tzinfo=tower.zone).astimezone(UTC)
        return super().validate(attrs)
