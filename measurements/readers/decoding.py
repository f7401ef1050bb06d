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


def decoded(data: bytes, encoding: str) -> str:
    """A byte order mark goes before `encoding`."""
    text: str = webencodings.decode(data, named(encoding))[0]
    return text


def in_utf8(data: bytes, stated: str = "") -> tuple[bytes, bool]:
    """The text, and whether its encoding was guessed.

    Sound UTF-8 goes before `stated`, which may be an answer that was remembered from another file.
    """
    if stated:
        named(stated)
    if data.startswith(_MARKS) or (stated and b"\0" in data[:100]):
        return decoded(data, stated or "utf-8").encode(), False
    try:
        if not data.isascii():
            data.decode()
    except UnicodeDecodeError as error:
        return decoded(data, stated or _guess(data, error.start)).encode(), not stated
    return data, False


def _guess(data: bytes, first_odd: int) -> str:
    """The library reads 10 MB a second, so it gets only the lines around the first byte that is no UTF-8."""
    if detect is None:
        raise question((*ENCODINGS[1:], "utf-8"))
    start = data.rfind(b"\n", 0, max(first_odd - SAMPLE_BYTES, 0)) + 1
    return str(detect(data[start : data.find(b"\n", first_odd + SAMPLE_BYTES) + 1 or None]))


def question(choices: tuple[str, ...]) -> NeedsAnswer:
    text = "The file's letters can be read in more than one way. Which encoding is it in? The likeliest comes first."
    return NeedsAnswer(Question("encoding", text, list(choices)))


def named(label: str) -> webencodings.Encoding:
    name = re.sub(r"[^!-~]", "", label).lower()
    if name == "cp850":
        return webencodings.Encoding(name, codecs.lookup(name))
    if not (encoding := webencodings.lookup(name)) or encoding.name == "replacement":
        raise Refused(f"'{label[:60]}' is no answer to encoding. Give one such as {', '.join(ENCODINGS[:8])}.")
    return encoding
