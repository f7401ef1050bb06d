"""Removes the versions and frames that nothing names. It never touches an original."""

from datetime import timedelta

from django.conf import settings
from django.core.files.storage import default_storage
from django.utils import timezone

from measurements.models import Tower
from measurements.store import parquet
from windsite.storage import files_in


def tidy(tower: Tower) -> None:
    """What is recent stays: a request may still be reading an old version, or a worker about to name a new frame."""
    old = timezone.now() - timedelta(seconds=2 * settings.JOB_TIME_LIMIT_S)
    if replacement := tower.series.filter(created_at__lt=old).order_by("revision").last():
        tower.series.filter(revision__lt=replacement.revision).delete()
    named = {part["path"] for parts in tower.series.values_list("manifest__parts", flat=True) for part in parts}
    for paths in tower.uploads.order_by().values_list("reading__path", "next_reading__path"):
        named.update(paths)
    for path in set(files_in(parquet.folder_of(tower))) - named:
        if default_storage.get_modified_time(path) < old:
            default_storage.delete(path)
