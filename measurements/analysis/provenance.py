"""What a result rests on."""

from typing import TypedDict

import numpy as np

from measurements.analysis.channels import flat, measured
from measurements.analysis.kinds import RAYLEIGH_ASSUMED
from measurements.analysis.record import Channel, Source
from measurements.analysis.selection import Selection
from measurements.arrays import utc_text

# A sensor that stands still for less of the time than this moves no result by much.
NOTABLE_FLAT_SHARE = 0.01
NOTABLE_FLAGGED_SHARE = 0.05


class ChannelUsed(TypedDict):
    key: str
    columns: list[str]
    quantity: str
    height_m: float | None
    corrections: list[str]


class Provenance(TypedDict):
    channels: list[ChannelUsed]
    record_kind: str
    assumed_distribution: str | None
    start: str | None
    end: str | None
    months: list[int] | None
    hours: list[int] | None
    utc_offset_hours: float
    cleaned: bool
    records: int
    flagged_records: int
    filled_records: int
    source_files: list[Source]
    method_version: int


class Result(TypedDict):
    """What every analysis returns beside its own figures."""

    warnings: list[str]
    provenance: Provenance


def basis(
    selection: Selection,
    version: int,
    *others: Channel,
    warnings: list[str],
    records: int | None = None,
    of_speed: bool = True,
) -> Result:
    """The warnings and provenance of a result from a selection's speed and any other channels.

    A result that is not `of_speed` is spared the doubts about that channel.
    """
    record, options = selection.record, selection.options
    assumed = [RAYLEIGH_ASSUMED] if selection.assumes_rayleigh else []
    flagged, filled = record.remember(("changed", selection), lambda: (_flagged(selection), _filled(selection)))
    doubts = [*assumed, *selection.warnings, *_stuck(selection, others)]
    if filled:
        doubts.append(f"{filled:,} of these speeds are filled in from other sensors. They do not count as recovered.")
    if flagged >= NOTABLE_FLAGGED_SHARE * (flagged + selection.rows.size):
        doubts.append(
            f"{flagged:,} records of {selection.channel.label} are flagged and left out. See the tower's health."
        )
    warnings = [*record.warnings, *(doubts if of_speed else []), *warnings]
    if record.utc_offset_hours is None and selection.timed:
        warnings = [*warnings, "The tower's offset from UTC is not set, so 0 is used for months and hours. Set it."]
    return {
        "warnings": warnings,
        "provenance": {
            "channels": [
                {
                    "key": c.key,
                    "columns": list(c.columns),
                    "quantity": c.quantity,
                    "height_m": c.height_m,
                    "corrections": record.corrections.get(c.sensor, []),
                }
                for c in (selection.channel, *others)
            ],
            "record_kind": selection.channel.kind,
            "assumed_distribution": "rayleigh" if assumed else None,
            "start": utc_text(selection.start_us) if selection.timed else None,
            "end": utc_text(selection.end_us) if selection.timed else None,
            "months": options["months"] and list(options["months"]),
            "hours": options["hours"] and list(options["hours"]),
            "utc_offset_hours": record.utc_offset_hours or 0.0,
            "cleaned": options["cleaned"],
            "records": int(selection.rows.size) if records is None else records,
            "flagged_records": flagged,
            "filled_records": filled,
            "source_files": record.sources,
            "method_version": version,
        },
    }


def _flagged(selection: Selection) -> int:
    """How many of the speed channel's values the cleaning took."""
    record, key = selection.record, selection.channel.key
    if not record.before_cleaning or key not in record.before_cleaning.channels:
        return 0
    lost = np.isfinite(record.before_cleaning.values(key)) & ~measured(record, selection.channel)
    return int(np.count_nonzero(lost & selection.window))


def _filled(selection: Selection) -> int:
    return int(np.count_nonzero(~measured(selection.record, selection.channel)[selection.rows]))


def _stuck(selection: Selection, others: tuple[Channel, ...]) -> list[str]:
    """A dead cup reads zero and a seized vane one direction, and both pass for data."""
    record, warnings = selection.record, []
    for channel in (selection.channel, *(c for c in others if c.quantity in ("speed", "direction"))):
        flat_s = record.seconds_in(flat(record, channel) & selection.window)
        if flat_s and flat_s >= NOTABLE_FLAT_SHARE * selection.seconds.sum():
            warnings.append(
                f"{channel.label} stands still for a day or more at a time, {flat_s / 86400:,.1f} days in all, and "
                "those records are used. If the sensor had failed, leave that period out or choose another."
            )
    return warnings
