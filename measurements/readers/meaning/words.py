"""A name as a list of words, the same in any letter case: Spd80mNStd and SPD80MNSTD are spd, 80, m, n, std."""

import re
import unicodedata
from functools import lru_cache

from measurements.readers.meaning.lexicon import ABBREVIATIONS, FEET, KNOWN, METRES, POSITIONS

_RUN = re.compile(r"\d+(?:[.,p]\d+(?= ?m)|\.\d+)?|[^\W\d_]+")
_HUMP = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[^A-Za-z]+")
_LONG = re.compile("|".join(sorted((w for w in KNOWN if len(w) >= 7 or w[0] > "\u2e80"), key=lambda w: (-len(w), w))))
# A statistic that is written onto a boom, or onto any word: the Nstd of "Spd80M Nstd".
_JOINED_STATISTIC = re.compile(
    rf"(?i)({'|'.join(sorted(POSITIONS))})(sd|sig|dev|max|min|avg|mean|gust)|([a-z]+?)(std|stdv|stdev|stddev|sigma)"
)
_SPELLINGS = str.maketrans(
    {"º": "°", "˚": "°", "−": "-", "ß": "ss", "œ": "oe", "Œ": "OE", "ı": "i", "ø": "o", "ł": "l", "\ufeff": ""}
)


def plain(text: str) -> str:
    """Without accents or typographic forms, in its own letter case."""
    if text.isascii():
        return text
    text = unicodedata.normalize("NFKD", text.replace("Â°", "°").translate(_SPELLINGS)).replace("−", "-")
    return "".join(letter for letter in text if not unicodedata.combining(letter))


def fold(text: str) -> str:
    return plain(text).lower()


def is_known(word: str) -> bool:
    return _compound(word) is not None


@lru_cache(8192)
def words_of(name: str) -> tuple[str, ...]:
    words: list[str] = []
    for run in _RUN.findall(plain(name[:300])):
        if run[0].isdecimal():
            words.append(re.sub("[,p]", ".", run))
        else:
            parts = _split(run, bool(words) and words[-1][0].isdecimal())
            words += [word for part in parts for word in _statistic_apart(part)] if words else parts
    return tuple(part for word in words for part in ABBREVIATIONS.get(word, word).split())


def _statistic_apart(word: str) -> tuple[str, ...]:
    match = None if word in KNOWN else _JOINED_STATISTIC.fullmatch(word)
    return tuple(filter(None, match.groups())) if match else (word,)


def _split(run: str, after_number: bool) -> tuple[str, ...]:
    word = run.lower()
    if found := (after_number and _after_height(word)) or _compound(word):
        return found
    if len(humps := _HUMP.findall(run)) > 1:
        return tuple(part for i, hump in enumerate(humps) for part in _split(hump, after_number and not i))
    return tuple(part for part in re.split(f"({_LONG.pattern})", word) if part)


def _after_height(word: str) -> tuple[str, ...] | None:
    """A unit of height, a boom, or both, and then known words: "mnstd"."""
    if word in KNOWN and word not in ("ms", "mn", "mw"):
        return (word,)
    for unit in ("m", "ft", ""):
        for length in (3, 2, 1, 0):
            boom, rest = word[len(unit) :][:length], word[len(unit) + length :]
            fits = word.startswith(unit) and (boom in POSITIONS or (not length and unit in METRES | FEET))
            if fits and (tail := _compound(rest) if rest else ()) is not None:
                return tuple(part for part in (unit, boom, *tail) if part)
    return None


@lru_cache(8192)
def _compound(word: str) -> tuple[str, ...] | None:
    """The fewest known words that spell it. Short ones join too easily by chance, so few of them may."""
    if word in KNOWN:
        return (word,)
    best: dict[int, tuple[str, ...]] = {0: ()}
    for end in range(2, min(len(word), 60) + 1):
        ways = [(*best[start], word[start:end]) for start in best if _joins(word[start:end])]
        if ways:
            best[end] = min(ways, key=len)
    return best.get(len(word))


def _joins(part: str) -> bool:
    return part in KNOWN and (
        len(part) > 2 or part in ("ws", "wd", "sd", "rh", "ms", "kt", "ti", "hi") or part > "\u2e80"
    )
