from typing import Any, TypedDict

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse
from rest_framework.routers import SimpleRouter

from windsite.rest.schema import shape
from windsite.rest.serializers import ScopedSerializer
from windsite.rest.viewsets import ReadViewSet, user_of
from windsite.trash import access
from windsite.trash.deleting import Deleting
from windsite.trash.models import Deleted


class Restored(TypedDict):
    id: str
    kind: str
    url: str


class DeletedSerializer(ScopedSerializer):
    kind = serializers.CharField(read_only=True, help_text="Such as `site`, `resource map` or `member`.")

    class Meta:
        model = Deleted
        fields = ["id", "url", "workspace", "kind", "subject", "part_of", "name", "by", "created_at", "expires_at"]
        read_only_fields = fields


class DeletedItems(Deleting, ReadViewSet):
    """Deleted rows of every kind that can still be restored. An owner's DELETE erases one for good."""

    queryset = Deleted.objects.all()
    serializer_class = DeletedSerializer
    filterset_fields = ["workspace", "subject"]

    def get_queryset(self) -> QuerySet[Any]:
        fake = getattr(self, "swagger_fake_view", False)
        return super().get_queryset() if fake else access.visible(user_of(self.request))

    def get_object(self) -> Deleted:
        user, pk = user_of(self.request), self.kwargs["pk"]
        return access.fetch_to_erase(user, pk) if self.action == "destroy" else access.fetch(user, pk, self.writes)

    @extend_schema(request=None, responses={200: shape(Restored)})
    @action(detail=True, methods=["post"])
    def restore(self, request: Request, pk: str) -> Response:
        """Brings it back under its old id, with all that went with it."""
        entry = self.get_object()
        row = entry.restore()
        path = getattr(row, "api_path", None) or reverse(f"api:{row._meta.model_name}-detail", [row.pk])
        return Response(Restored(id=str(row.pk), kind=entry.kind, url=request.build_absolute_uri(path)))


router = SimpleRouter()
router.register("deleted", DeletedItems)
urlpatterns = router.urls
