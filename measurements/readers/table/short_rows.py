"""Rows that have lost a cell in their middle, so that the later values stand under the wrong names."""

import numpy as np
import polars as pl

from measurements.arrays import BoolArray, FloatArray, IntArray
from measurements.readers.meaning.numbers import numbers_of
from measurements.readers.table.cells import EMPTY, NUMBER
from measurements.readers.table.layout import Layout

_SAMPLED = 2000
_LEAST_WHOLE_ROWS = 3


def shifted_rows(text: bytes, layout: Layout, columns: list[pl.Series]) -> BoolArray | None:
    """The short rows whose last values suit the last columns better than their own. Others merely end early."""
    width, rows = len(layout.pattern), len(columns[0])
    numeric = np.array([kind == NUMBER for kind in layout.pattern])
    if not columns[width - 1].has_nulls() or not numeric.any():
        return None
    if text.count(layout.separator.encode(), layout.start, layout.end) >= rows * (width - 1):
        return None
    lines = pl.Series(text[layout.start : layout.end].decode().split("\n")[:rows])
    lacking = width - 1 - lines.str.count_matches(layout.separator, literal=True).cast(pl.Int64).to_numpy()
    whole = np.flatnonzero(lacking == 0)
    if len(lines) != rows or whole.size < _LEAST_WHOLE_ROWS:
        return None
    usual = _values(columns[:width], whole[:: whole.size // _SAMPLED + 1])
    usual[:, ~numeric] = np.nan
    least, most = np.fmin.reduce(usual), np.fmax.reduce(usual)
    margin = most - least + 0.05 * np.abs(most) + 1

    def odd(values: FloatArray, first: int) -> IntArray:
        own = slice(first, first + values.shape[1])
        unlike = (values < (least - margin)[own]) | (values > (most + margin)[own])
        # A number under a column that holds none is no better placed.
        return (unlike | (np.isfinite(values) & ~numeric[own])).astype(np.int64)

    shifted = np.zeros(rows, dtype=bool)
    for count in np.unique(lacking[(lacking > 0) & (lacking < len(layout.pattern.rstrip(EMPTY)) - 1)]):
        short = np.flatnonzero(lacking == count)
        values = _values(columns[: width - count], short)
        gain = odd(values, 0) - odd(values, count)
        shifted[short] = gain[:, ::-1].cumsum(axis=1).max(axis=1) > 0
    return shifted


def _values(columns: list[pl.Series], rows: IntArray) -> FloatArray:
    return np.column_stack([numbers_of(column.gather(rows)).values for column in columns])
