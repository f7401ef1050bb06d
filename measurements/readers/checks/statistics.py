"""A mean speed is larger than its deviation and its lull, and smaller than its gust."""

from collections import defaultdict
from itertools import product

import numpy as np

from measurements.readers.checks.sample import (
    BREEZE_MS,
    DEVIATION_SHARE,
    ENOUGH_ROWS,
    Sample,
    correlation,
    named_apart,
    question,
)
from measurements.readers.meaning.lexicon import POSITION_WORDS, POSITIONS
from measurements.readers.meaning.numbers import spread
from measurements.readers.reading import NeedsAnswer, ReadChannel

GUST_FACTOR, LULL_FACTOR = (1.12, 1.85), (0.4, 0.85)
# How many deviations a gust or a lull lies from the mean.
PEAK_FACTOR = (1, 5)
# A stopped cup reads its offset, which is less than this.
HIGHEST_OFFSET_MS = 0.6
MOST_AT_ONE_HEIGHT = 24
WORDS = {"sd": "standard deviation", "max": "maximum", "min": "minimum"}


def join_to_their_cups(sample: Sample) -> None:
    """A column that is named as a cup and something more, and behaves as that cup's deviation or extreme, is that."""
    heights: dict[float | None, list[ReadChannel]] = defaultdict(list)
    for channel in sample.channels:
        if channel.quantity == "speed":
            heights[channel.height_m].append(channel)
    for level in heights.values():
        level = level[:MOST_AT_ONE_HEIGHT]
        # Deviations first: they are what tells a gust from another anemometer.
        for statistic, channel in product(WORDS, level):
            cups = [cup for cup in level if cup.statistic == "mean" and cup is not channel]
            named = max((cup for cup in cups if _extends(channel, cup)), key=lambda c: len(c.sensor), default=None)
            if sample.told(channel, "statistic"):
                cup = named or (cups[0] if len(cups) == 1 else None)
                alone = channel.statistic != "mean" and not any(_of_one_sensor(channel, other) for other in cups)
                if cup and alone and not _has(level, cup, channel.statistic):
                    channel.sensor, channel.position = cup.sensor, cup.position
            elif named and channel.statistic == "mean" and not any(_has(level, channel, own) for own in WORDS):
                vacant = not _has(level, named, statistic)
                if vacant and _behaves_as(statistic, sample, channel, named, level):
                    channel.statistic, channel.sensor, channel.position = statistic, named.sensor, named.position
                    sample.sheet.warnings.append(
                        f"By its values, {channel.column} is the {WORDS[statistic]} of {named.column}, and is read so."
                    )


def _extends(channel: ReadChannel, cup: ReadChannel) -> bool:
    """Whether its name is the cup's with more than a boom's letter or a number added."""
    longer, shorter = channel.sensor.split(), cup.sensor.split()
    added = sum(map(str.isalpha, channel.sensor)) - sum(map(str.isalpha, cup.sensor))
    within = "".join(shorter) in "".join(longer) or set(shorter) < set(longer)
    return added >= 2 and within and channel.position in ("", cup.position)


def _of_one_sensor(one: ReadChannel, other: ReadChannel) -> bool:
    return (one.sensor, one.position) == (other.sensor, other.position)


def _has(level: list[ReadChannel], cup: ReadChannel, statistic: str) -> bool:
    return any(channel.statistic == statistic and _of_one_sensor(channel, cup) for channel in level)


def _behaves_as(
    statistic: str, sample: Sample, channel: ReadChannel, cup: ReadChannel, level: list[ReadChannel]
) -> bool:
    if channel.unit != cup.unit or named_apart(channel, cup) or not (ratio := sample.ratio(channel, cup)):
        return False
    if statistic != "sd":
        deviation = next((other for other in level if other.statistic == "sd" and _of_one_sensor(other, cup)), None)
        sign = 1 if statistic == "max" else -1
        return deviation is not None and _is_extreme(sample, channel, cup, deviation, sign)
    if ratio.rows < ENOUGH_ROWS:
        follows = spread(sample.moving(channel))[1] > HIGHEST_OFFSET_MS
    else:
        follows = ratio.correlation > 0.3
    return follows and DEVIATION_SHARE[0] < ratio.usual < DEVIATION_SHARE[1] and ratio.high < 0.6


