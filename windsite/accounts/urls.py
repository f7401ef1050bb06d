from django.contrib.auth.views import LogoutView
from django.urls import path

from windsite.accounts.views import account, signing_in, workspaces

urlpatterns = [
    path("", account.home, name="home"),
    path("sign-in/", signing_in.SignIn.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("setup/<str:secret>/", signing_in.join, name="setup"),
    path("join/<str:secret>/", signing_in.join, name="join"),
    path("join/password/<str:secret>/", signing_in.choose_password, name="password-link"),
    path("account/unit/", account.choose_unit, name="speed-unit"),
    path("account/", account.account, name="account"),
    path("account/password/", signing_in.ChangePassword.as_view(), name="password"),
    path("tokens/<uuid:pk>/revoke/", account.revoke_token, name="token-revoke"),
    path("workspaces/new/", workspaces.new, name="workspace-new"),
    path("workspaces/<uuid:pk>/", workspaces.members, name="workspace"),
    path("workspaces/<uuid:pk>/edit/", workspaces.edit, name="workspace-edit"),
    path("workspaces/<uuid:pk>/delete/", workspaces.delete, name="workspace-delete"),
    path("workspaces/<uuid:pk>/switch/", workspaces.switch, name="workspace-switch"),
    path("members/<uuid:pk>/edit/", workspaces.edit_member, name="member-edit"),
    path("members/<uuid:pk>/password-link/", workspaces.password_link, name="member-password"),
    path("members/<uuid:pk>/delete/", workspaces.remove_member, name="member-delete"),
    path("invitations/<uuid:pk>/delete/", workspaces.withdraw_invitation, name="invitation-delete"),
]
