from measurements.api.dated import DatedSerializer, PartsField
from measurements.models import Correction, Visit
from measurements.models.corrections import VALUES
from windsite.checklists.api import CheckedViewSet
from windsite.rest.serializers import ScopedSerializer
from windsite.rest.viewsets import EditViewSet


class DatedCorrectionSerializer(DatedSerializer):
    parts = PartsField()

    class Meta:
        model = Correction
        fields = [
            *("id", "url", "tower", "kind", "start", "end", "parts", *VALUES),
            *("note", "imported", "created_at", "updated_at"),
        ]


class Corrections(EditViewSet):
    """Calibrations, vane offsets, declinations and clock errors. Each `kind` takes only its own fields."""

    queryset = Correction.objects.all()
    serializer_class = DatedCorrectionSerializer
    filterset_fields = ["tower", "instrument", "kind"]


class VisitSerializer(ScopedSerializer):
    fixed = ("tower",)

    class Meta:
        model = Visit
        fields = ["id", "url", "tower", "date", "people", "work", "created_at", "updated_at"]


class Visits(CheckedViewSet):
    """The log of visits and maintenance, the latest first."""

    queryset = Visit.objects.all()
    serializer_class = VisitSerializer
    filterset_fields = ["tower"]
