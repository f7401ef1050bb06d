"""The rules' findings as rows, so that people can list and dismiss them."""

from measurements.analysis.record import Record
from measurements.arrays import time_of
from measurements.models import Flag, Tower
from measurements.quality.findings import SHADOW
from measurements.quality.listing import flagged
from measurements.quality.review import review_of

# The longest are kept. The others still clean the data, and the `quality` analysis lists them.
MOST_ROWS = 5000


def found_in(tower: Tower, record: Record | None) -> list[Flag]:
    """Shadow removes nothing, so there is nothing to dismiss."""
    groups = flagged(review_of(record)) if record and record.timed else ()
    periods = [
        (start_us - end_us, start_us, end_us, group.channel.key, group.reason)
        for group in groups
        if group.automatic and group.reason != SHADOW
        for start_us, end_us in zip(group.start_us.tolist(), group.end_us.tolist(), strict=True)
    ]
    return [
        Flag(
            tower=tower,
            channel=channel,
            reason=reason,
            start=time_of(start_us),
            end=time_of(end_us),
            automatic=True,
        )
        for _, start_us, end_us, channel, reason in sorted(periods)[:MOST_ROWS]
    ]


def replace(tower: Tower, flags: list[Flag]) -> None:
    """Rows that are as they were stay, with any note on them. A flag keeps its id while its first row stays."""
    wanted = {(flag.channel, flag.reason, flag.start): flag for flag in flags}
    stored, outdated = tower.flags.filter(automatic=True, dismissed=False), []
    for pk, channel, reason, start, end, parts in stored.values_list(
        "pk", "channel", "reason", "start", "end", "parts"
    ):
        found = wanted.get(key := (channel, reason, start))
        if found and found.end == end and parts is None:
            del wanted[key]
            continue
        outdated.append(pk)
        if found:
            found.pk = pk
    stored.filter(pk__in=outdated).delete()
    Flag.objects.bulk_create(wanted.values())
