"""Files that carry a format's hallmark, but not the layout by which its module knows them."""

import re

from measurements.readers.source import Source

OPENING_CHARACTERS = 2000
_HALLMARKS = {
    "Campbell Scientific TOA5": r"\btoa5\b",
    "NRG SymphoniePRO": r"symphoniepro",
    "NRG Data Retriever": r"-----logger information-----",
    "WindCube": r"^\W?header(size|length)\W",
    "Windographer": r"\bby windographer\b",
    "windPRO": r"windpro.{0,20}meteo|meteo ?data ?export",
    "NASA POWER": r"nasa/power",
    "Open-Meteo": r"\butc_offset_seconds\b",
    "EnergyPlus weather": r"^\W?design conditions\W",
    "DWD": r"\bmess_datum\b",
    "KNMI": r"koninklijk nederlands meteorologisch|royal netherlands meteorological",
    "WAsP .tab": r"observed wind climate",
}


def warnings_for(source: Source) -> list[str]:
    opening = source.head[:OPENING_CHARACTERS]
    return [
        f"This looks like a {name} file, but its header is not as that format has it, so it is read as a plain table. "
        "The format's units, heights, clock and quality marks are not applied. Check them, or send the file unedited."
        for name, hallmark in _HALLMARKS.items()
        if re.search(hallmark, opening, re.IGNORECASE | re.MULTILINE)
    ][:1]
