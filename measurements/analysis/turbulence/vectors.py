"""Vector means, and the turbulence along and across them (Akins 1978, Appendix A)."""

from dataclasses import dataclass
from typing import TypedDict

import numpy as np

from measurements.analysis.directions import mean_direction, rounding_of, sector_of
from measurements.analysis.errors import UnfitChannel, Unsupported
from measurements.analysis.options import MIN_SPEED, Options
from measurements.analysis.provenance import Result, basis
from measurements.analysis.record import Channel
from measurements.analysis.selection import Selection
from measurements.analysis.turbulence.blocks import Blocks
from measurements.analysis.turbulence.fast import fast_rows, samples_beside
from measurements.analysis.turbulence.heights import cups_by_height, of_cup
from measurements.analysis.turbulence.periods import sample_doubts
from measurements.arrays import FloatArray, number, ratio

VERSION = 1
OPTIONS = (MIN_SPEED,)
BLOCK_S = 300
QUADRANTS = ("north", "east", "south", "west")
# A vane within this share of a cup's height, or within 2 m, turns with the same eddies.
BESIDE = 0.1


class VectorMeans(TypedDict):
    """Means over the blocks of a quadrant (90° centred on its compass point), or of "all"."""

    quadrant: str
    blocks: int
    scalar_speed_ms: float
    resultant_speed_ms: float | None
    direction_deg: float | None
    along_intensity: float
    across_intensity: float | None


class VectorHeight(TypedDict):
    """Without a `vane` of its own a height has no vectors, and its along-wind intensity is that of the speed."""

    height_m: float | None
    channel: str
    cup: str
    vane: str | None
    quadrants: list[VectorMeans]


class VectorAverages(Result):
    min_speed_ms: float
    block_s: float
    heights: list[VectorHeight]


@dataclass(frozen=True)
class Vectors:
    """A value for each block. The intensities are deviations over the resultant speed."""

    scalar_ms: FloatArray
    resultant_ms: FloatArray
    direction_deg: FloatArray
    along: FloatArray
    across: FloatArray


def vectors_of(blocks: Blocks, speed_ms: FloatArray, direction_deg: FloatArray) -> Vectors:
    """u = −W·sin D and v = −W·cos D; their variances are turned into the frame of the mean (eq. A20, A21)."""
    radians = np.radians(direction_deg)
    u, v = -speed_ms * np.sin(radians), -speed_ms * np.cos(radians)
    mean_u, mean_v, du, dv = blocks.mean(u), blocks.mean(v), blocks.departures(u), blocks.departures(v)
    uu, vv, cross = blocks.mean(du * du), blocks.mean(dv * dv), 2 * blocks.mean(du * dv) * mean_u * mean_v
    resultant = np.hypot(mean_u, mean_v)
    square = np.where(resultant > 1e-9, resultant**2, np.nan)
    along = np.sqrt(np.maximum(uu * mean_u**2 + vv * mean_v**2 + cross, 0)) / square
    across = np.sqrt(np.maximum(uu * mean_v**2 + vv * mean_u**2 - cross, 0)) / square
    degrees = np.where(np.isnan(square), np.nan, np.round(np.degrees(np.arctan2(-mean_u, -mean_v)), 9) % 360)
    return Vectors(blocks.mean(speed_ms), resultant, degrees, along, across)


def vector_averages(selection: Selection, options: Options) -> VectorAverages:
    """Over five-minute blocks whose resultant speed is at least `min_speed_ms`, not detrended."""
    fast_rows(selection)
    if not selection.vane:
        raise Unsupported(
            "Vector averages need a direction beside the speed. Upload a vane's samples; for a sonic anemometer that "
            "writes its own axes, set x_axis_deg when the file is read."
        )
    heights, channels, warnings, records = [], [], sample_doubts(selection), 0
    for cups in cups_by_height(selection):
        try:
            own = of_cup(selection, cups[0])
            beside = _vane_beside(own, told=own is selection and bool(options["direction"]))
            height, used, doubts = _height(own, beside, beside or selection.vane, options["min_speed_ms"])
        except Unsupported as refusal:
            if cups[0] == selection.channel:
                raise
            warnings.append(f"{cups[0].label} is left out. {refusal}")
            continue
        heights.append(height)
        channels += [own.channel, beside or selection.vane]
        warnings += doubts
        records = used if own is selection else records
    others = [channel for channel in dict.fromkeys(channels) if channel != selection.channel]
    return {
        "min_speed_ms": options["min_speed_ms"],
        "block_s": BLOCK_S,
        "heights": heights,
        **basis(selection, VERSION, *others, warnings=warnings, records=records),
    }


