from typing import Any

from django.db.models import QuerySet
from django.urls import path
from django.utils.decorators import method_decorator
from django.views.decorators.cache import never_cache
from drf_spectacular.utils import extend_schema
from rest_framework import generics, mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from windsite.accounts import contents, joining, passwords
from windsite.accounts.models import ApiToken, Invitation, Membership, User, Workspace
from windsite.rest.serializers import ScopedSerializer
from windsite.rest.versions import if_unchanged, versioned
from windsite.rest.viewsets import ReadViewSet, user_of
from windsite.trash.deleting import Deleting


class WorkspaceSerializer(serializers.ModelSerializer):
    url = serializers.HyperlinkedIdentityField("api:workspace-detail")
    role = serializers.SerializerMethodField(help_text="Your role in it.")

    class Meta:
        model = Workspace
        fields = ["id", "url", "name", "is_demo", "role"]

    def get_role(self, workspace: Workspace) -> str:
        return workspace.memberships.get(user=self.context["request"].user).role

    def create(self, validated_data: dict[str, Any]) -> Workspace:
        return joining.found(validated_data["name"], self.context["request"].user)


class MemberSerializer(ScopedSerializer):
    user = serializers.CharField(source="user.username", read_only=True)

    class Meta:
        model = Membership
        fields = ["id", "url", "workspace", "user", "role"]


class InvitationSerializer(ScopedSerializer):
    link = serializers.SerializerMethodField(help_text="Given once, when the invitation is made.")
    expires_at = serializers.DateTimeField(read_only=True)

    class Meta:
        model = Invitation
        fields = ["id", "url", "workspace", "role", "link", "expires_at"]

    def get_link(self, invitation: Invitation) -> str | None:
        return self.context["request"].build_absolute_uri(invitation.path) if hasattr(invitation, "secret") else None


class TokenSerializer(serializers.ModelSerializer):
    url = serializers.HyperlinkedIdentityField("api:apitoken-detail")
    token = serializers.CharField(source="secret", read_only=True, allow_null=True, help_text="Given once.")

    class Meta:
        model = ApiToken
        fields = ["id", "url", "name", "read_only", "token", "created_at", "last_used_at"]


class AccountSerializer(serializers.ModelSerializer):
    class Meta:
        model = User
        fields = ["username", "speed_unit"]
        read_only_fields = ["username"]


class PasswordLinkSerializer(serializers.Serializer):
    link = serializers.URLField(help_text="It works once, within a day.")


class Account(generics.RetrieveUpdateAPIView):
    """Who you are, and the unit of speed on your pages."""

    serializer_class = AccountSerializer
    http_method_names = ["get", "head", "options", "patch"]

    def get_object(self) -> User:
        return user_of(self.request)

    def retrieve(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        return versioned(super().retrieve(request))

    def partial_update(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        with if_unchanged(request, None, lambda: self.retrieve(request).data):
            return versioned(super().partial_update(request))


class Workspaces(mixins.CreateModelMixin, mixins.UpdateModelMixin, mixins.DestroyModelMixin, ReadViewSet):
    """Only an empty workspace can be deleted."""

    queryset = Workspace.objects.all()
    serializer_class = WorkspaceSerializer

    def check_role(self) -> None:
        """Anyone may list their workspaces and found a new one."""

    def perform_destroy(self, instance: Workspace) -> None:
        contents.delete_if_empty(instance)


class Members(mixins.UpdateModelMixin, Deleting, ReadViewSet):
    queryset = Membership.objects.select_related("user")
    serializer_class = MemberSerializer
    filterset_fields = ["workspace", "role"]

    @method_decorator(never_cache)
    @extend_schema(request=None, responses=PasswordLinkSerializer)
    @action(detail=True, methods=["post"], url_path="password-link")
    def password_link(self, request: Request, pk: str) -> Response:
        """Ends the member's password, sign-ins, tokens and earlier links, and gives a link that sets a new password.

        You must own each of their workspaces that has data or another member.
        """
        return Response({"link": request.build_absolute_uri(passwords.reset(self.get_object(), user_of(request)))})


@method_decorator(never_cache, "create")
class Invitations(mixins.CreateModelMixin, Deleting, ReadViewSet):
    queryset = Invitation.objects.all()
    serializer_class = InvitationSerializer
    filterset_fields = ["workspace"]

    def perform_create(self, serializer: serializers.BaseSerializer) -> None:
        serializer.save(invited_by=self.request.user)


@method_decorator(never_cache, "create")
class Tokens(mixins.CreateModelMixin, mixins.DestroyModelMixin, viewsets.ReadOnlyModelViewSet):
    """Your own API tokens. Deleting one revokes it."""

    queryset = ApiToken.objects.none()
    serializer_class = TokenSerializer

    def get_queryset(self) -> QuerySet[ApiToken]:
        return user_of(self.request).tokens.all()

    def perform_create(self, serializer: serializers.BaseSerializer) -> None:
        serializer.save(user=self.request.user)


router = SimpleRouter()
router.register("workspaces", Workspaces)
router.register("members", Members)
router.register("invitations", Invitations)
router.register("tokens", Tokens)
urlpatterns = [*router.urls, path("account/", Account.as_view(), name="account")]
