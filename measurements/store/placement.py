"""Which of a tower's readings are gone over for its next version, and the instruments that their columns go to."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import chain

from measurements.analysis.kinds import TABLE
from measurements.models import Series, Tower, Upload
from measurements.models.uploads import ARRIVED
from measurements.store.assembly import Past, past_of
from measurements.store.instruments import Reread, Roster, corrected_quantities, rereads_of
from measurements.store.parts import Input
from measurements.store.readings import StoredReading
from measurements.store.results import is_settled

# Checksums in one query. Older builds of SQLite take 999 values at most.
AT_ONCE = 900


@dataclass
class Placement:
    """`uploads` are all that are not in the `past`. Of those, `moved` have columns that go to other instruments now."""

    roster: Roster
    uploads: list[Upload]
    moved: list[Upload] = field(default_factory=list)
    past: Past = field(default_factory=Past)

    @property
    def arrivals(self) -> list[Upload]:
        return [upload for upload in self.uploads if upload.next_reading]


def place(tower: Tower, earlier: Series | None) -> Placement:
    return (earlier and _of_next_files(tower, earlier)) or _of_all(tower)


def _of_all(tower: Tower) -> Placement:
    latest = _in_order(tower.uploads.defer("preview").order_by())
    corrected = {upload: upload.reading for upload in latest if upload.reading and upload.next_reading}
    changes = (corrected_quantities(earlier, latest[upload]) for upload, earlier in corrected.items())
    roster = Roster(tower, tower.instruments.all(), set().union(*changes))
    roster.restate(upload.reading for upload in latest if upload.reading)

    def go_over() -> tuple[dict[Upload, StoredReading], dict[Upload, list[Reread]]]:
        placed = dict(zip(latest, roster.place(latest.values()), strict=True))
        roster.restate(placed.values())
        return placed, {upload: list(rereads_of(earlier, placed[upload])) for upload, earlier in corrected.items()}

    placed, rereads = go_over()
    if roster.follow(chain(*rereads.values()), placed.values()):
        placed, rereads = go_over()
    roster.keep_only(placed.values())
    for upload, own in rereads.items():
        roster.correct(own)
        left = {c.now.column: c.left for c in own if c.left != c.joined and roster.is_edited(c.left)}
        if left := corrected[upload].get("left", {}) | left:
            placed[upload]["left"] = left
    moved = [upload for upload, reading in placed.items() if not upload.next_reading and reading != upload.reading]
    _take(placed.items())
    return Placement(roster, list(placed), moved)


def _of_next_files(tower: Tower, earlier: Series) -> Placement | None:
    """The usual case: nothing has changed but that later files have come, with columns that the tower knows.

    Then only the readings of their year are loaded, however many the tower has.
    """
    if not is_settled(tower):
        return None
    uploads = tower.uploads.defer("preview").order_by()
    arrivals = _in_order(uploads.filter(ARRIVED))
    if not arrivals or any(upload.reading for upload in arrivals):
        return None
    roster = Roster(tower, tower.instruments.all(), set())
    _take(zip(arrivals, roster.place(arrivals.values()), strict=True))
    inputs = [Input.of(upload, reading, tower) for upload, reading in arrivals.items()]
    if roster.has_changed() or any(item.kind == TABLE for item in inputs):
        return None
    if not (past := past_of(earlier.manifest, min(item.years.start for item in inputs))):
        return None
    recent = [source["sha256"] for source in earlier.manifest["sources"][len(past.sources) :]]
    batches = (uploads.filter(sha256__in=recent[i : i + AT_ONCE]) for i in range(0, len(recent), AT_ONCE))
    others = _in_order(upload for batch in batches for upload in batch)
    # A correction may have been read meanwhile, and a file that comes late may be the first to describe an instrument.
    first_us = min(reading["start_us"] for reading in arrivals.values())
    if any(upload.next_reading or reading["start_us"] >= first_us for upload, reading in others.items()):
        return None
    return Placement(roster, [*others, *arrivals], past=past)


def _in_order(uploads: Iterable[Upload]) -> dict[Upload, StoredReading]:
    """Those that have a reading, each with its newest."""
    latest = [(upload, reading) for upload in uploads if (reading := upload.next_reading or upload.reading)]
    return dict(sorted(latest, key=lambda pair: (pair[1]["start_us"], pair[0].sha256)))


def _take(placed: Iterable[tuple[Upload, StoredReading]]) -> None:
    for upload, reading in placed:
        upload.reading = reading
        if upload.next_reading:
            upload.read_with = upload.answers
