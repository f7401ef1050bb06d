from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Protocol, get_type_hints

from measurements.analysis.errors import BadOption, Unsupported
from measurements.analysis.options import COMMON, Option, Options, parse_options
from measurements.analysis.others import FindTower, OtherTower, no_towers
from measurements.analysis.record import Record
from measurements.analysis.selection import Selection, on_a_fit_channel
from measurements.charts.tables import Table
from measurements.charts.theme import Figure
from measurements.quality.review import prepared

# Of every analysis. One set of options may serve several, and each takes those that it knows.
OPTION_NAMES: set[str] = set()


class Chart(Protocol):
    """What a module of `measurements.charts` makes of a result."""

    def finding(self, result: Any) -> str: ...
    def figure(self, result: Any) -> Figure: ...
    def tables(self, result: Any) -> list[Table]: ...


@dataclass(frozen=True)
class Analysis:
    """Workers store the `standard` ones. One that is `about_flags` starts from the data before cleaning."""

    name: str
    title: str
    compute: Callable[[Selection, Options], Any]
    version: int
    chart: Chart
    how_to_read: str
    own_options: tuple[Option, ...] = ()
    standard: bool = False
    about_flags: bool = False
    # Its card takes the page's whole width.
    wide: bool = False

    def __post_init__(self) -> None:
        OPTION_NAMES.update(option.name for option in self.options)

    @property
    def options(self) -> tuple[Option, ...]:
        return COMMON + self.own_options

    @property
    def result_type(self) -> type:
        return get_type_hints(self.compute)["return"]

    def parse(self, given: Mapping[str, str]) -> dict[str, Any]:
        """Options from their texts. A misspelt name is refused: ignoring it would answer another question."""
        for name in given.keys() - OPTION_NAMES:
            raise BadOption(name, f"No such option. '{self.name}' takes: {', '.join(o.name for o in self.options)}.")
        return parse_options(self.options, given)

    def run(self, record: Record, options: Options, find: FindTower = no_towers) -> dict[str, Any]:
        choosing = {**options, "cleaned": False, "fill": False} if self.about_flags else options
        others = {o.name: _towers(o.name, choosing, find) for o in self.own_options if o.towers}
        given = {**options, **others}
        return on_a_fit_channel(prepared(record, choosing), choosing, lambda selection: self.compute(selection, given))


def _towers(option: str, options: Options, find: FindTower) -> tuple[OtherTower, ...]:
    """Each with its own corrections and flags."""
    try:
        found = [find(text) for text in options[option] or ()]
    except Unsupported as error:
        raise BadOption(option, str(error)) from None
    return tuple(replace(tower, record=prepared(tower.record, options)) for tower in found)


@dataclass(frozen=True)
class Topic:
    """A tab of the tower's page: the analyses that answer one question."""

    key: str
    title: str
    question: str
    analyses: tuple[Analysis, ...]
