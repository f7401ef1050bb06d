from typing import Any, TypedDict
from uuid import UUID

from django.urls import reverse

from measurements.models import Tower
from prospecting.models import Area, Region, Site
from windsite.accounts import access
from windsite.accounts.models import User
from windsite.names import LONGEST_QUERY, has_words, searchable

MOST_FOUND = 50
# Each model, and the way to what tells two of one name apart.
SEARCHED: dict[Any, str] = {Site: "region__name", Tower: "kind", Region: "workspace__name", Area: "region__name"}


class Match(TypedDict):
    """`kind` is `site`, `tower`, `region` or `area`. `detail` is its region, or a tower's kind."""

    kind: str
    id: str
    name: str
    detail: str | None
    page: str


class Matches(TypedDict):
    """`results` has the best 50 of the `count`."""

    count: int
    results: list[Match]


def search(user: User, query: str, workspace: UUID | None = None) -> Matches:
    """Each word must be in the name. Case, accents and punctuation do not count."""
    words, found = searchable(query[:LONGEST_QUERY]).split(), list[tuple[Any, Match]]()
    for order, (model, detail) in enumerate(SEARCHED.items() if words else ()):
        rows = access.scoped(model, user).filter(**{model.workspace_path: workspace} if workspace else {})
        for pk, name, about in rows.values_list("pk", "name", detail):
            folded = searchable(name)
            if has_words(folded, words):
                match: Match = {
                    "kind": model._meta.model_name,
                    "id": str(pk),
                    "name": name,
                    "detail": about,
                    "page": "",
                }
                found.append(((folded.split() != words, not folded.startswith(words[0]), order, folded), match))
    best = [match for _, match in sorted(found, key=lambda each: each[0])[:MOST_FOUND]]
    return {
        "count": len(found),
        "results": [{**each, "page": reverse(each["kind"], args=[each["id"]])} for each in best],
    }
