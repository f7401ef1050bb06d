"""A direction goes round the circle. A deviation, a speed or a temperature stays among small numbers."""

import numpy as np

from measurements.arrays import FloatArray
from measurements.readers import answers as answered
from measurements.readers.checks.sample import ENOUGH_ROWS, Sample, correlation, question
from measurements.readers.meaning.codes import POSSIBLE
from measurements.readers.meaning.numbers import numbers_of
from measurements.readers.reading import NeedsAnswer, ReadChannel
from measurements.readers.sheet import Column

# Trade winds keep to one quarter for weeks, but do not keep under these medians and highs for so many days.
NARROW = ((2, 25, 50), (20, 40, 60), (90, 101, 105))
# A dead vane flickers among a few values near zero.
FEW_VALUES, NEAR_ZERO_DEG = 12, 5


def check(sample: Sample) -> None:
    columns = {column.name: column for column in sample.sheet}
    chosen = answered.given(sample.answers, "direction_column")
    for vane in sample.means("direction"):
        column = columns.get(vane.column)
        if (
            not column
            or vane.unit != "°"
            or vane.column == chosen
            or sample.told(vane, "quantity", "statistic", "unit")
        ):
            continue
        # As written: turned into 0° to 360°, a frost would pass for a wind from the north-west.
        written = numbers_of(column.cells.gather(sample.rows)).values
        written = np.where(np.isfinite(sample.moving(vane)), written, np.nan)
        if np.isfinite(written).any() and not _is_dead(sample.values(vane)):
            _judge(sample, vane, column, written)


def _is_dead(degrees: FloatArray) -> bool:
    """Whether it mostly flickers among a few whole degrees."""
    distinct, counts = np.unique(degrees[np.isfinite(degrees)], return_counts=True)
    return counts.sum() >= ENOUGH_ROWS and not (distinct % 1).any() and np.sort(counts)[-3:].sum() > counts.sum() / 2


def _judge(sample: Sample, vane: ReadChannel, column: Column, written: FloatArray) -> None:
    known = written[np.isfinite(written)]
    low, usual, high = np.quantile(known, (0.02, 0.5, 0.98))
    small = low > -NARROW[1][2] and high < NARROW[1][2]
    if known.size < ENOUGH_ROWS:
        odd = small and known.size >= 3 and not (column.meaning and column.meaning.sure) and (known % 1 != 0).any()
    elif np.unique(known).size < FEW_VALUES:
        odd = False
    else:
        days = known.size * sample.days_per_row
        narrow = any(days >= least and usual < median and -most < low and high < most for least, median, most in NARROW)
        # In a few hours, a wind can veer as it freshens.
        like_a_speed = (small and usual < NARROW[0][1]) and any(
            correlation(written, sample.moving(cup)) > (0.5 if days >= 2 else 0.9) for cup in sample.means("speed")[:20]
        )
        odd = usual > POSSIBLE["direction"][1] or like_a_speed or (narrow and high > NEAR_ZERO_DEG)
    if odd:
        doubt = f"{vane.column} keeps between {low:.4g} and {high:.4g}, while a direction goes round from 0° to 360°."
        raise NeedsAnswer(question("unit" if 6 < known.max() < 6.3 else "quantity", vane, doubt))
