"""The state of each item: what people ticked, with what the data settles laid over it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, TypedDict, cast
from uuid import UUID

from django.http import Http404
from django.utils import timezone

from windsite.accounts.access import among
from windsite.accounts.models import Scoped
from windsite.attachments.keeping import Attached, described
from windsite.attachments.models import Attachment
from windsite.checklists.models import OwnItem, Tick
from windsite.checklists.shapes import FAILED, MET, OPEN, SETTLED, WAIVED, Item, Stage, Verdict

State = Literal["open", "met", "failed", "waived"]
# How the checklists of any number of rows of a kind are made, at the cost of one.
SECTIONS: dict[type[Scoped], Callable[[list[Any]], list[list["Section"]]]] = {}


class Holder(TypedDict):
    kind: str
    id: str
    name: str
    link: str


class ItemEntry(TypedDict):
    """What people said of an item, and the row on which that is kept."""

    kept_on: Holder
    state: State
    note: str
    by: str | None
    at: str | None
    owner: str | None
    due: str | None
    attachments: list[Attached]


class ItemState(ItemEntry):
    """`others` are the entries that other rows have on it, such as the site's area. They do not settle it here."""

    key: str
    title: str
    help: str
    automatic: bool
    evidence: str | None
    link: str | None
    overdue: bool
    others: list[ItemEntry]


class StageState(TypedDict):
    """`held_by` is the row on which its ticks are kept: a site inherits the stages of its region and its area."""

    key: str
    title: str
    purpose: str
    techniques: str
    instruments: str
    held_by: Holder
    current: bool
    settled: int
    items: list[ItemState]


class Marks:
    """What people have put on the checklists of some rows. Each kind costs one query, when it is first needed."""

    def __init__(self, workspaces: Iterable[UUID], subjects: Iterable[UUID]) -> None:
        self.workspaces, self.subjects = set(workspaces), set(subjects)

    @cached_property
    def ticks(self) -> dict[tuple[UUID, str], Tick]:
        rows = among(Tick, self.workspaces, subject_id=self.subjects).select_related("by", "owner")
        return {(tick.subject_id, tick.item): tick for tick in rows}

    @cached_property
    def attachments(self) -> dict[tuple[UUID, str], list[Attachment]]:
        found = defaultdict(list)
        for row in among(Attachment, self.workspaces, subject_id=self.subjects):
            found[row.subject_id, row.item].append(row)
        return found

    @cached_property
    def worked(self) -> dict[UUID, set[str]]:
        """The items on which each row has an entry: a state, a note, an owner, a date or a file."""
        found = defaultdict(set)
        for subject, key in (*(pair for pair, tick in self.ticks.items() if not tick.blank), *self.attachments):
            found[subject].add(key)
        return found

    def entry(self, row: Any, key: str) -> ItemEntry:
        said = self.ticks.get((row.pk, key)) or Tick()
        return {
            "kept_on": held_by(row),
            "state": cast(State, said.state),
            "note": said.note,
            "by": said.by.username if said.by else None,
            "at": said.said_at.isoformat() if said.said_at else None,
            "owner": said.owner.username if said.owner else None,
            "due": said.due.isoformat() if said.due else None,
            "attachments": [described(each) for each in self.attachments.get((row.pk, key), ())],
        }

    @cached_property
    def own_items(self) -> dict[tuple[UUID, str], list[Item]]:
        found = defaultdict(list)
        for row in among(OwnItem, self.workspaces):
            found[row.workspace_id, row.stage].append(row.as_item)
        return found


