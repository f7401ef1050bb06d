"""The columns of a series, read from its parts."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np
import polars as pl

from measurements.arrays import FloatArray
from measurements.series.frames import TIME
from measurements.store import parquet
from measurements.store.parts import Part


class Columns:
    """Those wanted `first` come with the times, and the rest when one is asked for: no part is read more than twice.

    `frames` holds, by signature, the parts that are in memory already.
    """

    def __init__(self, parts: Sequence[Part], frames: Mapping[str, pl.DataFrame], first: Collection[str]) -> None:
        self._parts, self._frames = parts, frames
        self._rows = sum(part["rows"] for part in parts)
        self.start_us, self.span_us = np.empty((2, self._rows), dtype=np.int64)
        self._read = self._blank(first)
        self._fill({"start_us": self.start_us, "span_us": self.span_us, **self._read})

    def load(self, key: str) -> FloatArray:
        if key not in self._read:
            rest = self._blank({key, *(name for part in self._parts for name in part["keys"])} - self._read.keys())
            self._fill(rest)
            self._read |= rest
        return self._read[key]

    def _blank(self, keys: Collection[str]) -> dict[str, FloatArray]:
        """In one block, for which NumPy asks the system for large pages."""
        return dict(zip(keys, np.empty((len(keys), self._rows)), strict=True))

    def _fill(self, columns: Mapping[str, np.ndarray]) -> None:
        """Part by part, so that the series is never in memory twice."""
        past = 0
        for part in self._parts:
            rows = slice(past, past := past + part["rows"])
            held = {*TIME, *part["keys"]} & columns.keys()
            frame = self._frames.get(part["signature"])
            if frame is None and held:
                frame = parquet.load(part["path"], list(held))
            for key, values in columns.items():
                values[rows] = frame[key].to_numpy() if frame is not None and key in held else np.nan
