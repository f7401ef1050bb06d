"""Turbulence intensity by direction."""

from typing import TypedDict

import numpy as np

from measurements.analysis.directions import Sectors, sector_of
from measurements.analysis.errors import UnfitChannel
from measurements.analysis.options import MIN_SPEED, Options
from measurements.analysis.provenance import Result, basis
from measurements.analysis.selection import Selection
from measurements.analysis.turbulence.blocks import Blocks, grouped, speed_bin
from measurements.analysis.turbulence.periods import periods_of
from measurements.arrays import FloatArray, number, numbers, ratio, sums

VERSION = 1
OPTIONS = (MIN_SPEED,)


class TurbulenceSector(TypedDict):
    """The lists follow the result's `speeds_ms`."""

    direction_deg: float
    count: int
    mean_speed_ms: float | None
    mean: float | None
    p90: float | None
    count_by_speed: list[int]
    mean_by_speed: list[float | None]


class TurbulenceBySector(Result):
    min_speed_ms: float
    period_s: float
    speeds_ms: list[int]
    sectors: list[TurbulenceSector]


def turbulence_by_sector(selection: Selection, options: Options) -> TurbulenceBySector:
    """A period counts whole in one sector, because a percentile cannot be shared."""
    periods, count = periods_of(selection, "sd", options["min_speed_ms"]), options["sectors"]
    degrees = _directions(periods.blocks, selection.direction_deg[periods.blocks.rows])
    directed, warnings = np.isfinite(degrees), list(periods.warnings)
    if not directed.any():
        raise UnfitChannel("No period has both a turbulence intensity and a direction. Choose another vane or period.")
    if directed.mean() < 0.99:
        warnings.append(
            f"The sectors rest on {directed.sum():,} of {directed.size:,} periods; others have no direction."
        )
    if Sectors.of(degrees[directed], count).warnings:
        warnings.append(
            f"The directions are rounded to a step that does not fit {count} sectors, so some sectors hold more "
            "periods than their share. Choose a number of sectors that the step fits."
        )
    speed_ms, intensity = periods.speed_ms[directed], periods.ratio[directed]
    sector, bins = sector_of(degrees[directed], count), speed_bin(speed_ms)
    periods_in, mean, p90 = grouped(intensity, sector, count)
    mean_ms = ratio(sums(sector, speed_ms, count), periods_in.astype(np.float64))
    speeds = range(int(bins.min()), int(bins.max()) + 1)
    cell, cells = sector * len(speeds) + bins - speeds[0], count * len(speeds)
    in_cell = np.bincount(cell, minlength=cells).reshape(count, -1)
    cell_mean = ratio(sums(cell, intensity, cells).reshape(count, -1), in_cell.astype(np.float64))
    assert selection.vane
    records = int(periods.blocks.sizes[directed].sum())
    return {
        "min_speed_ms": options["min_speed_ms"],
        "period_s": periods.length_s,
        "speeds_ms": list(speeds),
        "sectors": [
            {
                "direction_deg": 360 * i / count,
                "count": int(periods_in[i]),
                "mean_speed_ms": number(mean_ms[i]),
                "mean": number(mean[i]),
                "p90": number(p90[i]),
                "count_by_speed": in_cell[i].tolist(),
                "mean_by_speed": numbers(cell_mean[i]),
            }
            for i in range(count)
        ],
        **basis(selection, VERSION, *periods.channels, selection.vane, warnings=warnings, records=records),
    }


def _directions(blocks: Blocks, direction_deg: FloatArray) -> FloatArray:
    """The direction of each block's mean unit vector; NaN where under half of it has one, or they cancel."""
    if blocks.single:
        return direction_deg
    radians = np.radians(direction_deg)
    east, north = blocks.mean(np.nan_to_num(np.sin(radians))), blocks.mean(np.nan_to_num(np.cos(radians)))
    known = (blocks.mean(np.isfinite(radians).astype(np.float64)) >= 0.5) & (np.hypot(east, north) > 1e-9)
    return np.where(known, np.round(np.degrees(np.arctan2(east, north)), 9) % 360, np.nan)
