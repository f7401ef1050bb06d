from typing import Any

from django.db import models
from django_filters import rest_framework as filters

from windsite.names import LONGEST_QUERY, named_like


class ById(filters.FilterSet):
    """Filters on a reference by its id alone. Looking the id up would tell whether another workspace has it."""

    @classmethod
    def filter_for_lookup(cls, field: Any, lookup_type: str) -> tuple[Any, dict[str, Any]]:
        if isinstance(field, models.ForeignKey | models.ManyToManyField):
            return filters.UUIDFilter, {}
        return super().filter_for_lookup(field, lookup_type)

    @classmethod
    def get_filters(cls) -> Any:
        """A list that can be filtered by the exact name can be searched by it too."""
        if "name" in (found := super().get_filters()):
            found["q"] = filters.CharFilter(
                "name",
                method=lambda rows, _, query: named_like(rows, query),
                max_length=LONGEST_QUERY,
                help_text="Words of the name, whatever their case, accents and punctuation.",
            )
        return found


class ByIdBackend(filters.DjangoFilterBackend):
    filterset_base = ById
