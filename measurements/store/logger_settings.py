"""What a tower's files say that the logger applied."""

from measurements.models import Instrument
from measurements.readers.meaning.units import find_unit


def stated_for(instrument: Instrument) -> dict[str, float]:
    """The slope and offset in the latest file that gives them, converted as its values were."""
    # Most files state none, and there may be thousands.
    stating = instrument.tower.uploads.filter(reading__icontains="logger_slope")
    readings = filter(None, stating.values_list("reading", flat=True))
    for reading in sorted(readings, key=lambda reading: -reading["end_us"]):
        for key, channel in zip(reading["sensors"], reading["report"]["channels"], strict=True):
            details = channel.get("details", {})
            if (
                key == instrument.key
                and "logger_slope" in details
                and (unit := find_unit(channel["unit"], channel["quantity"]))
            ):
                return {
                    "logger_slope": details["logger_slope"] * unit.factor,
                    "logger_offset": details["logger_offset"] * unit.factor + unit.offset,
                }
    return {}
