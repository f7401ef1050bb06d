from uuid import UUID

from django.http import HttpResponse
from django.urls import path

from windsite import pages
from windsite.accounts import subjects
from windsite.accounts.current import SignedInRequest
from windsite.attachments.models import Attachment


def delete(request: SignedInRequest, pk: UUID) -> HttpResponse:
    row = subjects.fetch(Attachment, request.user, pk, write=True)
    return pages.delete(request, row, row.shown_at, back=row.shown_at)


urlpatterns = [path("attachments/<uuid:pk>/delete/", delete, name="attachment-delete")]
