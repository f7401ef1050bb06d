"""Which rows can follow the weather, and which of them follow on from each other."""

from dataclasses import replace

import numpy as np

from measurements.analysis.errors import UnfitChannel
from measurements.analysis.kinds import DIARY
from measurements.analysis.selection import LONGEST_STEP_WITH_A_SPREAD_S, Selection
from measurements.arrays import US_PER_S, BoolArray


def following_the_weather(selection: Selection) -> Selection:
    """The rows that are short enough to show a calm or a storm come and go."""
    selection.require_times()
    if selection.channel.kind == DIARY:
        raise UnfitChannel("A diary holds estimates for a few hours of each day. Upload a logger's time series.")
    if selection.step_s > LONGEST_STEP_WITH_A_SPREAD_S:
        raise UnfitChannel(
            f"Each record spans {span_text(selection.step_s)}, which hides calms and storms. "
            "Upload records of three hours or less."
        )
    short = selection.seconds <= LONGEST_STEP_WITH_A_SPREAD_S
    return only(selection, short, "span more than three hours")


def only(selection: Selection, kept: BoolArray, fault: str) -> Selection:
    if kept.all():
        return selection
    warning = f"{(~kept).sum():,} records {fault} and are left out."
    return replace(selection, rows=selection.rows[kept], warnings=[*selection.warnings, warning])


def joined(selection: Selection) -> BoolArray:
    """Whether each row but the last runs on into the next. Less than half a row between them is a clock's jitter."""
    record, rows, seconds = selection.record, selection.rows, selection.seconds
    pause_s = (record.start_us[rows[1:]] - record.end_us[rows[:-1]]) / US_PER_S
    return pause_s < np.minimum(seconds[1:], seconds[:-1]) / 2


def span_text(seconds: float) -> str:
    for unit, size, least in (("days", 86400, 2), ("h", 3600, 1), ("min", 60, 1)):
        if seconds >= least * size:
            return f"{round(seconds / size, 1):,g} {unit}"
    return f"{seconds:.3g} s"
