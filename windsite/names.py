"""Finding rows by name as any keyboard types it. It is done here, so that every database gives the same answer."""

import unicodedata
from typing import Any

from django.db.models import QuerySet
from django.db.models.expressions import RawSQL

LONGEST_QUERY = 100
# Letters that Unicode does not take apart, and the marks that serve as an apostrophe.
_SPELLINGS = str.maketrans(
    {"æ": "ae", "œ": "oe", "ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "ħ": "h", "ı": "i"}
    | dict.fromkeys("'‘’‛`´ʻʼʾʿ′", "")
)


def searchable(name: str) -> str:
    """Its words, without case, accents or apostrophes. Other punctuation parts words."""
    letters = unicodedata.normalize("NFKD", name.translate(_SPELLINGS)).casefold().translate(_SPELLINGS)
    kept = (" " if unicodedata.category(c)[0] == "P" else c for c in letters if not unicodedata.combining(c))
    return " ".join("".join(kept).split())


def has_words(name: str, words: list[str]) -> bool:
    """Both are `searchable` already. No words match nothing."""
    return bool(words) and all(word in name for word in words)


def named_like(rows: QuerySet[Any], query: str) -> QuerySet[Any]:
    words = searchable(query).split()
    ids = [f"'{pk.hex}'" for pk, name in rows.values_list("pk", "name") if has_words(searchable(name), words)]
    # The ids are written out, since SQLite takes only so many parameters. They hold nothing but hexadecimal digits.
    return rows.filter(pk__in=RawSQL(", ".join(ids), ())) if ids else rows.none()
