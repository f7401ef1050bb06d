"""Signing in, and the links that make an account."""

from typing import Any

from django.conf import settings
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import SetPasswordForm
from django.contrib.auth.views import LoginView, PasswordChangeView
from django.contrib.messages.views import SuccessMessageMixin
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.views.decorators.cache import never_cache

from windsite.accounts import current, joining, passwords, roles
from windsite.accounts.forms import AccountForm, SetupForm
from windsite.accounts.models import User


class SignIn(LoginView):
    template_name = "accounts/sign_in.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(needs_setup=joining.needs_setup(), **kwargs)


class ChangePassword(SuccessMessageMixin, PasswordChangeView):
    template_name = "form.html"
    extra_context = {"title": "Change your password", "back": reverse_lazy("account")}
    success_url = reverse_lazy("account")
    success_message = "Your password is changed, and you are signed out everywhere else. Your API tokens still work."


def locked_out(request: HttpRequest, *details: Any) -> HttpResponse:
    wait_s = int(settings.AXES_COOLOFF_TIME.total_seconds())
    context = {"title": "Too many attempts", "text": f"Wait {wait_s // 60} minutes, then sign in again."}
    response = render(request, "problem.html", context, status=429)
    response["Retry-After"] = wait_s
    return response


@login_not_required
@never_cache
def join(request: HttpRequest, secret: str) -> HttpResponse:
    invitation = joining.open_invitation(secret)
    known = request.user if isinstance(request.user, User) and invitation.workspace else None
    form = (AccountForm if invitation.workspace else SetupForm)(request.POST if request.method == "POST" else None)
    if request.method == "POST" and (known or form.is_valid()):
        with transaction.atomic():
            user = known or form.save()
            name = "" if known else form.cleaned_data.get("workspace", "")
            workspace = joining.accept(invitation, user, name, request.POST.get("give_up", ""))
        if not known:
            login(request, user, "django.contrib.auth.backends.ModelBackend")
        if workspace:
            current.switch(request, workspace.pk)
            return redirect("home")
    context: dict[str, Any] = {"invitation": invitation, "form": None if known else form}
    if known and (member := known.memberships.filter(workspace=invitation.workspace_id).first()):
        context |= {
            "member": member,
            "adds_nothing": roles.covers(member.role, invitation.role),
            "takes_away": not roles.covers(invitation.role, member.role),
            "role_help": roles.ROLE_HELP,
        }
    return render(request, "accounts/join.html", context)


@login_not_required
@never_cache
def choose_password(request: HttpRequest, secret: str) -> HttpResponse:
    user = passwords.user_of(secret)
    form = SetPasswordForm(user, request.POST if request.method == "POST" else None)
    if form.is_valid():
        with transaction.atomic():
            passwords.start_afresh(form.save())
        login(request, user, "django.contrib.auth.backends.ModelBackend")
        return redirect("home")
    return render(request, "form.html", {"form": form, "title": f"A new password for {user}", "back": "/"})
