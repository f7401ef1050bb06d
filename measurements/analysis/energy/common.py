"""What the analyses of energy share."""

from dataclasses import dataclass

import numpy as np

from measurements.analysis.directions import Sectors
from measurements.analysis.errors import UnfitChannel
from measurements.analysis.options import Options
from measurements.analysis.record import Channel
from measurements.analysis.rose import vane_was_working
from measurements.analysis.selection import LONGEST_STEP_WITH_A_SPREAD_S, Selection
from measurements.arrays import BoolArray

J_PER_KWH = 3.6e6
# So that a speed which is on a limit but for rounding, such as the midpoint of 4.8 and 5.2, counts as on it.
NUDGE_MS = 1e-9
# A record that never blows harder than this has no energy to share out.
STILL_MS = 1e-3


def coarse_warnings(selection: Selection) -> list[str]:
    if not selection.timed or selection.assumes_rayleigh or selection.step_s <= LONGEST_STEP_WITH_A_SPREAD_S:
        return []
    return [
        f"These speeds are means over {selection.step_s / 3600:g} hours, which smooth away calms and strong winds: "
        "the energy is too low and the spread too narrow. Upload hourly or finer data if there is any."
    ]


@dataclass(frozen=True)
class Directed:
    """The rows of a selection that the rose counts: those that blow from a known direction, and the calms."""

    vane: Channel
    blowing: BoolArray
    sectors: Sectors
    calm_s: float
    total_s: float
    records: int
    warnings: list[str]


def directed(selection: Selection, options: Options) -> Directed:
    key = ("directed", selection, options["sectors"], options["calm_ms"])
    return selection.record.remember(key, lambda: _directed(selection, options["calm_ms"]))


def _directed(selection: Selection, calm_ms: float) -> Directed:
    known, calm = np.isfinite(selection.direction_deg), selection.speed_ms < calm_ms
    if selection.assumes_rayleigh:
        raise UnfitChannel(
            "Wind-run readings this far apart do not show which speeds come from where. Log them hourly."
        )
    if not (blowing := known & ~calm).any():
        raise UnfitChannel("No record has a direction and a speed above the calm limit. Choose another vane or period.")
    calm &= known | vane_was_working(known, calm) | (not selection.timed)
    sectors, records = selection.sectors(blowing), int(blowing.sum() + calm.sum())
    warnings = list(sectors.warnings)
    if records < 0.99 * known.size:
        warnings.append(f"The sectors rest on {records:,} of {known.size:,} records; the others have no direction.")
    calm_s = float(selection.seconds[calm].sum())
    total_s = calm_s + float(selection.seconds[blowing].sum())
    assert selection.vane
    return Directed(selection.vane, blowing, sectors, calm_s, total_s, records, warnings)
