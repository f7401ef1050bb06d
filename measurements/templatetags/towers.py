from typing import Any
from urllib.parse import urlencode

from django import template
from django.urls import reverse

from measurements.analysis.options import COMMON
from measurements.catalog import TOPICS
from measurements.models import Tower
from measurements.models.history import Dated
from measurements.store.periods import times_of

register = template.Library()
# The pages for work on the record: each one's title, and the name of its route.
PAGES = {
    "Viewer": "viewer",
    "Flags": "flags",
    "Instruments": "instruments",
    "Checklists": "tower-checklist",
    "Export": "tower-export",
}


@register.inclusion_tag("measurements/_parts.html")
def parts_of(row: Dated) -> dict[str, Any]:
    """Says so if a flag or correction does not hold for the whole of its period."""
    keys: dict[Any, list[str]] = {}
    for key, period in row.in_force if row.parts else ():
        keys.setdefault(times_of(period), []).extend([key] * (key != row.applies_to))
    return {"hidden": row.parts == [], "parts": [(*times, own) for times, own in keys.items()]}


@register.simple_tag(takes_context=True)
def tower_tabs(context: Any, tower: Tower) -> list[list[tuple[str, str, bool]]]:
    """The analyses and then the pages: each tab's title, address and whether it is on view.

    The topics and the export keep the filters.
    """
    request, (first, *others) = context["request"], TOPICS.values()
    filters = urlencode({option.name: text for option in COMMON if (text := request.GET.get(option.name))})
    topics = {first.title: tower.get_absolute_url()} | {
        t.title: reverse("topic", args=[tower.pk, t.key]) for t in others
    }
    tabs = [(title, f"{path}?{filters}".rstrip("?"), path == request.path) for title, path in topics.items()]

    def page(title: str, name: str) -> tuple[str, str, bool]:
        path = reverse(name, args=[tower.pk])
        return title, f"{path}?{filters}" if filters and name == "tower-export" else path, path == request.path

    return [[*tabs, page("Long term", "long-term")], [page(title, name) for title, name in PAGES.items()]]
