"""How people come into a workspace."""

from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404

from windsite.accounts.models import Invitation, Membership, User, Workspace
from windsite.accounts.roles import Role, covers

SPENT = "This link was used, withdrawn or is too old. Ask for a new one."


def owners() -> QuerySet[User]:
    return User.objects.filter(is_active=True, memberships__role=Role.OWNER).distinct()


def needs_setup() -> bool:
    """Whether no owner can sign in."""
    return not owners().exclude(password__startswith=UNUSABLE_PASSWORD_PREFIX).exists()


def setup_path() -> str | None:
    """A new link for the first owner, in place of any earlier one."""
    Invitation.objects.filter(workspace=None).delete()
    return Invitation.objects.create(role=Role.OWNER).path if needs_setup() else None


def open_invitation(secret: str) -> Invitation:
    """An invitation lapses when whoever made it stops being an owner."""
    invitation = Invitation.matching(secret).first()
    if not invitation or invitation.expired:
        raise Http404(SPENT)
    if invitation.workspace:
        active_owners = invitation.workspace.memberships.filter(role=Role.OWNER, user__is_active=True)
        stands = active_owners.filter(user=invitation.invited_by_id).exists()
    else:
        stands = needs_setup()
    if not stands:
        raise Http404(SPENT)
    return invitation


@transaction.atomic
def found(name: str, owner: User) -> Workspace:
    workspace = Workspace.objects.create(name=name)
    Membership.objects.create(workspace=workspace, user=owner, role=Role.OWNER)
    return workspace


@transaction.atomic
def accept(invitation: Invitation, user: User, new_workspace: str = "", give_up: str = "") -> Workspace | None:
    """Spends the invitation, and returns the workspace to show first.

    With None, nothing has changed: it offers a member nothing new, or takes away a role that they do not `give_up`.
    """
    member = user.memberships.select_for_update().filter(workspace=invitation.workspace_id).first()
    if member and covers(member.role, invitation.role):
        return None
    if member and not covers(invitation.role, member.role) and give_up != member.role:
        return None
    if not Invitation.objects.filter(pk=invitation.pk).delete()[0]:
        raise Http404(SPENT)
    if invitation.workspace:
        user.memberships.update_or_create(workspace=invitation.workspace, defaults={"role": invitation.role})
        return invitation.workspace
    own = found(new_workspace, user)
    if demo := Workspace.objects.filter(is_demo=True).first():
        Membership.objects.create(workspace=demo, user=user, role=Role.OWNER)
    return demo or own
