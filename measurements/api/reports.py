"""A tower's report, and how any report is asked for and sent."""

from uuid import UUID

from django.http import HttpResponse
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.views import APIView

from measurements.models import Tower
from measurements.reporting.markup import POLICY
from measurements.reports.tower import tower_report
from windsite import speeds
from windsite.accounts import access
from windsite.rest.files import AnyAccepted, download, file_of
from windsite.rest.serializers import checked
from windsite.rest.viewsets import user_of

HTML = "text/html"


def speed_unit_field() -> serializers.ChoiceField:
    return serializers.ChoiceField(list(speeds.UNITS), default="ms", help_text="The unit in which it shows speeds.")


class ReportFileQuery(serializers.Serializer):
    download = serializers.BooleanField(default=False, help_text="A browser saves it, and does not show it.")


class DraftQuery(ReportFileQuery):
    speed_unit = speed_unit_field()


def sent_report(content: bytes, name: str, saved: bool) -> HttpResponse:
    response = download(content, HTML, f"{name}.html")
    if not saved:
        response["Content-Disposition"] = response["Content-Disposition"].replace("attachment", "inline", 1)
    response["Content-Security-Policy"] = f"{POLICY}; frame-ancestors 'none'"
    response["Cache-Control"] = "private, no-cache"
    return response


class TowerReport(APIView):
    content_negotiation_class = AnyAccepted

    @extend_schema(parameters=[DraftQuery], responses=file_of(HTML))
    def get(self, request: Request, pk: UUID) -> HttpResponse:
        """The report of the tower's cleaned record, as it stands: one self-contained HTML file. It names no site."""
        tower = access.fetch(Tower, user_of(request), pk)
        asked = checked(DraftQuery, request.query_params)
        return sent_report(tower_report(tower, asked["speed_unit"]), f"{tower.name} report", asked["download"])


urlpatterns = [path("towers/<uuid:pk>/report/", TowerReport.as_view(), name="tower-report")]
