"""What a reset of a password ends, and whose account an owner may reset."""

import getpass
from datetime import timedelta

import pytest
from django.contrib.sessions.models import Session
from django.core.management import call_command
from django.test import Client
from django.utils import timezone

from measurements.models import Tower
from prospecting.models import Economics
from tests.windsite.accounts.test_passwords import NEW, link_for
from windsite.accounts import joining
from windsite.accounts.models import ApiToken, Invitation, Membership
from windsite.jobs import kinds, sweeper


def ways_in(person):
    person.user.refresh_from_db()
    ways = {
        "session": person.browser.get("/account/").status_code == 200,
        "token": person.api.get("/api/v1/account/").status_code == 200,
        "password": person.user.check_password(person.password),
    }
    return {way for way, works in ways.items() if works}


def test_a_reset_ends_the_password_the_sessions_the_tokens_and_older_links(owner, planner, viewer):
    assert ways_in(planner) == ways_in(viewer) == {"session", "token", "password"}
    older = link_for(owner, planner).json()["link"]
    assert (ways_in(planner), len(ways_in(viewer)), len(ways_in(owner))) == (set(), 3, 3)
    newer = link_for(owner, planner).json()["link"]
    assert [Client().post(link, NEW).status_code for link in (older, newer)] == [404, 302]


def test_the_page_asks_first_and_names_the_tokens(owner, planner):
    ApiToken.objects.create(user=planner.user, name="Nightly sync")
    assert "Nightly sync" in owner.browser.get(f"/members/{planner.membership.pk}/password-link/").text
    assert len(ways_in(planner)) == 3


def test_a_link_for_oneself_ends_nothing_until_it_is_used(owner):
    assert len(ways_in(owner)) == 3
    link = link_for(owner, owner).json()["link"]
    assert len(ways_in(owner)) == 3
    Client().post(link, NEW)
    assert ways_in(owner) == set()


def test_changepassword_ends_them_too(owner, planner, monkeypatch):
    assert len(ways_in(owner)) == 3
    link = link_for(owner, owner).json()["link"]
    monkeypatch.setattr(getpass, "getpass", lambda prompt: NEW["new_password1"])
    call_command("changepassword", "owner")
    assert (ways_in(owner), Client().get(link).status_code, len(ways_in(planner))) == (set(), 404, 3)


def test_the_founder_of_a_workspace_that_guards_nothing_is_got_back_in(owner, viewer):
    own = joining.found("Own", viewer.user)
    invitation = Invitation.objects.create(workspace=own, role="planner", invited_by=viewer.user).path
    link = link_for(owner, viewer).json()["link"]
    # Or someone could come in later, and work where the link's holder can see.
    assert Client().get(invitation).status_code == 404
    assert Client().post(link, NEW).status_code == 302


@pytest.mark.parametrize("guarded", ["tower", "deleted tower", "prices", "colleague"])
def test_an_account_that_guards_anything_elsewhere_cannot_be_reset(owner, viewer, outsider, guarded):
    own = joining.found("Secret plans", viewer.user)
    link = link_for(owner, viewer).json()["link"]
    if guarded == "colleague":
        Membership.objects.create(workspace=own, user=outsider.user, role="planner")
    elif guarded == "prices":
        Economics.objects.create(workspace=own, given={"capital_per_kw": 1234})
    else:
        tower = Tower.objects.create(workspace=own, name="Mast", latitude=1, longitude=2)
        if guarded == "deleted tower":
            tower.delete()
    token = ApiToken.objects.create(user=viewer.user, name="Kept")
    page = owner.browser.get(f"/members/{viewer.membership.pk}/password-link/")
    assert (Client().post(link, NEW).status_code, link_for(owner, viewer).status_code) == (404, 403)
    assert (page.status_code, "changepassword" in page.text, "Secret plans" in page.text) == (403, True, False)
    assert token in viewer.user.tokens.all()


def test_the_chores_clear_expired_sessions_even_if_another_chore_fails(owner, planner, monkeypatch):
    def in_use():
        raise PermissionError("The file is in use.")

    monkeypatch.setattr(kinds, "_chores", [in_use, *kinds.chores()])
    kept, lapsed = owner.browser.session.session_key, planner.browser.session.session_key
    Session.objects.filter(pk=lapsed).update(expire_date=timezone.now() - timedelta(seconds=1))
    sweeper.tidy()
    assert [session.pk for session in Session.objects.all()] == [kept]
