from typing import Any

from django.http import HttpResponse
from django.utils import timezone

from windsite import pages
from windsite.accounts.current import SignedInRequest


def edit_dated(request: SignedInRequest, form_class: type[pages.ScopedForm], row: Any, **initial: Any) -> HttpResponse:
    """The form of a tower's row, with its times in the tower's local time."""
    with timezone.override(row.tower.zone):
        return pages.edit(request, form_class, row, **initial)
