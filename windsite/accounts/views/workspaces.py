"""A workspace and its members."""

from contextlib import suppress
from uuid import UUID

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from windsite import pages
from windsite.accounts import contents, current, joining, passwords
from windsite.accounts.current import SignedInRequest
from windsite.accounts.forms import InvitationForm, MemberForm, WorkspaceForm
from windsite.accounts.models import Invitation, Membership, Workspace


def new(request: SignedInRequest) -> HttpResponse:
    form = WorkspaceForm(pages.posted(request))
    if form.is_valid():
        current.switch(request, joining.found(form.cleaned_data["name"], request.user).pk)
        return redirect("home")
    return render(request, "form.html", {"form": form, "title": "New workspace", "back": reverse("account")})


@require_POST
def switch(request: SignedInRequest, pk: UUID) -> HttpResponse:
    pages.get(request, Workspace, pk)
    return redirect("home")


@never_cache
def members(request: SignedInRequest, pk: UUID) -> HttpResponse:
    workspace = pages.get(request, Workspace, pk, write=True)
    form = InvitationForm(pages.posted(request), instance=Invitation(workspace=workspace, invited_by=request.user))
    link = request.build_absolute_uri(form.save().path) if form.is_valid() else None
    return _members_page(request, workspace, form=form, link=link)


@never_cache
def password_link(request: SignedInRequest, pk: UUID) -> HttpResponse:
    member = pages.get(request, Membership, pk, write=True)
    if request.method != "POST":
        passwords.require_reset(member, request.user)
        return render(request, "accounts/reset_password.html", {"member": member})
    link = request.build_absolute_uri(passwords.reset(member, request.user))
    form = InvitationForm(instance=Invitation(workspace=member.workspace))
    return _members_page(request, member.workspace, form=form, password_link=link, forgetful=member)


def _members_page(request: SignedInRequest, workspace: Workspace, **context: object) -> HttpResponse:
    people = workspace.memberships.select_related("user")
    return render(request, "accounts/workspace.html", {"workspace": workspace, "members": people, **context})


def edit(request: SignedInRequest, pk: UUID) -> HttpResponse:
    return pages.edit(request, WorkspaceForm, pages.get(request, Workspace, pk, write=True))


def delete(request: SignedInRequest, pk: UUID) -> HttpResponse:
    workspace = pages.get(request, Workspace, pk, write=True)
    if request.method == "POST":
        # The page then lists what it holds.
        with suppress(ValidationError):
            contents.delete_if_empty(workspace)
            messages.success(request, f"The workspace “{workspace}” is deleted.")
            return redirect("account")
    context = {
        "workspace": workspace,
        "work": contents.work_in(workspace),
        "settings": [str(row) for row in contents.settings_in(workspace)],
        "others": list(workspace.memberships.exclude(user=request.user).select_related("user")),
    }
    return render(request, "accounts/delete_workspace.html", context)


def edit_member(request: SignedInRequest, pk: UUID) -> HttpResponse:
    member = pages.get(request, Membership, pk, write=True)
    # An owner who steps down may no longer see the members.
    return pages.edit(request, MemberForm, member, then=reverse("home") if member.user == request.user else "")


def remove_member(request: SignedInRequest, pk: UUID) -> HttpResponse:
    member = pages.get(request, Membership, pk, write=True)
    then = reverse("home") if member.user == request.user else member.get_absolute_url()
    return pages.delete(request, member, then)


@require_POST
def withdraw_invitation(request: SignedInRequest, pk: UUID) -> HttpResponse:
    invitation = pages.get(request, Invitation, pk, write=True)
    invitation.delete()
    return redirect("workspace", invitation.workspace_id)