def _is_extreme(sample: Sample, channel: ReadChannel, cup: ReadChannel, deviation: ReadChannel, sign: int) -> bool:
    """Whether it always lies a few of the cup's deviations from it, and further as the turbulence grows."""
    mean_ms = sample.moving(cup)
    excess_ms, sd_ms = sign * (sample.moving(channel) - mean_ms), sample.moving(deviation)
    rows = (mean_ms > BREEZE_MS) & (sd_ms > 0) & np.isfinite(excess_ms)
    if rows.sum() < ENOUGH_ROWS:
        return False
    mean_ms, excess_ms, sd_ms = mean_ms[rows], excess_ms[rows], sd_ms[rows]
    low, high = np.quantile(excess_ms / sd_ms, (0.02, 0.98))
    # Both grow with the speed, which would make any faster cup seem to follow the deviation.
    beyond_speed = (own - np.polyval(np.polyfit(mean_ms, own, 1), mean_ms) for own in (excess_ms, sd_ms))
    return bool(PEAK_FACTOR[0] < low and high < PEAK_FACTOR[1] and correlation(*beyond_speed) > 0.6)


def check_extremes(sample: Sample) -> None:
    """What may be a gust, a lull or another anemometer is asked about where it would be the default speed."""
    cups = sample.means("speed")
    top_m = max((cup.height_m or 0 for cup in cups), default=0)
    level = [cup for cup in cups if (cup.height_m or 0) == top_m][:MOST_AT_ONE_HEIGHT]
    for cup in level[1:]:
        first = level[0]
        if named_apart(first, cup) or any(sample.told(own, "statistic", "unit") for own in (first, cup)):
            continue
        ratio = sample.ratio(first, cup)
        if not ratio or ratio.rows < ENOUGH_ROWS or ratio.correlation < 0.8 or ratio.high < 1.1 * ratio.low:
            continue
        gust = GUST_FACTOR[0] < ratio.usual < GUST_FACTOR[1] and ratio.low > 1.05
        lull = LULL_FACTOR[0] < ratio.usual < LULL_FACTOR[1] and ratio.high < 0.95
        # Cups with no height may be on different masts, and of two booms one may be in the mast's shadow.
        no_twin = top_m and _letters(first) != _letters(cup)
        if (gust and no_twin) or ((gust or lull) and _extends(first, cup)):
            doubt = (
                f"{first.column} is usually {ratio.usual:.2g} times {cup.column}, as its "
                f"{WORDS['max' if gust else 'min']} would be, or the mean of another anemometer."
            )
            raise NeedsAnswer(question("statistic", first, doubt))


def _letters(channel: ReadChannel) -> list[str]:
    """Its sensor's name without numbers and booms."""
    return [word for word in channel.sensor.split() if word.isalpha() and word not in {*POSITIONS, *POSITION_WORDS}]


def check_order(sample: Sample) -> None:
    cups: dict[tuple[object, ...], ReadChannel | None] = {}
    for mean in sample.means("speed"):
        key = (mean.sensor, mean.height_m, mean.position)
        cups[key] = None if key in cups else mean
    for channel in sample.channels:
        cup = cups.get((channel.sensor, channel.height_m, channel.position))
        if not cup or channel.quantity != "speed" or channel is cup:
            continue
        if any(sample.told(own, "statistic", "unit") for own in (cup, channel)):
            continue
        # A few rows of a long file are a sensor's fault, not its name's.
        if not (ratio := sample.ratio(channel, cup)) or ratio.rows < np.isfinite(sample.moving(cup)).sum() / 10:
            continue
        if ratio.high < 0.98 if channel.statistic == "max" else ratio.low > 1.02:
            mean_ms, own_ms = (np.nanmedian(sample.moving(own)) for own in (cup, channel))
            doubt = (
                f"{cup.column} is usually {mean_ms:.3g} m/s, so {channel.column}, at {own_ms:.3g} m/s, cannot be its "
                f"{WORDS[channel.statistic]}. The names may stand over the wrong columns, or the units differ."
            )
            raise NeedsAnswer(question("statistic", cup, doubt), question("statistic", channel))
