"""The corrections that follow from a logger's settings, set against the sensor's calibration and mounting."""

from collections.abc import Iterator
from typing import Any

from measurements.iea43.document import Node
from measurements.iea43.periods import Dated
from measurements.iea43.station import QUANTITIES, Entry, Span, pieces

# The factor and the shift that turn each of the data model's units into ours.
TO_SI = {
    **dict.fromkeys(["", "m/s", "deg", "deg_C", "%", "mbar", "hPa"], (1.0, 0.0)),
    "cm/s": (0.01, 0.0),
    "mm/s": (0.001, 0.0),
    "km/h": (1 / 3.6, 0.0),
    "mph": (0.44704, 0.0),
    "knots": (1852 / 3600, 0.0),
    "deg_F": (5 / 9, -160 / 9),
    "K": (1.0, -273.15),
    "atm": (1013.25, 0.0),
    "mmHg": (1.333224, 0.0),
    "inHg": (33.86389, 0.0),
}
Values = dict[str, Any]


class Unusable(Exception):
    """The file is valid, but says too little for a correction."""


def entries_of(
    quantity: str, settings: list[Dated], sensors: list[Dated], mounts: list[Dated]
) -> tuple[list[Entry], list[str]]:
    """The corrections, and why any could not be worked out."""
    entries: list[Entry] = []
    doubts = []
    for piece in pieces([*settings, *sensors, *mounts]):
        try:
            if setting := _during(piece, settings):
                for kind, values in _implied(quantity, setting, _during(piece, sensors), _during(piece, mounts)):
                    _extend(entries, Entry(piece.start, piece.end, kind, values))
        except Unusable as why:
            doubts.append(str(why))
    return entries, list(dict.fromkeys(doubts))


def _during(piece: Span, spans: list[Dated]) -> Node | None:
    found = [span.node for span in spans if span.covers(piece)]
    if len(found) > 1:
        raise Unusable(f"{found[0].place} and {found[1].place} overlap, so that time is not corrected. End one sooner.")
    return found[0] if found else None


def _extend(entries: list[Entry], new: Entry) -> None:
    last = next((entry for entry in reversed(entries) if entry.kind == new.kind), None)
    if last and (last.end, last.values) == (new.start, new.values):
        last.end = new.end
    else:
        entries.append(new)


def _implied(quantity: str, setting: Node, sensor: Node | None, mount: Node | None) -> Iterator[tuple[str, Values]]:
    serial = {"serial_number": sensor.text("serial_number") if sensor else ""}
    dead_band = mount.number("vane_dead_band_orientation_deg", 0, 360) if mount and quantity == "direction" else None
    if dead_band is not None:
        if (applied := setting.number("offset")) is None:
            raise Unusable(
                f"its dead band is at {dead_band:g}°, but the logger's offset is not given, so it is not turned. "
                "Add a vane offset if the logger applied none."
            )
        yield "vane-offset", {"logger_offset_deg": applied % 360, "offset_deg": dead_band, **serial}
    if sensor and (certificate := _certificate(sensor, quantity)):
        values = _calibration(setting, certificate)
        if dead_band is not None:
            # The vane offset has already replaced the logger's.
            values["offset"] = values["logger_offset"]
        yield "calibration", values | serial


def _certificate(sensor: Node, quantity: str) -> Node | None:
    """The last from before the sensor went up, else the first."""
    dated = [
        (node.text("date_of_calibration"), node)
        for node in sensor.children("calibration")
        if QUANTITIES.get(kind := node.text("measurement_type_id"), kind) in ("", quantity)
        and (node.number("slope"), node.number("offset")) != (None, None)
    ]
    dated.sort(key=lambda pair: pair[0])
    earlier = [node for date, node in dated if date <= sensor.text("date_from")]
    return earlier[-1] if earlier else dated[0][1] if dated else None


def _calibration(setting: Node, certificate: Node) -> Values:
    logger_unit, unit = setting.text("measurement_units_id"), certificate.text("offset_unit")
    # Version 1.4 also gives the slope a unit, such as (cm/s)/Hz.
    rise = certificate.text("slope_unit").rpartition("/")[0].strip("()")
    if rise in TO_SI and rise and TO_SI[rise][0] != TO_SI.get(unit, TO_SI[""])[0]:
        raise Unusable(f"the slope_unit and offset_unit of {certificate.place} differ. Give both in one unit.")
    if not unit and TO_SI.get(logger_unit) != TO_SI[""]:
        raise Unusable(f"the logger writes {logger_unit}, and {certificate.place} has no offset_unit. Add it.")
    pairs = (*_in_si(setting, logger_unit), *_in_si(certificate, unit))
    values: Values = dict(zip(("logger_slope", "logger_offset", "slope", "offset"), pairs, strict=True))
    return values | {"certificate": certificate.text("calibration_id") or certificate.text("report_file_name")}


def _in_si(node: Node, unit: str) -> tuple[float, float]:
    slope, offset = node.number("slope"), node.number("offset")
    if slope is None or offset is None:
        raise Unusable(f"{node.place} lacks a slope or an offset, so the calibration is not applied. Give both.")
    if slope == 0:
        raise node.refuse("slope", "other than zero")
    if unit not in TO_SI:
        raise Unusable(f"{node.place} is in {unit}, which cannot be converted. Add the calibration by hand.")
    factor, shift = TO_SI[unit]
    return slope * factor, offset * factor + shift
