"""The tables in a JSON file: lists of records, or lists of equal length side by side. Each becomes text."""

import json
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

import polars as pl

from measurements.readers import limits
from measurements.readers.packing.parts import read_parts
from measurements.readers.packing.tables import text_of
from measurements.readers.plain import read_source
from measurements.readers.reading import Answers, Reading, Refused
from measurements.readers.source import Source

# Parsed, JSON takes some ten times its size in memory.
MOST_BYTES = 2**27
MOST_TABLES = 200
_START = re.compile(rb'\s*(\[\s*)*\{\s*"')
_UNIT_KEYS = ("unit", "units", "uom", "unitCode")
# The first line of Open-Meteo's CSV, which its JSON has as keys.
_OPEN_METEO = ("latitude", "longitude", "elevation", "utc_offset_seconds")
Object = dict[str, Any]
Columns = dict[str, list[Any]]


def is_json(source: Source) -> bool:
    return source.is_text and bool(_START.match(Source(source.data[:1000], "", source.encoding or "utf-8").utf8))


def read(source: Source, answers: Answers) -> Reading:
    if len(source.data) > MOST_BYTES:
        raise Refused(f"A JSON file has at most {MOST_BYTES // 2**20} MB. Send it in parts, or as CSV.")
    try:
        tables = list(islice(_tables(_parsed(source.utf8.decode()), "", {}, len(source.data)), MOST_TABLES + 1))
    except json.JSONDecodeError as error:
        if error.msg == "Extra data":
            # A header in JSON may stand above a table of text.
            return read_source(source, answers)
        raise Refused(f"The JSON breaks off at column {error.colno}. Fetch the file again.", error.lineno) from None
    except (ValueError, RecursionError):
        raise Refused("The JSON is nested too deep or holds what is no text. Export the data as CSV.") from None
    if not tables:
        raise Refused("The JSON holds no list of records. Export one with a time and a wind speed in each.")
    if len(tables) > MOST_TABLES:
        raise Refused(f"The JSON holds more than {MOST_TABLES} tables. Export one station.")
    return read_parts(tables, lambda table: read_source(table, answers), answers, "table")


def _parsed(text: str) -> Any:
    """One document, or one on each line."""
    if re.match(r"\s*\{.*\}\s*\n\s*\{", text):
        return json.loads("[" + re.sub(r"\n(?=\{)", ",\n", text.strip()) + "]", strict=False)
    return json.loads(text, strict=False)


def _tables(node: Any, path: str, around: Object, size: int) -> Iterator[Source]:
    """`around` holds the keys of the objects that the node lies in, which may tell its units and place."""
    if isinstance(node, dict):
        lists = {key: own for key, own in node.items() if isinstance(own, list) and own and _is_cell(own[0])}
        length = max(map(len, lists.values()), default=0)
        if len(columns := {key: own for key, own in lists.items() if len(own) == length}) > 1:
            yield _source(columns, path, around | node)
        for key, child in node.items():
            yield from _tables(child, f"{path}.{key}".lstrip("."), around | node, size)
    elif isinstance(node, list) and node and all(isinstance(item, dict) for item in node):
        if len(node) <= MOST_TABLES and any(map(_holds_series, node)):
            for number, item in enumerate(node, 1):
                label = next((str(item[key])[:40] for key in ("name", "station", "id") if key in item), number)
                yield from _tables(item, f"{path}[{label}]", around, size)
        else:
            yield _source(_columns(node, size), path, around)


def _is_cell(value: Any) -> bool:
    return not isinstance(value, dict | list)


def _holds_series(node: Any) -> bool:
    """A station does. A record's own lists, as of coordinates or of cloud layers, hold no times."""
    if not isinstance(node, dict):
        return False
    for key, own in node.items():
        if isinstance(own, list) and len(own) > 1:
            names = " ".join(own[0]) if isinstance(own[0], dict) else key
            if re.search(r"(?i)time|date|\b(dt|ts?)\b", names):
                return True
    return any(map(_holds_series, node.values()))


def _columns(records: list[Object], size: int) -> Columns:
    rows = [dict(_cells(record, "")) for record in records]
    names = dict.fromkeys(name for row in rows for name in row)
    if len(names) > limits.MOST_COLUMNS or len(names) * len(rows) > size:
        raise Refused("The JSON's records have too many different keys. Export the same ones in each.")
    return {name: [row.get(name) for row in rows] for name in names}


def _cells(record: Object, prefix: str) -> Iterator[tuple[str, Any]]:
    """A nested value is named by its path. One that has a unit beside it gets that in its name."""
    unit = next((str(record[key]).rpartition(":")[2] for key in _UNIT_KEYS if record.get(key)), "")
    if prefix and "value" in record:
        yield f"{prefix} ({unit})" if unit else prefix, record["value"]
        return
    for key, value in record.items():
        name = key if prefix in ("", "properties") else f"{prefix} {key}"
        if isinstance(value, dict):
            yield from _cells(value, name)
        elif _is_cell(value):
            yield name, value


def _source(columns: Columns, path: str, around: Object) -> Source:
    own_units = around.get(f"{path.rpartition('.')[2]}_units")
    stated = [own_units, *(own for key, own in around.items() if key.lower() in ("unit", "units"))]
    units: Object = next((own for own in stated if isinstance(own, dict)), {})
    table = {}
    for name, cells in columns.items():
        unit = units.get(name)
        label = f"{name} ({unit})" if isinstance(unit, str) and name != "time" else name
        table[label] = pl.Series([None if cell is None else str(cell) for cell in cells], dtype=pl.String)
    if all(key in around for key in _OPEN_METEO):
        above = ["\t".join(_OPEN_METEO), "\t".join(str(around[key]) for key in _OPEN_METEO), ""]
    else:
        facts = [(key, own) for key, own in around.items() if _is_cell(own)][:50]
        facts += [(f"{key} unit", own) for key, own in units.items() if key not in columns and _is_cell(own)][:50]
        above = [" ".join(f"# {key}: {own}"[:200].split()) for key, own in facts]
    preface = "".join(f"{line}\n" for line in above).encode()
    return Source(preface + text_of(pl.DataFrame(table)), path or "records")
