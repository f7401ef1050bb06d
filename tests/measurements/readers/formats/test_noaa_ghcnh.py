import math

import pytest

from tests.measurements.readers.tables import close, means, read, values

VARIABLES = ["temperature", "dew_point_temperature", "station_level_pressure", "sea_level_pressure"]
VARIABLES += ["wind_direction", "wind_speed", "wind_gust", *(f"pres_wx_{number}" for number in range(31))]
CODES = ["", "_Measurement_Code", "_Quality_Code", "_Report_Type", "_Source_Code", "_Source_Station_ID"]
# Direction, speed, the speed's quality and its source.
WINDS = [(270, 5.1, "1", 220), (999, 0, "5", 343), (90, 61, "3", 343), (80, 9, "K", 220), (70, 4, "U", 343)]
WINDS += [(60, 3, "U", 220), (50, 2, "", 220), (40, 1, "A", 343)]


def psv(by_year):
    place = "STATION|Station_name|DATE" if by_year else "Station_ID|Station_name|Year|Month|Day|Hour|Minute"
    lines = ["|".join([place, "Latitude|Longitude|Elevation", *(v + c for v in VARIABLES for c in CODES), "remarks"])]
    for hour, (direction, speed, quality, source) in enumerate(WINDS):
        time = f"2023-02-01T{hour:02}:50:00" if by_year else f"2023|02|01|{hour:02}|50"
        numbers = [4.5, 1.0, 985.2, 1013.0, direction, speed, *[""] * 32]
        cells = [
            f"{n}|N-Normal|{quality if v == 'wind_speed' else 1}|FM15|{source}|ICAO-XXXX" if n != "" else "|||||"
            for v, n in zip(VARIABLES, numbers, strict=True)
        ]
        lines.append("|".join([f"XXW00000001|NORTH FIELD, EAST|{time}|41.5|-99.25|230.0", *cells, "METAR 27010KT"]))
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize("by_year", [True, False])
def test_values_place_and_quality_codes(by_year):
    reading = read(psv(by_year))
    assert (reading.format, reading.utc_offset_hours, str(reading.stamps[1])[:16]) == (
        "noaa-ghcnh",
        0,
        "2023-02-01T01:50",
    )
    assert (reading.latitude, reading.longitude, reading.elevation_m) == (41.5, -99.25, 230)
    assert values(reading) == close([wind[1] for wind in WINDS])
    assert values(reading, "direction") == close([270, math.nan, 90, 80, 70, 60, 50, 40])
    assert (values(reading, "pressure")[0], values(reading, "temperature")[0]) == (985.2, 4.5)
    assert means(reading, "speed")[0].marked.nonzero()[0].tolist() == [2, 3, 5]