@dataclass(eq=False)
class Section:
    """A stage, with the row that holds its ticks and the facts that its rules read.

    An entry never moves from the row on which it was made. The first row of `ahead` that has one on an item stands in
    the holder's place for that item, and the entries of the rows `beside` are shown next to it.
    """

    stage: Stage
    holder: Any
    marks: Marks
    facts: Any = None
    ahead: Sequence[Any] = ()
    beside: Sequence[Any] = ()
    # Copies share it, so that the rules of a region's stage run once for all its sites.
    verdicts: dict[str, Verdict] = field(default_factory=dict)

    @cached_property
    def items(self) -> list[Item]:
        return [*self.stage.items, *self.marks.own_items.get((self.holder.scope, self.stage.key), ())]

    def holder_of(self, item: Item) -> Any:
        return next(self._having(self.ahead, item), self.holder)

    def judge(self, item: Item) -> tuple[str, Verdict | None]:
        """A waiver stands until the data meets the item."""
        if item.rule and item.key not in self.verdicts:
            self.verdicts[item.key] = item.rule(self.facts)
        state, verdict = self._said(self.holder_of(item), item), self.verdicts.get(item.key)
        return verdict.state if verdict and (state != WAIVED or verdict.state == MET) else state, verdict

    @cached_property
    def unsettled(self) -> list[tuple[Item, str]]:
        """No entry that stands in the holder's place settles an item that the holder has failed."""
        states = (
            FAILED if not item.rule and self._said(self.holder, item) == FAILED else self.judge(item)[0]
            for item in self.items
        )
        return [(item, state) for item, state in zip(self.items, states, strict=True) if state not in SETTLED]

    def item_state(self, item: Item) -> ItemState:
        entry = self.marks.entry(holder := self.holder_of(item), item.key)
        (state, verdict), due = self.judge(item), entry["due"]
        others = (row for row in self._having(self.beside, item) if row != holder)
        return {
            "key": item.key,
            "title": item.title,
            "help": item.help,
            **entry,
            "state": cast(State, state),
            "automatic": verdict is not None,
            "evidence": verdict.evidence if verdict else entry["note"] or None,
            "link": verdict.link if verdict else None,
            "overdue": bool(due and due < timezone.localdate().isoformat() and state not in SETTLED),
            "others": [self.marks.entry(row, item.key) for row in others],
        }

    def state(self, current: bool = False) -> StageState:
        stage, items = self.stage, [self.item_state(item) for item in self.items]
        return {
            "key": stage.key,
            "title": stage.title,
            "purpose": stage.purpose,
            "techniques": stage.techniques,
            "instruments": stage.instruments,
            "held_by": held_by(self.holder),
            "current": current,
            "settled": sum(item["state"] in SETTLED for item in items),
            "items": items,
        }

    def _having(self, rows: Iterable[Any], item: Item) -> Iterator[Any]:
        return (row for row in rows if item.key in self.marks.worked.get(row.pk, ()))

    def _said(self, row: Any, item: Item) -> str:
        return tick.state if (tick := self.marks.ticks.get((row.pk, item.key))) else OPEN


def held_by(row: Any) -> Holder:
    return {"kind": row.kind_in_words, "id": str(row.pk), "name": str(row), "link": row.checklist_url}


def plain_sections(stages: Sequence[Stage], rows: Sequence[Scoped]) -> list[list[Section]]:
    """For stages that no rule settles."""
    marks = Marks((row.scope for row in rows), (row.pk for row in rows))
    return [[Section(stage, row, marks) for stage in stages] for row in rows]


def sections_of(row: Scoped) -> list[Section]:
    return SECTIONS[type(row)]([row])[0]


def stages_of(row: Scoped) -> list[StageState]:
    return [section.state(section.stage.key == getattr(row, "stage", None)) for section in sections_of(row)]


def items_of(row: Scoped) -> Iterator[tuple[Section, Item]]:
    return ((section, item) for section in sections_of(row) for item in section.items)


def find(row: Scoped, key: str) -> tuple[Section, Item]:
    """The section's holder is the row on which that item's entry is kept."""
    for section, item in items_of(row):
        if item.key == key:
            return replace(section, holder=section.holder_of(item)), item
    raise Http404(f"This {row._meta.verbose_name}'s checklist has no such item.")
