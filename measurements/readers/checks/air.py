"""Pressure suits the elevation and the temperature."""

import numpy as np

from measurements.readers.checks.sample import Sample
from measurements.readers.meaning.units import unit_named
from measurements.readers.reading import ReadChannel

# The standard atmosphere: p = p₀·(1 − z/H)^n.
SEA_LEVEL_HPA, SCALE_M, EXPONENT = 1013.25, 44_331, 5.256
# Weather moves the pressure by less than this share.
WEATHER = 0.07
# The hottest air at sea level, and how that falls with height.
HOTTEST_C, LAPSE_C_PER_M = 50, 0.006


def check(sample: Sample) -> None:
    """A barometer that is simply wrong stops no reading: the wind does not depend on it."""
    elevation_m, warnings = sample.sheet.facts.elevation_m, sample.sheet.warnings
    temperature_c = next((_usual(sample, air) for air in sample.means("temperature")), np.nan)
    for barometer in sample.means("pressure"):
        if not 100 < (hpa := _usual(sample, barometer)) < 2000:
            continue
        said = f"{barometer.column} is usually {hpa:.0f} hPa"
        # Files write 0 for an elevation that nobody entered.
        if elevation_m:
            expected = SEA_LEVEL_HPA * max(1 - (elevation_m + (barometer.height_m or 0)) / SCALE_M, 0.1) ** EXPONENT
            if abs(hpa / expected - 1) > WEATHER and not _read_as_mercury(sample, barometer, hpa / expected):
                warnings.append(
                    f"{said}, but the file's elevation of {elevation_m:,.0f} m has about {expected:.0f} hPa. "
                    "If it is reduced to sea level or broken, set the column to be ignored."
                )
            continue
        altitude_m = SCALE_M * (1 - (hpa / SEA_LEVEL_HPA) ** (1 / EXPONENT))
        if altitude_m > 2000 and temperature_c > HOTTEST_C - LAPSE_C_PER_M * altitude_m:
            warnings.append(
                f"{said}, as at {altitude_m:,.0f} m, which is implausible at {temperature_c:.0f} °C. Check its unit."
            )


def _usual(sample: Sample, channel: ReadChannel) -> float:
    values = sample.values(channel)
    return float(np.nanmedian(values)) if np.isfinite(values).any() else np.nan


def _read_as_mercury(sample: Sample, barometer: ReadChannel, share: float) -> bool:
    """Millimetres of mercury are the one unit whose values can pass for hectopascals."""
    mercury = unit_named("mmHg", "pressure")
    if not barometer.unit_assumed or barometer.unit != "hPa" or abs(share * mercury.factor - 1) > WEATHER / 2:
        return False
    for channel in sample.channels:
        if (channel.quantity, channel.sensor, channel.unit_assumed) == ("pressure", barometer.sensor, True):
            channel.values, channel.unit = mercury.to_si(channel.values, channel.statistic), mercury.name
    sample.sheet.warnings.append(f"Only in mmHg does {barometer.column} suit the file's elevation, so it is read so.")
    return True
