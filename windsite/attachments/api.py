from typing import Any
from uuid import UUID

from django.core.files.storage import default_storage
from django.http import FileResponse, Http404
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from windsite.accounts import subjects
from windsite.accounts.models import Scoped
from windsite.attachments.keeping import MOST_MB, Attached, attach, described
from windsite.attachments.models import Attachment
from windsite.rest.files import AnyAccepted
from windsite.rest.schema import shape
from windsite.rest.viewsets import user_of
from windsite.trash.consequences import consequences_of
from windsite.trash.deleting import CONSEQUENCES


class NewAttachmentSerializer(serializers.Serializer):
    file = serializers.FileField(help_text=f"Up to {MOST_MB} MB.")


ATTACHING: dict[str, Any] = {
    "request": {"multipart/form-data": NewAttachmentSerializer},
    "responses": {201: shape(Attached)},
}


def attach_from(request: Request, subject: Scoped, item: str = "") -> Response:
    NewAttachmentSerializer(data=request.data).is_valid(raise_exception=True)
    return Response(described(attach(subject, request.FILES.getlist("file"), user_of(request), item)[-1]), 201)


class Detail(APIView):
    """Whoever may see or change the row that it belongs to may see or delete it."""

    @extend_schema(responses={200: shape(Attached)})
    def get(self, request: Request, pk: UUID) -> Response:
        return Response(described(subjects.fetch(Attachment, user_of(request), pk)))

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: UUID) -> Response:
        subjects.fetch(Attachment, user_of(request), pk, write=True).delete()
        return Response(status=204)


class Deletion(APIView):
    """What deleting it would take with it, and what rests on it."""

    @extend_schema(**CONSEQUENCES)
    def get(self, request: Request, pk: UUID) -> Response:
        return Response(consequences_of(subjects.fetch(Attachment, user_of(request), pk), user_of(request)))


class Original(APIView):
    """Byte for byte, and always as a download, so that a browser never runs what someone uploaded."""

    content_negotiation_class = AnyAccepted

    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    def get(self, request: Request, pk: UUID) -> FileResponse:
        row = subjects.fetch(Attachment, user_of(request), pk)
        file = default_storage.open(row.path)
        return FileResponse(file, as_attachment=True, filename=row.name, content_type="application/octet-stream")


class Preview(APIView):
    """A small JPEG of a photograph."""

    content_negotiation_class = AnyAccepted

    @extend_schema(responses={(200, "image/jpeg"): OpenApiTypes.BINARY})
    def get(self, request: Request, pk: UUID) -> FileResponse:
        row = subjects.fetch(Attachment, user_of(request), pk)
        if not row.has_preview:
            raise Http404("This attachment is no picture.")
        headers = {"Cache-Control": "private, max-age=3600"}
        return FileResponse(default_storage.open(row.preview_path), content_type="image/jpeg", headers=headers)


urlpatterns = [
    path("attachments/<uuid:pk>/", Detail.as_view(), name="attachment-detail"),
    path("attachments/<uuid:pk>/deletion/", Deletion.as_view(), name="attachment-deletion"),
    path("attachments/<uuid:pk>/file/", Original.as_view(), name="attachment-file"),
    path("attachments/<uuid:pk>/preview/", Preview.as_view(), name="attachment-preview"),
]
