"""A mean speed is larger than its deviation and its lull, and smaller than its gust."""

from collections import defaultdict

import numpy as np

from measurements.readers.checks.sample import DEVIATION_SHARE, ENOUGH_ROWS, Sample, question
from measurements.readers.meaning.numbers import spread
from measurements.readers.reading import NeedsAnswer, ReadChannel

GUST_FACTOR, LULL_FACTOR = (1.12, 1.85), (0.4, 0.85)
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
        for channel in level:
            cups = [cup for cup in level if cup.statistic == "mean" and cup is not channel]
            named = max((cup for cup in cups if _extends(channel, cup)), key=lambda c: len(c.sensor), default=None)
            if sample.told(channel, "statistic"):
                cup = named or (cups[0] if len(cups) == 1 else None)
                alone = channel.statistic != "mean" and not any(_of_one_sensor(channel, other) for other in cups)
                if cup and alone and not _has(level, cup, channel.statistic):
                    channel.sensor, channel.position = cup.sensor, cup.position
            elif named and channel.statistic == "mean" and not any(_has(level, channel, own) for own in WORDS):
                statistic = _behaviour(sample, channel, named)
                if statistic and not _has(level, named, statistic):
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


def _behaviour(sample: Sample, channel: ReadChannel, cup: ReadChannel) -> str | None:
    if channel.unit != cup.unit or not (ratio := sample.ratio(channel, cup)):
        return None
    if ratio.rows < ENOUGH_ROWS:
        follows = spread(sample.moving(channel))[1] > HIGHEST_OFFSET_MS
    else:
        follows = ratio.correlation > 0.3
    if follows and DEVIATION_SHARE[0] < ratio.usual < DEVIATION_SHARE[1] and ratio.high < 0.6:
        return "sd"
    # A speed that was scaled to another height keeps one ratio to its cup, and a mast's shadow does not last for weeks.
    if ratio.rows < ENOUGH_ROWS or ratio.days < 7 or ratio.correlation < 0.8 or ratio.high < 1.1 * ratio.low:
        return None
    if GUST_FACTOR[0] < ratio.usual < GUST_FACTOR[1] and ratio.low > 1.05:
        return "max"
    return "min" if LULL_FACTOR[0] < ratio.usual < LULL_FACTOR[1] and ratio.high < 0.95 else None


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
