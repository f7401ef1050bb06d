"""Which of a tower's readings are gone over for its next version, and the instruments that their columns go to."""

from dataclasses import dataclass, field

from measurements.analysis.kinds import TABLE
from measurements.models import Series, Tower, Upload
from measurements.store.assembly import Past, past_of
from measurements.store.instruments import Roster, corrected_quantities
from measurements.store.parts import Input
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
    return (earlier and _of_new_files(tower, earlier)) or _of_all(tower)


def _of_all(tower: Tower) -> Placement:
    uploads = list(tower.uploads.defer("preview").order_by())
    changes = (corrected_quantities(u.reading, u.next_reading) for u in uploads if u.reading and u.next_reading)
    roster = Roster(tower, tower.instruments.all(), set().union(*changes))
    return Placement(roster, uploads, _give_instruments(roster, uploads))


def _of_new_files(tower: Tower, earlier: Series) -> Placement | None:
    """The usual case: all that has changed is that files have come, from sensors that the tower knows by their names.

    Then only the readings of their years and later ones are loaded, however many the tower has.
    """
    if not is_settled(tower):
        return None
    uploads = tower.uploads.defer("preview").order_by()
    arrivals = list(uploads.filter(next_reading__isnull=False))
    if not arrivals or any(upload.reading for upload in arrivals):
        return None
    roster = Roster(tower, tower.instruments.all(), set())
    roster.keep_all()
    _give_instruments(roster, arrivals)
    inputs = [Input.of(upload, upload.reading, tower) for upload in arrivals if upload.reading]
    if roster.has_changed() or any(item.kind == TABLE for item in inputs):
        return None
    if not (past := past_of(earlier.manifest, min(item.years.start for item in inputs))):
        return None
    recent = [source["sha256"] for source in earlier.manifest["sources"][len(past.sources) :]]
    batches = (uploads.filter(sha256__in=recent[i : i + AT_ONCE]) for i in range(0, len(recent), AT_ONCE))
    others = [upload for batch in batches for upload in batch]
    # A correction was read meanwhile.
    if any(upload.next_reading for upload in others):
        return None
    return Placement(roster, [*others, *arrivals], past=past)


def _give_instruments(roster: Roster, uploads: list[Upload]) -> list[Upload]:
    """Returns the earlier uploads whose columns go to other ones now."""
    latest = [(reading, upload) for upload in uploads if (reading := upload.next_reading or upload.reading)]
    moved = []
    for reading, upload in sorted(latest, key=lambda pair: (pair[0]["start_us"], pair[1].sha256)):
        earlier, upload.reading = upload.reading, roster.place(reading)
        if upload.next_reading:
            upload.read_with = upload.answers
            if earlier:
                roster.correct(earlier, upload.reading)
        elif earlier != upload.reading:
            moved.append(upload)
    return moved
