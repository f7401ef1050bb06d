"""Where two of a tower's files give different values for the same time."""

from collections import defaultdict
from collections.abc import Iterable
from typing import TypedDict

from django.db.models import F

from measurements.models import Series, Tower, Upload
from measurements.readers.answers import listed
from measurements.series.merge import RULE, Overlap


class Party(TypedDict):
    id: str
    name: str


class Conflict(TypedDict):
    """`rows` of the `dropped` file gave way, the `first` and `last` of which start at these times."""

    kept: Party
    dropped: Party
    rows: int
    channels: list[str]
    first: str
    last: str
    rule: str


def conflicts_of(*towers: Tower) -> list[Conflict]:
    """Those of the last published series, between files that are still in the record."""
    pairs: dict[tuple[str, str], list[Overlap]] = defaultdict(list)
    published = Series.objects.filter(tower__in=towers, revision=F("tower__settled_revision"))
    for parts in published.values_list("manifest__parts", flat=True):
        for overlap in (overlap for part in parts for overlap in part["overlaps"]):
            if overlap["conflicting"]:
                pairs[overlap["kept"], overlap["dropped"]].append(overlap)
    if not pairs:
        return []
    present = Upload.objects.filter(tower__in=towers, reading__isnull=False).values_list("pk", "name")
    parties = {str(pk): Party(id=str(pk), name=name) for pk, name in present}
    conflicts = [
        Conflict(
            kept=parties[kept],
            dropped=parties[dropped],
            rows=sum(overlap["conflicting"] for overlap in years),
            channels=sorted({key for overlap in years for key in overlap["channels"]}),
            first=str(years[0]["first"]),
            last=str(years[-1]["last"]),
            rule=RULE,
        )
        for (kept, dropped), years in pairs.items()
        if kept in parties and dropped in parties
    ]
    return sorted(conflicts, key=lambda conflict: (conflict["first"], conflict["dropped"]["name"]))


def involving(upload: Upload, conflicts: Iterable[Conflict]) -> list[Conflict]:
    own = str(upload.pk)
    return [conflict for conflict in conflicts if own in (conflict["kept"]["id"], conflict["dropped"]["id"])]


def warning_of(own: list[Conflict]) -> list[str]:
    """One sentence for all of a file's conflicts, for a client that reads only the warnings."""
    if not own:
        return []
    names = listed(conflict[side]["name"] for conflict in own for side in ("kept", "dropped"))
    return [f"Overlapping files conflict, first at {own[0]['first']}: {names}. {RULE} Withdraw the one that is wrong."]
