"""The part of a time that a column's name stands for."""

import re
from functools import lru_cache

from measurements.readers.meaning.words import fold
from measurements.readers.times.clock import ZONES

_ROLES = {
    "year": r"y|yy|yyyy|yr|year|ano|anio|jahr|annee|an|aaaa|jaar|ar|tahun|年份?|year month day .* yyyy",
    "month": r"m|mm|mo|mon|mnth|month|mes|monat|mois|maand|bulan|月份?",
    "doy": r"doy|j?day ?of ?(the )?year|jday|jd|julian( ?day)?|dia juliano|yday|day no",
    "day": r"d|dd|dy|da|day|dia|tag|jour|dag|日|day ?of ?month",
    "minute": r"mi|mn|min|mins|minutes?|minutos?|minuten?|分[钟鐘]?|mi format .*",
    "second": r"ss|secs?|seconds?|segundos?|sekunden?|secondes?|秒",
    "hour": r"h|hh|hrs?|hours?|stunde|std|uur|hh ?mm( ?ss)?|hrmn|(hour|hr) ?min(ute)?|hora(rio)?|heure|uhrzeit|tid|jam"
    r"|小?[时時]|[时時]次",
    "date": r".*(date|datum|fecha|stamp|stempel|horodat|yyyy|aaaa|epoch|unix|tanggal|дата|日期|日時).*"
    r"|data( hora)?|valid|dt|ts",
    "time": r".*(time|zeit|tiempo|tempo|temps|tijd|время|时间|時間|时刻|時刻).*|t",
}
_QUALIFIERS = rf"\b({'|'.join(ZONES)}|cst|lst|lt|local|locale?|solar|standard|obs|start|end|ending|legal)\b"
_BETWEEN_LANGUAGES = re.compile(r" ?[/|] ?|(?<=[^\x00-\u036f]) ?(?=[a-z])|(?<=[a-z]) ?(?=[^\x00-\u036f])")


@lru_cache(4096)
def role_of(name: str) -> str | None:
    """A name in two languages, such as Año/Year, has the role that its parts in Latin letters agree on."""
    if role := _role(name):
        return role
    parts = _BETWEEN_LANGUAGES.split(fold(name[:80]))
    roles = {_role(part) for part in parts if part.isascii()}
    # The h of km/h is no hour.
    spelt_out = all(len(part) > 2 for part in parts if part.isascii())
    return roles.pop() if len(parts) == 2 and len(roles) == 1 and spelt_out else None


def _role(name: str) -> str | None:
    bare = " ".join(re.findall(r"[^\W\d_]+", re.sub(r"\(column \d+\)|[(\[].*", "", fold(name[:80]))))
    core = " ".join(re.sub(_QUALIFIERS, " ", bare).split())
    if not core:
        return "hour" if bare in (*ZONES, "cst", "lst") else None
    timed = not re.search(r"\d", re.sub(r"[(\[].*|(utc|gmt).*|(?<=hh)24", "", fold(name)))
    return next(
        (role for role, pattern in _ROLES.items() if re.fullmatch(pattern, core) and (timed or len(core) > 4)), None
    )
