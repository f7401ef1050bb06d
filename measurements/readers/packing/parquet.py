"""A Parquet file becomes text, and is read as any other table."""

import io
import json
from contextlib import suppress

import polars as pl

from measurements.readers import limits
from measurements.readers.packing.archives import Budget
from measurements.readers.packing.tables import text_of
from measurements.readers.plain import read_source
from measurements.readers.reading import Answers, Reading, Refused, Unread
from measurements.readers.source import Source

# What a cell takes as a number, and about that as text.
CELL_BYTES = 8
# How much larger its text is than the file.
USUAL_GROWTH = 5
_PLACE = {"latitude": 90, "longitude": 180, "elevation_m": 9000}


def is_parquet(data: bytes) -> bool:
    return data.startswith(b"PAR1\x15")


def read(source: Source, answers: Answers) -> Reading:
    try:
        table, metadata = _table(source.data), pl.read_parquet_metadata(io.BytesIO(source.data))
    except (Unread, KeyboardInterrupt, SystemExit):
        raise
    # A panic in the library is no Exception.
    except BaseException:
        raise Refused("The Parquet file is damaged or cut short. Fetch or save it again.") from None
    reading = read_source(Source(text_of(table), source.name), answers)
    _note_place(reading, metadata.get("windsite", "{}"))
    return reading


def _table(data: bytes) -> pl.DataFrame:
    scan = pl.scan_parquet(io.BytesIO(data))
    types = scan.collect_schema()
    if len(types) > limits.MOST_COLUMNS:
        raise Refused(f"The file has more than {limits.MOST_COLUMNS:,} columns. Export only the wind.")
    Budget(len(data)).spend(scan.select(pl.len()).collect().item() * len(types) * CELL_BYTES)
    # A column of lists or bytes keeps its name, so that it is seen to be passed over.
    return scan.with_columns(
        pl.lit(None, pl.String).alias(name) for name, kind in types.items() if kind.is_nested() or kind == pl.Binary
    ).collect()


def _note_place(reading: Reading, about: str) -> None:
    """From what Windsite's own export says of itself."""
    with suppress(ValueError, AttributeError, RecursionError):
        told = json.loads(about)
        for fact, most in _PLACE.items():
            if isinstance(value := told.get(fact), int | float) and abs(value) <= most:
                setattr(reading, fact, float(value))
