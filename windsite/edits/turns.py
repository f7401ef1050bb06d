"""People's edits in one workspace take turns, so that each reads what the one before it wrote."""

from collections.abc import Iterator
from contextlib import contextmanager
from uuid import UUID

from django.db import transaction
from django.http import Http404

from windsite.accounts.models import Scoped, Workspace


def hold_still(workspace: UUID) -> None:
    """Until this transaction ends, any other that asks for this workspace waits.

    Moving a site and changing a layer take it too, so that no clearance is left stale. One lock, taken first, cannot
    deadlock with the locks on towers and sites that a save goes on to take.
    """
    Workspace.objects.select_for_update(no_key=True).filter(pk=workspace).values_list("pk").first()


@contextmanager
def turn(row: Scoped) -> Iterator[None]:
    """A transaction that holds the row's workspace still, with the row as it is by then."""
    with transaction.atomic():
        hold_still(row.scope)
        try:
            row.refresh_from_db()
        except type(row).DoesNotExist:
            raise Http404(f"This {row._meta.verbose_name} has been deleted meanwhile.") from None
        yield
