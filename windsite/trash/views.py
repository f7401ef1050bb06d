from uuid import UUID

from django.conf import settings
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.views.decorators.http import require_POST, require_safe

from windsite import pages
from windsite.accounts import current
from windsite.accounts.current import SignedInRequest
from windsite.trash import access
from windsite.trash.models import Deleted


@require_safe
def listing(request: SignedInRequest) -> HttpResponse:
    rows = access.visible(request.user).filter(workspace=pages.workspace(request, Deleted))
    page = Paginator(rows, 100).get_page(request.GET.get("page"))
    return render(request, "trash/deleted.html", {"page": page, "days": settings.UNDO_DAYS})


@require_POST
def restore(request: SignedInRequest, pk: UUID) -> HttpResponse:
    entry = access.fetch(request.user, pk, write=True)
    current.switch(request, entry.scope)
    try:
        row = entry.restore()
    except ValidationError as error:
        messages.error(request, " ".join(error.messages))
        return redirect("deleted")
    messages.success(request, f"The {entry.kind} “{row}” is restored.")
    return redirect(getattr(row, "shown_at", row))


def erase(request: SignedInRequest, pk: UUID) -> HttpResponse:
    return pages.delete(request, access.fetch_to_erase(request.user, pk), reverse("deleted"))


urlpatterns = [
    path("deleted/", listing, name="deleted"),
    path("deleted/<uuid:pk>/restore/", restore, name="deleted-restore"),
    path("deleted/<uuid:pk>/delete/", erase, name="deleted-erase"),
]
