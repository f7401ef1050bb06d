"""What a checklist is made of."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

OPEN, MET, FAILED, WAIVED = "open", "met", "failed", "waived"
SETTLED = (MET, WAIVED)
# Every stage's title by its key. A workspace may add items to any of them.
STAGES: dict[str, str] = {}
# Every item's title by its key.
TITLES: dict[str, str] = {}


@dataclass(frozen=True)
class Verdict:
    """`link` is the path of the page that shows the evidence, or that takes it in."""

    state: str
    evidence: str
    link: str | None = None


@dataclass(frozen=True)
class Item:
    """One with a rule is settled by the data. An item that several workflows share has one key, and one tick."""

    key: str
    title: str
    help: str
    rule: Callable[[Any], Verdict] | None = None


@dataclass(frozen=True)
class Stage:
    """`belongs_to` names the kind of row that holds its ticks. It is empty for a stage that is made up for one row."""

    key: str
    title: str
    purpose: str
    items: tuple[Item, ...]
    belongs_to: str = "site"
    techniques: str = ""
    instruments: str = ""

    def __post_init__(self) -> None:
        if self.belongs_to:
            STAGES.setdefault(self.key, self.title)
            TITLES.update((item.key, item.title) for item in self.items)
