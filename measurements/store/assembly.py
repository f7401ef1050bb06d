"""A tower's readings joined into one series, with a part for each year. A new day rewrites one part."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import TypedDict

import polars as pl

from measurements.analysis.kinds import TABLE
from measurements.analysis.record import Channel, Record, Source
from measurements.arrays import US_PER_HOUR, US_PER_S
from measurements.models import Instrument, Tower
from measurements.readers.answers import listed
from measurements.store.columns import Columns
from measurements.store.parts import Input, Part, part_of
from measurements.store.setup import setup_of
from windsite.memory import allowance


class ChannelEntry(TypedDict):
    sensor: str
    statistic: str
    columns: list[str]
    kind: str


class Manifest(TypedDict):
    warnings: list[str]
    parts: list[Part]
    channels: dict[str, ChannelEntry]
    sources: list[Source]


def assemble(inputs: Iterable[Input], earlier: Iterable[Part]) -> tuple[Manifest, dict[str, pl.DataFrame]]:
    """The manifest, and the frame of each part that has no file yet, by its signature."""
    inputs, warnings = _placed(sorted(inputs, key=lambda item: (item.period_us, item.upload.sha256)))
    reusable = {part["signature"]: part for part in earlier}
    by_year: dict[int, list[Input]] = defaultdict(list)
    for item in inputs:
        for year in item.years:
            by_year[year].append(item)
    parts, frames = [], {}
    for year, items in sorted(by_year.items()):
        part, frame = part_of(year, items, reusable)
        parts.append(part)
        if frame is not None:
            frames[part["signature"]] = frame
    sources = [Source(name=item.upload.name, sha256=item.upload.sha256) for item in inputs]
    return Manifest(warnings=warnings, parts=parts, channels=_channels(inputs), sources=sources), frames


def record_from(
    tower: Tower,
    instruments: Iterable[Instrument],
    manifest: Manifest,
    frames: Mapping[str, pl.DataFrame],
    whole: bool = False,
) -> Record | None:
    """None if it has no rows. Unless it is read `whole`, as the rules need it, only the means are read at first."""
    parts = [part for part in manifest["parts"] if part["rows"]]
    if not parts:
        return None
    allowance.claim(sum(part["rows"] for part in parts) * len(manifest["channels"]))
    by_key = {instrument.key: instrument for instrument in instruments}
    channels = {
        key: Channel(
            key,
            sensor.key,
            sensor.quantity,
            entry["statistic"],
            sensor.height_m,
            tuple(entry["columns"]),
            entry["kind"],
        )
        for key, entry in sorted(manifest["channels"].items())
        if (sensor := by_key.get(entry["sensor"]))
    }
    extras = frozenset(key for part in parts for key in part["keys"] if ":" in key)
    columns = Columns(parts, frames, [*extras, *(key for key, c in channels.items() if whole or c.statistic == "mean")])
    return Record(
        start_us=columns.start_us,
        seconds=columns.span_us / US_PER_S,
        channels=channels,
        load=columns.load,
        utc_offset_hours=tower.utc_offset_hours,
        elevation_m=tower.elevation_m,
        sources=manifest["sources"],
        extras=extras,
        warnings=manifest["warnings"],
        setup=setup_of(tower, by_key.values()),
    )


def _placed(inputs: list[Input]) -> tuple[list[Input], list[str]]:
    """Frequency tables have no times. They give way to any record that has, and otherwise lie end to end."""
    tables = sorted((item for item in inputs if item.kind == TABLE), key=lambda item: item.upload.sha256)
    names = listed(item.upload.name for item in tables)
    if len(tables) < len(inputs):
        warnings = [f"The tower has a record with times, so the frequency table {names} is left out."] if tables else []
        return [item for item in inputs if item.kind != TABLE], warnings
    placed, hours = [], 0
    for item in tables:
        placed.append(Input(item.upload, item.reading, -hours))
        hours += item.reading["end_us"] // US_PER_HOUR + 1
    speeds = [item.keys[0] for item in tables]
    pooled = f"The tables {names} are added together by their hours. If one replaces another, withdraw the older."
    return placed, [pooled] if len(set(speeds)) < len(speeds) else []


def _channels(inputs: list[Input]) -> dict[str, ChannelEntry]:
    """Each channel's column names, the latest file's first."""
    channels: dict[str, ChannelEntry] = {}
    seen = set[tuple[str, ...]]()
    for item in reversed(inputs):
        if (header := (*item.keys, *(c["column"] for c in item.reading["report"]["channels"]))) in seen:
            continue
        seen.add(header)
        for key, sensor, c in zip(item.keys, item.reading["sensors"], item.reading["report"]["channels"], strict=True):
            entry = channels.setdefault(
                key, ChannelEntry(sensor=sensor, statistic=c["statistic"], columns=[], kind=item.kind)
            )
            if c["column"] not in entry["columns"]:
                entry["columns"].append(c["column"])
    return channels
