from collections.abc import Callable
from functools import partial
from typing import Any, cast

from django.db import transaction
from django.db.models import QuerySet
from rest_framework import mixins, viewsets
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer

from windsite.accounts import access
from windsite.accounts.models import User
from windsite.rest.versions import editable, if_unchanged, versioned
from windsite.trash.deleting import Deleting

_OF_ONE_ROW = ("create", "retrieve", "update", "partial_update")


def user_of(request: Request) -> User:
    return cast(User, request.user)


class ScopedViewSet(viewsets.GenericViewSet):
    # No docstring on these bases: the schema would print it under every route.

    # The read-only keys that stand for something that a client can change.
    versioned_too: tuple[str, ...] = ()

    @property
    def model(self) -> Any:
        return cast(QuerySet[Any], self.queryset).model

    @property
    def writes(self) -> bool:
        return self.request.method not in SAFE_METHODS

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if not self.detail:
            self.check_role()
        if self.action in ("update", "partial_update", "destroy"):
            # The mixins that write come before this class, so it cannot override their methods.
            setattr(self, str(request.method).lower(), partial(self._in_turn, getattr(self, self.action)))

    def finalize_response(self, request: Request, response: Response, *args: Any, **kwargs: Any) -> Response:
        serializer = getattr(getattr(response, "data", None), "serializer", None)
        if serializer and response.status_code < 300 and self.action in _OF_ONE_ROW:
            versioned(response, editable(serializer, self.versioned_too))
        return super().finalize_response(request, response, *args, **kwargs)

    def _in_turn(self, write: Callable[..., Response], request: Request, *args: Any, **kwargs: Any) -> Response:
        """`write` fetches the row again, and so finds what the last writer left."""

        def current() -> dict[str, Any]:
            return editable(self.get_serializer(self.get_object()), self.versioned_too)

        with if_unchanged(request, self.get_object().scope, current):
            return write(request, *args, **kwargs)

    def check_role(self) -> None:
        access.require(self.model, user_of(self.request), None, self.writes)

    def get_queryset(self) -> QuerySet[Any]:
        if getattr(self, "swagger_fake_view", False):
            return super().get_queryset().none()
        return super().get_queryset() & access.scoped(self.model, user_of(self.request))

    def get_object(self) -> Any:
        return access.fetch(self.model, user_of(self.request), self.kwargs["pk"], self.writes)


class ReadViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, ScopedViewSet):
    pass


class EditViewSet(mixins.CreateModelMixin, mixins.UpdateModelMixin, Deleting, ReadViewSet):
    @transaction.atomic
    def perform_create(self, serializer: BaseSerializer) -> None:
        serializer.save()

    perform_update = perform_create
