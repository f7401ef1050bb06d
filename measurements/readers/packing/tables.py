"""A typed table as the text that the general reader takes."""

import polars as pl


def text_of(table: pl.DataFrame) -> bytes:
    """Separated by tabs. A time with a zone keeps its offset."""
    header = "\t".join(" ".join(name.split()) for name in table.columns)
    cells = pl.DataFrame([_cells(column).alias(str(number)) for number, column in enumerate(table)])
    return f"{header}\n{cells.write_csv(include_header=False, separator=chr(9), quote_style='never')}".encode()


def _cells(column: pl.Series) -> pl.Series:
    if isinstance(column.dtype, pl.Datetime):
        return column.dt.to_string("%Y-%m-%dT%H:%M:%S%.f" + ("%:z" if column.dtype.time_zone else ""))
    if isinstance(column.dtype, pl.Duration):
        return column.dt.total_seconds()
    if column.dtype.is_numeric():
        return column
    return column.cast(pl.String).str.replace_all(r'[\t\r\n"]+', " ")