def _vane_beside(own: Selection, told: bool) -> Channel | None:
    height_m = own.channel.height_m or 0

    def apart_m(vane: Channel) -> float:
        return abs((vane.height_m or 0) - height_m)

    vanes = [*([own.vane] if own.vane else []), *own.record.means("direction")]
    nearest = min(vanes, key=apart_m)
    if told or (own.vane and apart_m(own.vane) <= max(BESIDE * height_m, 2)):
        return own.vane
    return nearest if apart_m(nearest) <= max(BESIDE * height_m, 2) else None


def _height(
    own: Selection, beside: Channel | None, vane: Channel, least_ms: float
) -> tuple[VectorHeight, int, list[str]]:
    """Its figures, the samples behind them, and warnings."""
    rows, degrees = fast_rows(own), samples_beside(own, vane)
    known = (degrees >= 0) & (degrees <= 360)
    # Still air is a vector of zero, with or without a direction.
    blocks = Blocks.whole(own, rows[(known | (own.speed_ms == 0))[rows]], BLOCK_S)
    if not blocks.rows.size:
        raise UnfitChannel(
            f"This needs fast samples of both {own.channel.label} and {vane.label} for 90 % of five minutes. "
            "Upload a longer record, or choose another vane."
        )
    speed_ms = own.speed_ms[blocks.rows]
    vectors = vectors_of(blocks, speed_ms, np.where(known, degrees, 0)[blocks.rows])
    windy = np.isfinite(vectors.direction_deg) & ((vectors.resultant_ms if beside else vectors.scalar_ms) >= least_ms)
    if not windy.any():
        raise Unsupported(f"No five minutes have a mean wind of {least_ms:g} m/s or more. Lower min_speed_ms.")
    along = (
        vectors.along if beside else ratio(np.sqrt(blocks.mean(blocks.departures(speed_ms) ** 2)), vectors.scalar_ms)
    )
    quadrant = sector_of(np.nan_to_num(vectors.direction_deg), len(QUADRANTS))
    groups = {name: windy & (quadrant == i) for i, name in enumerate(QUADRANTS)} | {"all": windy}
    means: list[VectorMeans] = [
        {
            "quadrant": name,
            "blocks": int(chosen.sum()),
            "scalar_speed_ms": float(vectors.scalar_ms[chosen].mean()),
            "resultant_speed_ms": float(vectors.resultant_ms[chosen].mean()) if beside else None,
            "direction_deg": number(mean_direction(vectors.direction_deg[chosen], vectors.resultant_ms[chosen])),
            "along_intensity": float(along[chosen].mean()),
            "across_intensity": float(vectors.across[chosen].mean()) if beside else None,
        }
        for name, chosen in groups.items()
        if chosen.any()
    ]
    doubts = []
    if not beside:
        doubts.append(f"{own.channel.label} has no vane beside it, so it has only the intensity of its speed.")
    elif (step := rounding_of(degrees[known])) and step > 5:
        doubts.append(
            f"{vane.label} is rounded to {step:g}°, which distorts the across-wind figures. Use a finer vane."
        )
    height: VectorHeight = {
        "height_m": own.channel.height_m,
        "channel": own.channel.key,
        "cup": own.channel.label,
        "vane": beside.label if beside else None,
        "quadrants": means,
    }
    return height, int(blocks.sizes[windy].sum()), doubts
