"""Whether a guessed encoding cost a reading anything. A header has too few letters for a guess to be sure."""

import re
from collections.abc import Callable
from contextlib import suppress

from measurements.readers import decoding
from measurements.readers.reading import Reading, Unread
from measurements.readers.source import Source

# More than the longest header of a logger.
OPENING_LINES, MOST_BYTES = 600, 2**20
# Where these are the only odd signs, the guess has made sense of them.
_SIGNS_OF_UNITS = set("°º²³µ")


def check_guess(source: Source, read: Callable[[Source], Reading]) -> None:
    """Asks for the encoding if more of the file's opening is understood in another than in the guessed one."""
    # UTF-16 without its mark shows by its zeros, and reads as plain text only while its letters are Latin.
    if not (source.encoding_is_guessed or (source.is_text and not source.encoding and b"\0" in source.data[:200])):
        return
    opening, own = _first_lines(source.data), _first_lines(source.utf8).decode(errors="ignore")
    if {sign for sign in own if not (sign.isascii() and (sign.isprintable() or sign.isspace()))} <= _SIGNS_OF_UNITS:
        return
    # Of the encodings that give one text, the first stands for all. One that loses lines or letters is no rival.
    rivals = {
        decoding.decoded(opening, encoding).removesuffix("\ufffd"): encoding
        for encoding in reversed(decoding.ENCODINGS)
    }
    rivals = {
        text: name
        for text, name in rivals.items()
        if re.search("[\r\n]", text) and (name == "utf-8" or "\ufffd" not in text)
    }
    least = _understood(own, source.name, read)
    scores = {encoding: _understood(text, source.name, read) for text, encoding in rivals.items() if text != own}
    if better := [encoding for encoding in decoding.ENCODINGS if scores.get(encoding, least) > least]:
        better.sort(key=scores.__getitem__, reverse=True)
        raise decoding.question(tuple(dict.fromkeys([*better, *decoding.ENCODINGS])))


def _first_lines(data: bytes) -> bytes:
    return b"".join(data[:MOST_BYTES].splitlines(keepends=True)[:OPENING_LINES])


def _understood(text: str, name: str, read: Callable[[Source], Reading]) -> tuple[int, ...]:
    """The values that are read, the heights and statistics that are told, and the lack of doubts."""
    with suppress(Unread):
        reading = read(Source(text.encode(), name))
        channels = reading.report()["channels"]
        told = sum((channel["height_m"] is not None) + (channel["statistic"] != "mean") for channel in channels)
        return sum(channel["valid"] for channel in channels), told, -len(reading.warnings)
    return (0,)
