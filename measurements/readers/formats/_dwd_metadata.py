"""The station's place and the anemometer's height, from the files that DWD packs beside its data."""

from measurements.readers.answers import listed
from measurements.readers.decoding import decoded
from measurements.readers.formats import _services as services
from measurements.readers.meaning.words import fold
from measurements.readers.reading import Reading
from measurements.readers.source import Source
from measurements.readers.table.cells import split


def add_to(reading: Reading, members: list[Source]) -> None:
    if reading.format != "dwd" or sum("produkt" in fold(member.name) for member in members) != 1:
        return
    if places := _periods(reading, members, "metadaten_geographie"):
        reading.latitude = services.number_within(places[-1].get("geogr.breite"), -90, 90)
        reading.longitude = services.number_within(places[-1].get("geogr.laenge"), -180, 180)
        reading.elevation_m = services.number_within(places[-1].get("stationshoehe"), -500, 9000)
        if len({(place.get("geogr.breite"), place.get("geogr.laenge")) for place in places}) > 1:
            reading.warnings.append("The station moved during this record. Its last place is given.")
    devices = _periods(reading, members, "metadaten_geraete_windgeschwindigkeit")
    heights = [h for row in devices if (h := services.number_within(row.get("geberhoehe ueber grund [m]"), 1, 500))]
    if len(set(heights)) > 1:
        reading.warnings.append(
            f"The anemometer's height changed during this record ({listed((f'{h:g} m' for h in heights), 8)}). "
            "Analyse a period with one height."
        )
    elif heights:
        for channel in reading.channels:
            if channel.quantity in ("speed", "direction") and channel.height_m is None:
                channel.height_m = heights[0]
        reading.warnings = [text for text in reading.warnings if not text.startswith("No height is stated")]


def _periods(reading: Reading, members: list[Source], kind: str) -> list[dict[str, str]]:
    """The rows of that file whose dates overlap the record."""
    member = next((m for m in members if kind in fold(m.name) and fold(m.name).endswith(".txt")), None)
    lines = decoded(member.data[: 2**16], "windows-1252").splitlines() if member else []
    names, *rows = [split(fold(line), ";") for line in lines] or [[]]
    first, last = (str(stamp)[:10].replace("-", "") for stamp in (reading.stamps.min(), reading.stamps.max()))
    periods = (dict(zip(names, row, strict=False)) for row in rows)
    return [row for row in periods if row.get("von_datum", "x") <= last and (row.get("bis_datum") or last) >= first]
