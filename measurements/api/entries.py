"""Beaufort diaries and wind-run readings, sent as values. They make the same files as the pages do."""

from datetime import date, datetime, timedelta
from typing import Any
from uuid import UUID

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from measurements.analysis.beaufort import FORCES
from measurements.analysis.directions import COMPASS
from measurements.api.uploads import UploadSerializer
from measurements.entry_forms import DIARY_HOURS, STAMP, WindRunForm
from measurements.models import Tower
from measurements.store import entries
from windsite.accounts import access
from windsite.fields import finite
from windsite.rest.serializers import Number, checked
from windsite.rest.versions import if_unchanged, versioned
from windsite.rest.viewsets import user_of

MOST_READINGS = 20_000


class LocalTime(serializers.CharField):
    def __init__(self) -> None:
        super().__init__(help_text="The tower's local time, with no offset, such as 2024-03-04T09:00.")

    def to_internal_value(self, data: Any) -> str:
        try:
            time = datetime.fromisoformat(super().to_internal_value(data))
        except ValueError:
            time = None
        if not time or time.tzinfo or time.second or time.microsecond or not 1900 <= time.year <= 2199:
            raise ValidationError("Give a local time from 1900 to 2199, to the minute, such as 2024-03-04T09:00.")
        return f"{time:{STAMP}}"


def _in_order(rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
    if len({row["time"] for row in rows}) < len(rows):
        raise ValidationError("Two of them have the same time. Keep one.")
    return sorted(rows, key=lambda row: row["time"])


def _monday(day: date) -> date:
    return day - timedelta(day.weekday())


class WeekQuery(serializers.Serializer):
    week = serializers.DateField(help_text="Any day of it.")


class DiaryEntrySerializer(serializers.Serializer):
    time = LocalTime()
    force = serializers.IntegerField(min_value=0, max_value=len(FORCES) - 1)
    direction = serializers.ChoiceField(COMPASS[::2], allow_null=True, default=None)

    def validate_time(self, text: str) -> str:
        if (time := datetime.fromisoformat(text)).minute or time.hour not in DIARY_HOURS:
            raise ValidationError(f"Give a whole hour from {DIARY_HOURS[0]} to {DIARY_HOURS[-1]}, or upload a file.")
        return text


class DiaryWeekSerializer(serializers.Serializer):
    entries = serializers.ListField(child=DiaryEntrySerializer(), max_length=7 * len(DIARY_HOURS))

    def validate_entries(self, rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
        if len({_monday(date.fromisoformat(row["time"][:10])) for row in rows}) != 1:
            raise ValidationError("Give one or more entries, all of one week from Monday to Sunday.")
        return _in_order(rows)


class CounterReadingSerializer(serializers.Serializer):
    time = LocalTime()
    counter = Number(min_value=0, validators=[finite])


class WindRunSerializer(serializers.Serializer):
    unit = serializers.ChoiceField(["km", "miles"], help_text="What the counter counts.")
    rollover = serializers.IntegerField(min_value=10, max_value=10**8, help_text="Where it goes back to zero.")
    height_m = Number(min_value=0.1, max_value=500, validators=[finite])
    readings = serializers.ListField(child=CounterReadingSerializer(), max_length=MOST_READINGS)

    def to_internal_value(self, data: Any) -> Any:
        # DRF would check every reading before it counts them.
        if isinstance(data, dict) and isinstance(rows := data.get("readings"), list) and len(rows) > MOST_READINGS:
            raise ValidationError({"readings": [f"Give at most {MOST_READINGS:,}, or upload a file."]})
        return super().to_internal_value(data)

    def validate_readings(self, rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
        if len(rows) < 2:
            raise ValidationError("A speed takes two readings. Give another.")
        return _in_order(rows)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if over := [row["time"] for row in attrs["readings"] if row["counter"] >= attrs["rollover"]]:
            raise ValidationError({"readings": f"The counter goes back to zero before the reading of {over[0]}."})
        return attrs


def _saved(request: Request, tower: Tower, name: str, rows: list[list[str]]) -> Response:
    with if_unchanged(request, tower.scope, lambda: entries.load(tower, name)):
        upload = entries.save(tower, name, rows, user_of(request))
    data = UploadSerializer(upload, context={"request": request}).data
    return Response(data, 202, headers={"Location": data["url"]})


class Diary(APIView):
    @extend_schema(parameters=[WeekQuery], responses=DiaryWeekSerializer)
    def get(self, request: Request, pk: UUID) -> Response:
        """What was typed in for one week."""
        tower = access.fetch(Tower, user_of(request), pk)
        name = entries.diary_file(_monday(checked(WeekQuery, request.query_params)["week"]))
        saved = entries.load(tower, name)
        found = [
            {"time": time.replace(" ", "T"), "force": int(force), "direction": direction or None}
            for time, force, direction in (row for row in saved[1:] if len(row) == 3)
        ]
        return versioned(Response({"entries": found}), saved)

    @extend_schema(request={"application/json": DiaryWeekSerializer}, responses={202: UploadSerializer})
    def put(self, request: Request, pk: UUID) -> Response:
        """Replaces the week that the entries lie in. Its earlier file is withdrawn, and kept."""
        tower = access.fetch(Tower, user_of(request), pk, write=True)
        given = checked(DiaryWeekSerializer, request.data)["entries"]
        rows = [[row["time"], str(row["force"]), row["direction"] or ""] for row in given]
        name = entries.diary_file(_monday(date.fromisoformat(rows[0][0][:10])))
        return _saved(request, tower, name, entries.diary_rows(rows))


class WindRun(APIView):
    @extend_schema(responses=WindRunSerializer)
    def get(self, request: Request, pk: UUID) -> Response:
        """The readings that were typed in. With none, the counter's settings are the defaults."""
        saved = entries.load(access.fetch(Tower, user_of(request), pk), entries.WIND_RUN_FILE)
        unit, rollover, height_m = (field.initial for field in WindRunForm(None, saved).settings)
        readings = [{"time": row[0].replace(" ", "T"), "counter": float(row[1])} for row in saved[3:] if len(row) == 2]
        counter = {"unit": unit or "km", "rollover": int(rollover), "height_m": float(height_m)}
        return versioned(Response({**counter, "readings": readings}), saved)

    @extend_schema(request={"application/json": WindRunSerializer}, responses={202: UploadSerializer})
    def put(self, request: Request, pk: UUID) -> Response:
        """Replaces all the readings. Their earlier file is withdrawn, and kept."""
        tower = access.fetch(Tower, user_of(request), pk, write=True)
        given = checked(WindRunSerializer, request.data)
        readings = [[row["time"], f"{row['counter']:.12g}"] for row in given.pop("readings")]
        return _saved(request, tower, entries.WIND_RUN_FILE, entries.wind_run_rows(readings, **given))


urlpatterns = [
    path("towers/<uuid:pk>/diary/", Diary.as_view(), name="tower-diary"),
    path("towers/<uuid:pk>/wind-run/", WindRun.as_view(), name="tower-wind-run"),
]
