"""Of the members of an archive or the sheets of a workbook, which are read and which belong together."""

import re
from collections.abc import Callable

from measurements.readers.answers import given, listed
from measurements.readers.packing.joining import Conflict, alike, joined
from measurements.readers.reading import Answers, NeedsAnswer, Question, Reading, Refused
from measurements.readers.source import Source

MOST_REASONS = 5
_ABOUT = re.compile(
    r"(?i)(^|/)(read_?me|l[ei][ae]_?me|lisez_?moi|lies_?mich|licen[cs]e|meta_?dat|beschreibung)[^/]*$"
    r"|\.(pdf|html?|md|docx?|png|jpe?g|kml|kmz)$"
)
_PLACE = re.compile(r"(?i)(?<![a-z])(lat|lon|long|alt|(lat|long|alt)itude|elevation|heading|gps)(?![a-z])")
Group = dict[str, Reading | NeedsAnswer]


def read_parts(parts: list[Source], read: Callable[[Source], Reading], answers: Answers, key: str) -> Reading:
    """`key` is the question that chooses among them, and what a part is called."""
    if len(parts) == 1:
        return read(parts[0])
    if not parts:
        raise Refused("The archive holds no files. Pack the data again.")
    named = _by_name(parts)
    if (chosen := given(answers, key)) in named:
        return read(named[chosen])
    about = [name for name in named if key == "member" and _ABOUT.search(name)]
    outcomes: Group = {}
    refusals: dict[str, Refused] = {}
    for name in [name for name in named if name not in about] or named:
        try:
            outcomes[name] = read(named[name])
        except NeedsAnswer as question:
            outcomes[name] = question
        except Refused as refusal:
            refusals[name] = refusal
    if any(isinstance(outcome, Reading) for outcome in outcomes.values()):
        for name in [name for name, outcome in outcomes.items() if _is_track(outcome)]:
            del outcomes[name]
            refusals[name] = Refused("It holds positions, and no wind speed.")
    if not outcomes:
        name = max(refusals, key=lambda name: len(named[name].data))
        refusals[name].args = (f"No {key} holds a usable wind record. {name}: {refusals[name]}",)
        raise refusals[name]
    reading = _chosen(_groups(outcomes), chosen, key)
    if about:
        reading.warnings.append(f"Passed over as notes or metadata: {listed(about)}.")
    reasons = [f"The {key} {name} is left out. {refusal}" for name, refusal in refusals.items()]
    reading.warnings += reasons[:MOST_REASONS]
    if rest := list(refusals)[MOST_REASONS:]:
        reading.warnings.append(f"Also left out, as no usable wind record: {listed(rest)}.")
    return reading


def _is_track(outcome: Reading | NeedsAnswer) -> bool:
    """Its only numbers tell where it is, as in a buoy's track. Any other unknown column may be the tower's wind."""
    if not isinstance(outcome, NeedsAnswer) or outcome.questions[0].key != "speed_column":
        return False
    return all(_PLACE.search(column) for column in outcome.questions[0].choices)


def _by_name(parts: list[Source]) -> dict[str, Source]:
    """An archive may hold one name twice."""
    named: dict[str, Source] = {}
    for number, part in enumerate(parts, 1):
        name = part.name.strip()
        named[f"{name} ({number})" if name in named or not name else name] = part
    return named


def _groups(outcomes: Group) -> dict[str, Group]:
    """Parts of one layout and place, under the label by which they are chosen."""
    groups: list[Group] = []
    for name, outcome in sorted(outcomes.items(), key=lambda pair: isinstance(pair[1], NeedsAnswer)):
        group = next((group for group in groups if _belongs(outcome, next(iter(group.values())))), None)
        if group is None:
            groups.append(group := {})
        group[name] = outcome
    return {min(group) + (f" and {len(group) - 1:,} more like it" if len(group) > 1 else ""): group for group in groups}


def _belongs(outcome: Reading | NeedsAnswer, first: Reading | NeedsAnswer) -> bool:
    if outcome.preview.layout != first.preview.layout:
        return False
    return isinstance(outcome, NeedsAnswer) or isinstance(first, NeedsAnswer) or alike(outcome, first)


def _conflicts(group: Group) -> bool:
    """Such a group is offered part by part, so that one question settles the choice."""
    readings = {name: outcome for name, outcome in group.items() if isinstance(outcome, Reading)}
    try:
        if len(readings) > 1:
            joined(readings, "part")
    except Conflict:
        return True
    return False


def _chosen(groups: dict[str, Group], chosen: str, key: str) -> Reading:
    """An answer that fits none of them was given for another file, so the question is put again."""
    if len(groups) > 1 and chosen not in groups:
        choices = [choice for label, group in groups.items() for choice in (group if _conflicts(group) else [label])]
        raise NeedsAnswer(Question(key, f"The {key}s do not form one record. Which is this tower?", choices))
    group = groups.get(chosen) or next(iter(groups.values()))
    readings = {}
    for name, outcome in group.items():
        if isinstance(outcome, NeedsAnswer):
            raise outcome
        readings[name] = outcome
    try:
        return joined(readings, key)
    except Conflict:
        text = f"The {key}s hold different values for the same times. Which is this tower?"
        raise NeedsAnswer(Question(key, text, list(group))) from None
