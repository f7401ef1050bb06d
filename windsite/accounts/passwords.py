"""Links with which a member chooses a new password. An owner makes one and hands it over, so no mail is needed."""

from datetime import timedelta

import axes.utils
from django.contrib.auth.tokens import default_token_generator
from django.core import signing
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q, QuerySet
from django.http import Http404
from django.urls import reverse

from windsite.accounts import contents
from windsite.accounts.joining import SPENT
from windsite.accounts.models import Invitation, Membership, User, Workspace
from windsite.accounts.roles import Role

LIFE = timedelta(days=1)
_SALT = "windsite.password-link"


def may_reset(owner_id: int, user: User) -> bool:
    """Whoever holds the link can become the user, so it must open nothing that its maker does not own."""
    return user.is_active and all(_guards_nothing(workspace) for workspace in _beyond(owner_id, user))


def _beyond(owner_id: int, user: User) -> QuerySet[Workspace]:
    """The user's workspaces that are not the owner's."""
    owned = Membership.objects.filter(user=owner_id, user__is_active=True, role=Role.OWNER).values("workspace")
    return Workspace.objects.filter(memberships__user=user).exclude(pk__in=owned)


def _guards_nothing(workspace: Workspace) -> bool:
    """One that was founded and left at that. A second member could fill it while the account is in other hands."""
    return (
        workspace.memberships.count() == 1 and not contents.settings_in(workspace) and not contents.work_in(workspace)
    )


def require_reset(member: Membership, owner: User) -> None:
    if not may_reset(owner.pk, member.user):
        raise PermissionDenied(
            f"{member} is also in a workspace that you do not own, with data or other people in it, and a link would "
            f"open that too. Ask whoever runs the server to use “windsite changepassword {member}”, or invite them "
            "again under a new name."
        )


@transaction.atomic
def reset(member: Membership, owner: User) -> str:
    """Shuts the account, and gives the path of the one link that opens it. Nobody is shut out of their own."""
    user = User.objects.select_for_update().get(pk=member.user_id)
    require_reset(member, owner)
    if user != owner:
        # Sessions and links are signed with the password's hash, and this one is new each time.
        user.set_unusable_password()
        user.save(update_fields=["password"])
        user.tokens.all().delete()
        Invitation.objects.filter(Q(invited_by=user) | Q(workspace__in=_beyond(owner.pk, user))).delete()
    facts = [member.pk.hex, owner.pk, default_token_generator.make_token(user)]
    return reverse("password-link", args=[signing.dumps(facts, salt=_SALT)])


def user_of(secret: str) -> User:
    """The link lapses once the password changes or the user signs in."""
    try:
        member_id, owner_id, token = signing.loads(secret, salt=_SALT, max_age=LIFE)
    except signing.BadSignature:
        raise Http404(SPENT) from None
    member = Membership.objects.select_related("user").filter(pk=member_id).first()
    if not (member and may_reset(owner_id, member.user) and default_token_generator.check_token(member.user, token)):
        raise Http404(SPENT)
    return member.user


def start_afresh(user: User) -> None:
    """After a forgotten password is replaced, no token from before works and no lock-out holds."""
    user.tokens.all().delete()
    axes.utils.reset(username=user.username)
