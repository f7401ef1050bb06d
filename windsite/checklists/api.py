from typing import Any, TypedDict

from django.urls import path
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.generics import GenericAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from windsite.attachments.api import ATTACHING, attach_from
from windsite.checklists.models import OwnItem, Tick
from windsite.checklists.states import ItemState, StageState, find, stages_of
from windsite.checklists.ticking import tick
from windsite.checklists.to_do import Task, tasks_of
from windsite.rest.pagination import Pages
from windsite.rest.schema import shape
from windsite.rest.serializers import ScopedSerializer
from windsite.rest.versions import if_unchanged, versioned
from windsite.rest.viewsets import EditViewSet, ReadViewSet, user_of

ITEM = r"checklist/(?P<item>[a-z0-9-]+)"


class Stages(TypedDict):
    stages: list[StageState]


class TickSerializer(serializers.ModelSerializer):
    owner = serializers.CharField(required=False, allow_null=True, allow_blank=True, help_text="A member's username.")

    class Meta:
        model = Tick
        fields = ["state", "note", "owner", "due"]


class _OfOneItem(AutoSchema):
    def get_operation_id(self) -> str:
        """Reading one item would be named as reading the whole checklist is."""
        return super().get_operation_id().replace("_retrieve", "_item_retrieve")


def _state_of(row: Any, key: str) -> ItemState:
    section, item = find(row, key)
    return section.item_state(item)


def _said(item: ItemState) -> list[str | None]:
    return [item["state"], item["note"], item["owner"], item["due"]]


def _shown(item: ItemState) -> Response:
    return versioned(Response(item), _said(item))


class ChecklistViewSet(ReadViewSet):
    @extend_schema(responses={200: shape(Stages)})
    @action(detail=True)
    def checklist(self, request: Request, pk: str) -> Response:
        """Its stages, and the state of each item."""
        return Response({"stages": stages_of(self.get_object())})

    @extend_schema(responses={200: shape(ItemState)})
    @action(detail=True, url_path=ITEM, schema=_OfOneItem())
    def item(self, request: Request, pk: str, item: str) -> Response:
        """One item of its checklist."""
        return _shown(_state_of(self.get_object(), item))

    @extend_schema(request=TickSerializer, responses={200: shape(ItemState)})
    @item.mapping.put
    @item.mapping.patch
    def tick(self, request: Request, pk: str, item: str) -> Response:
        """What is left out stays as it is. An automatic item can only be waived, with a note, or opened again."""
        row, given = self.get_object(), TickSerializer(data=request.data, partial=True)
        given.is_valid(raise_exception=True)
        with if_unchanged(request, row.scope, lambda: _said(_state_of(row, item))):
            tick(row, item, given.validated_data, user_of(request))
            return _shown(_state_of(row, item))

    @extend_schema(**ATTACHING)
    @action(detail=True, methods=["post"], url_path=f"{ITEM}/attachments")
    def attach_to_item(self, request: Request, pk: str, item: str) -> Response:
        """Attaches a file to an item."""
        return attach_from(request, find(self.get_object(), item)[0].holder, item)


class CheckedViewSet(ChecklistViewSet, EditViewSet):
    pass


class OwnItemSerializer(ScopedSerializer):
    fixed = ("workspace", "stage")
    key = serializers.CharField(read_only=True)
    stage = serializers.CharField(help_text="The key of a stage of any checklist.")

    class Meta:
        model = OwnItem
        fields = ["id", "url", "workspace", "key", "stage", "title", "help", "created_at", "updated_at"]

    def validate_stage(self, key: str) -> str:
        return str(OwnItem._meta.get_field("stage").clean(key, None))


class OwnItems(EditViewSet):
    """Items that a workspace adds to a stage. Deleting one deletes its ticks, notes and attachments."""

    queryset = OwnItem.objects.all()
    serializer_class = OwnItemSerializer
    filterset_fields = ["workspace"]


class ToDo(GenericAPIView):
    """The unsettled items that have an owner or a date, the soonest first."""

    @extend_schema(
        operation_id="to_do_list",
        parameters=[OpenApiParameter("owner", description="A username."), OpenApiParameter("page", int)],
        responses={200: Pages().get_paginated_response_schema(shape(list[Task]))},
    )
    def get(self, request: Request) -> Response:
        user, owner = user_of(request), serializers.CharField(allow_blank=True).run_validation
        workspaces = user.memberships.values_list("workspace", flat=True)
        tasks: Any = tasks_of(user, workspaces, owner(request.query_params.get("owner", "")))
        return self.get_paginated_response(self.paginate_queryset(tasks))


router = SimpleRouter()
router.register("checklist-items", OwnItems)
urlpatterns = [*router.urls, path("to-do/", ToDo.as_view(), name="to-do")]
