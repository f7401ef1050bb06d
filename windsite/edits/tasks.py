from datetime import timedelta

from django.utils import timezone

from windsite.edits.models import Receipt
from windsite.jobs.kinds import chore

KEPT = timedelta(days=1)


@chore
def forget_old_receipts() -> None:
    Receipt.objects.filter(created_at__lt=timezone.now() - KEPT).delete()
