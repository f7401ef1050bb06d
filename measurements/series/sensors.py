"""Which of a tower's sensors each column belongs to.

A key is made from what a sensor measures and where (`speed_80m_n`), not from its column's name, so that it outlives a
change of logger.
"""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from measurements.readers.reading import ReadChannel

HEIGHT_TOLERANCE_M = 0.26
# The positions of records with no logger, which must never pass for a cup at their height.
KEPT_BY_HAND = {"diary", "counter"}


@dataclass(frozen=True)
class Sensor:
    key: str
    quantity: str
    height_m: float | None
    position: str
    names: frozenset[str] = frozenset()


def sensor_key(quantity: str, height_m: float | None, position: str, taken: Iterable[str], name: str = "") -> str:
    """A key that is not taken. A dot would end a file name or an attribute, so 2.5 m is `2p5m`."""
    height = "" if height_m is None else f"{round(height_m, 2):g}m".replace(".", "p")
    stem = _slug(f"{quantity} {height} {position} {name}")[:60]
    # These endings belong to a sensor's other statistics.
    stem += "_" * stem.endswith(("_sd", "_max", "_min"))
    taken = set(taken)
    return next(key for n in range(1, len(taken) + 2) if (key := stem if n == 1 else f"{stem}_{n}") not in taken)


def channel_key(sensor: str, statistic: str) -> str:
    return sensor if statistic == "mean" else f"{sensor}_{statistic}"


def sensor_of(channel: str) -> str:
    return re.sub(r"_(sd|max|min)$", "", channel)


def assign(channels: Sequence[ReadChannel], known: Sequence[Sensor]) -> list[Sensor]:
    """The sensor of each channel: a known one where that is beyond doubt, else a new one."""
    found, index = _sensors_of(channels)
    chosen: dict[int, Sensor] = {}
    for alike in (_same_name, _same_place, _same_height):
        used = {sensor.key for sensor in chosen.values()}
        free = [sensor for sensor in known if sensor.key not in used]
        waiting = {i: sensor for i, sensor in enumerate(found) if i not in chosen}
        for i, sensor in waiting.items():
            matches = [other for other in free if alike(sensor, other)]
            if len(matches) == 1 and sum(alike(rival, matches[0]) for rival in waiting.values()) == 1:
                chosen[i] = replace(matches[0], names=matches[0].names | sensor.names)
    for i, sensor in enumerate(found):
        if i not in chosen:
            crowded = any(other is not sensor and _same_place(sensor, other) for other in (*found, *known))
            taken = [other.key for other in (*known, *chosen.values())]
            key = sensor_key(sensor.quantity, sensor.height_m, sensor.position, taken, min(sensor.names) * crowded)
            chosen[i] = Sensor(key, sensor.quantity, sensor.height_m, sensor.position, sensor.names)
    return [chosen[i] for i in index]


def sensor_name(channel: ReadChannel) -> str:
    """How a file names a sensor. The height and boom are part of it, since a logger's channel can be moved."""
    height = "" if channel.height_m is None else f"{channel.height_m:g}"
    return f"{channel.sensor} @{height}/{channel.position}"


def without_place(name: str) -> str:
    return re.sub(r" @[\d.]*/.*", "", name)


def _sensors_of(channels: Sequence[ReadChannel]) -> tuple[list[Sensor], list[int]]:
    """The sensors of one file, and each channel's. A statistic that comes twice starts another sensor."""
    sensors: list[Sensor] = []
    places: dict[tuple[str, str], int] = {}
    statistics: set[tuple[str, str, str]] = set()
    index = []
    for channel in channels:
        name = sensor_name(channel)
        while (channel.quantity, name, channel.statistic) in statistics:
            name = f"+{name}"
        statistics.add((channel.quantity, name, channel.statistic))
        if (channel.quantity, name) not in places:
            places[channel.quantity, name] = len(sensors)
            sensors.append(Sensor("", channel.quantity, channel.height_m, channel.position, frozenset([name])))
        index.append(places[channel.quantity, name])
    return sensors, index


def _same_name(a: Sensor, b: Sensor) -> bool:
    return a.quantity == b.quantity and bool(a.names & b.names)


def _same_height(a: Sensor, b: Sensor) -> bool:
    if a.quantity != b.quantity or _on_other_booms(a, b):
        return False
    if a.height_m is None or b.height_m is None:
        return a.height_m is b.height_m
    return abs(a.height_m - b.height_m) < HEIGHT_TOLERANCE_M


def _same_place(a: Sensor, b: Sensor) -> bool:
    return _same_height(a, b) and a.position == b.position


def _on_other_booms(a: Sensor, b: Sensor) -> bool:
    both_placed = bool(a.position and b.position) or bool({a.position, b.position} & KEPT_BY_HAND)
    return both_placed and a.position != b.position


def _slug(text: str) -> str:
    text = unicodedata.normalize("NFKD", without_place(text)).encode("ascii", "ignore").decode()
    return "_".join(re.findall(r"[a-z0-9]+", text.lower()))
