"""Output to a file or console whose encoding lacks some characters, as a redirection on Windows does."""

import codecs
import io
import sys
import unicodedata

_SIGNS = {"−": "-", "‑": "-", "≤": "<=", "≥": ">=", "≈": "~", "→": "->", "√": "sqrt", "′": "'", "″": '"'}
_SIGNS |= {"–": "-", "—": "-", "“": '"', "”": '"', "‘": "'", "’": "'", "²": "^2", "³": "^3", "°": "deg", "×": "x"}


def escape_what_is_lacking() -> None:
    """As in \\u0141, which loses nothing of a name or a path."""
    _handle_errors("backslashreplace")


def spell_what_is_lacking() -> None:
    """For figures and formulas: a minus sign becomes a hyphen, and α becomes alpha. The rest is escaped."""
    codecs.register_error("spell", _spell)
    _handle_errors("spell")


def _handle_errors(handler: str) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=handler)


def _spell(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    name = unicodedata.name(character, "")
    if character in _SIGNS:
        plain = _SIGNS[character]
    elif name.startswith("GREEK") and " WITH " not in name:
        plain = name.split()[-1].title() if character.isupper() else name.split()[-1].lower()
    elif "SUBSCRIPT" in name:
        plain = "_" + unicodedata.normalize("NFKC", character)
    else:
        plain = character
    return plain.encode("ascii", "backslashreplace").decode(), error.start + 1
