"""Bytes to text, for every reader. chardetng guesses the encoding, and webencodings takes a byte order mark."""

import codecs
import re

import webencodings

from measurements.readers.reading import NeedsAnswer, Question, Refused

try:
    from chardetng_py import detect
except ImportError:  # It has no wheels for some systems: see pyproject.toml. There the encoding is asked.
    detect = None

# Those that a question offers. Any other label of the WHATWG Encoding Standard is an answer too.
ENCODINGS = (
    *("utf-8", "windows-1252", "macintosh", "cp850", "windows-1250", "windows-1254", "windows-1251"),
    *("gbk", "big5", "shift_jis", "euc-kr", "utf-16le", "utf-16be"),
)
HELP = "If letters come out wrong: the file's encoding, such as windows-1252, macintosh, cp850 or gbk."
SAMPLE_BYTES = 2**14
_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)


def decoded(data: bytes, encoding: str = "") -> str:
    """A byte order mark goes before `encoding`, and that before a guess."""
    text: str = webencodings.decode(data, _named(encoding or guess(data) or "utf-8"))[0]
    return text


def guess(data: bytes) -> str:
    """The likeliest encoding. Empty where the bytes themselves tell it: by a mark, or by being UTF-8."""
    if data.isascii() or data.startswith(_MARKS):
        return ""
    try:
        data.decode()
    except UnicodeDecodeError as error:
        if detect is None:
            raise question(ENCODINGS) from None
        # The library reads 10 MB a second, so it gets the lines around the first byte that is no UTF-8.
        start = data.rfind(b"\n", 0, max(error.start - SAMPLE_BYTES, 0)) + 1
        return detect(data[start : data.find(b"\n", error.start + SAMPLE_BYTES) + 1 or None])
    return ""


def question(choices: tuple[str, ...]) -> NeedsAnswer:
    text = "The file is not in UTF-8, and its letters can be read in more than one way. Which encoding is it saved in?"
    return NeedsAnswer(Question("encoding", text, list(choices)))


def _named(label: str) -> webencodings.Encoding:
    name = re.sub(r"[^!-~]", "", label).lower()
    if name == "cp850":
        return webencodings.Encoding(name, codecs.lookup(name))
    if not (encoding := webencodings.lookup(name)) or encoding.name == "replacement":
        raise Refused(f"'{label[:60]}' is no answer to encoding. Give one such as {', '.join(ENCODINGS[:8])}.")
    return encoding
