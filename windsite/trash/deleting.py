"""The two routes of the API that every kind of row has if it can be deleted."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from windsite.rest.schema import shape
from windsite.trash.consequences import Consequences, consequences_of
from windsite.trash.models import throw_away

CONSEQUENCES: dict[str, Any] = {"responses": {200: shape(Consequences)}}


class Deleting(mixins.DestroyModelMixin):
    # No docstring: the schema would print it under every route.

    def perform_destroy(self, instance: Any) -> None:
        throw_away(instance)

    @extend_schema(**CONSEQUENCES)
    @action(detail=True)
    def deletion(self: Any, request: Request, pk: str) -> Response:
        """What deleting it would take with it, and what rests on it."""
        return Response(consequences_of(self.get_object(), self.request.user))
