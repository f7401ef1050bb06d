"""Makes a row of each log that was imported before there were any, so that it can be taken back too.

Every flag that a person adds is followed at once by a line of the history. So an import's flags are those that were
made between its line and the one before.
"""

import re
from datetime import timedelta, timezone

from django.db import migrations


def gather(apps, schema_editor):
    changes, logs = (apps.get_model("measurements", name).objects for name in ("Change", "CleaningLog"))
    flags = apps.get_model("measurements", "Flag").objects
    for change in changes.filter(text__startswith="imported ").select_related("tower"):
        if not (said := re.fullmatch(r"imported [0-9,]+ flags from (.*)", change.text, re.DOTALL)):
            continue
        tower, when = change.tower, change.created_at
        added = flags.filter(tower=tower, automatic=False, log=None, created_at__lte=when)
        if before := changes.filter(tower=tower, created_at__lt=when).order_by("created_at").last():
            added = added.filter(created_at__gt=before.created_at)
        if not (added := list(added)):
            continue
        log = logs.create(tower=tower, name=said[1][-255:], imported_by_id=change.user_id)
        zone = timezone(timedelta(hours=tower.utc_offset_hours or 0))
        for flag in added:
            start, end = (time and time.astimezone(zone).replace(tzinfo=None) for time in (flag.start, flag.end))
            flag.log, flag.logged_as = log, f"{flag.channel} {start} {end} {flag.reason}"
        flags.bulk_update(added, ["log", "logged_as"], batch_size=200)
        logs.filter(pk=log.pk).update(created_at=when, lists=sorted({flag.logged_as for flag in added}))


class Migration(migrations.Migration):
    dependencies = [("measurements", "0003_periods_on_rows")]
    operations = [migrations.RunPython(gather, migrations.RunPython.noop)]
