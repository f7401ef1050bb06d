"""The records that make up a fabric, and their sums by direction."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from measurements.analysis.directions import rounding_of, sector_of
from measurements.analysis.errors import UnfitChannel
from measurements.analysis.provenance import Result, basis
from measurements.analysis.record import Channel
from measurements.analysis.rose import vane_was_working
from measurements.analysis.selection import LONGEST_STEP_WITH_A_SPREAD_S, Selection
from measurements.arrays import BoolArray, FloatArray, IntArray, sums


@dataclass(frozen=True)
class Winds:
    """Each has a direction or is calm. A calm's direction is 0 and means nothing.

    A rounded direction stands for the `arc_deg` around it, and a table's speed for the `bin_ms` around it.
    Both are 0 for an exact reading.
    """

    start_us: IntArray
    seconds: FloatArray
    speed_ms: FloatArray
    bin_ms: FloatArray
    direction_deg: FloatArray
    arc_deg: FloatArray
    density_kgm3: FloatArray
    calm: BoolArray

    @classmethod
    def pooled(cls, parts: Sequence["Winds"]) -> "Winds":
        return cls(**{f.name: np.concatenate([getattr(part, f.name) for part in parts]) for f in fields(cls)})

    @cached_property
    def share(self) -> FloatArray:
        return self.seconds / self.seconds.sum()

    def within(self, from_deg: float, width_deg: float) -> FloatArray:
        """How much of each record lies in the half-open arc that runs clockwise from a direction. Of a calm, none."""
        exact = np.round(self.direction_deg - from_deg, 9) % 360 < width_deg
        if not self.arc_deg.any():
            return (exact & ~self.calm).astype(np.float64)
        part = _overlap(self.direction_deg, np.maximum(self.arc_deg, 1e-9), from_deg, width_deg)
        return np.where(self.arc_deg > 0, part, exact) * ~self.calm

    def table(self, values: FloatArray, group: IntArray, groups: int, sectors: int, from_deg: float = 0) -> FloatArray:
        """Sums with a row for each group and a column for each sector, the first starting at `from_deg`. No calms."""
        width = 360 / sectors
        exact = ~self.calm & (self.arc_deg == 0)
        column = np.floor((self.direction_deg - from_deg) / width + 1e-9).astype(np.int64) % sectors
        table = sums(group * sectors + column, values * exact, groups * sectors).reshape(groups, sectors)
        rounded, arcs, arc = self._arcs
        by_arc = sums(group[rounded] * arcs.size + arc, values[rounded], groups * arcs.size).reshape(groups, arcs.size)
        starts = from_deg + width * np.arange(sectors)
        return table + by_arc @ _overlap(arcs.real[:, None], arcs.imag[:, None], starts, width)

    @cached_property
    def _arcs(self) -> tuple[BoolArray, np.ndarray, IntArray]:
        """The rounded records; their few distinct arcs, as centre + i·width; and which of those each one has."""
        rounded = ~self.calm & (self.arc_deg > 0)
        return rounded, *np.unique(self.direction_deg[rounded] + 1j * self.arc_deg[rounded], return_inverse=True)


def _overlap(centre_deg: FloatArray, arc_deg: FloatArray, from_deg: FloatArray | float, width_deg: float) -> FloatArray:
    """The share of an arc that lies in a sector."""
    start = (centre_deg - arc_deg / 2 - from_deg) % 360
    before_a_turn = np.clip(width_deg - start, 0, arc_deg)
    return (before_a_turn + np.clip(start + arc_deg - 360, 0, width_deg)) / arc_deg


def winds_of(selection: Selection, calm_ms: float, version: int, *used_too: Channel) -> tuple[Winds, Result]:
    """The same records as the rose's, with their warnings and provenance."""
    directed, calm = np.isfinite(selection.direction_deg), selection.speed_ms < calm_ms
    blowing = directed & ~calm
    if not blowing.any() and not calm.all():
        raise UnfitChannel("No record has both a wind and a direction. Choose another vane or period.")
    if selection.assumes_rayleigh:
        raise UnfitChannel(
            "Wind-run readings this far apart do not show which speeds came from which direction. "
            "Upload readings taken every three hours or more often."
        )
    used = blowing | (calm & (directed | vane_was_working(directed, calm) | (not selection.timed)))
    direction_deg, arc_deg, warnings = _directions(selection, blowing)
    if (records := int(used.sum())) < 0.99 * used.size:
        warnings.append(f"The fabric rests on {records:,} of {used.size:,} records; the others have no direction.")
    if selection.timed and selection.step_s > LONGEST_STEP_WITH_A_SPREAD_S:
        warnings.append(
            f"Each record spans {selection.step_s / 3600:g} hours. Means over so long hide the strong winds and the "
            "turns, so the fabric is too narrow and its power too low. Upload shorter means if there are any."
        )
    edges = selection.samples.edges_ms
    winds = Winds(
        start_us=selection.record.start_us[selection.rows[used]],
        seconds=selection.seconds[used],
        speed_ms=selection.speed_ms[used],
        bin_ms=np.nan_to_num(edges[1] - edges[0])[used] if edges else np.zeros(records),
        direction_deg=direction_deg[used],
        arc_deg=arc_deg[used],
        density_kgm3=selection.density.kgm3[used],
        calm=calm[used],
    )
    assert selection.vane
    return winds, basis(selection, version, selection.vane, *used_too, warnings=warnings, records=records)


def _directions(selection: Selection, blowing: BoolArray) -> tuple[FloatArray, FloatArray, list[str]]:
    assert selection.vane
    direction_deg = np.where(blowing, selection.direction_deg, 0)
    lower, upper = (selection.record.extra(selection.vane.key, name) for name in ("lower", "upper"))
    if lower is not None and upper is not None:
        warning = "The table's directions are sectors. The time in each is spread evenly over its width."
        return direction_deg, np.where(blowing, np.nan_to_num(upper - lower)[selection.rows], 0), [warning]
    if step := rounding_of(direction_deg[blowing]):
        warning = f"The directions are rounded to {step:g}°. Each reading is spread evenly over the arc it stands for."
        centre_deg = step * sector_of(direction_deg, round(360 / step)).astype(np.float64)
        return centre_deg, np.where(blowing, step, 0.0), [warning]
    return direction_deg, np.zeros(blowing.size), []
