"""An invitation that reaches someone who is a member already."""

import pytest

from windsite.accounts.models import Invitation


def follow(owner, person, role, **answer):
    link = owner.api.post("/api/v1/invitations/", {"role": role}).json()["link"]
    page, response = person.browser.get(link), person.browser.post(link, answer)
    person.membership.refresh_from_db()
    return page.text, response


@pytest.mark.parametrize(
    ("who", "role"), [("viewer", "planner"), ("consultant", "planner"), ("viewer", "owner"), ("planner", "owner")]
)
def test_a_higher_role_is_given_and_spends_the_link(request, owner, who, role):
    person = request.getfixturevalue(who)
    page, response = follow(owner, person, role)
    assert f"Become {role}" in page
    assert (response.status_code, person.membership.role, Invitation.objects.count()) == (302, role, 0)


@pytest.mark.parametrize(
    ("who", "role"), [("owner", "viewer"), ("planner", "consultant"), ("planner", "viewer"), ("viewer", "viewer")]
)
def test_a_role_that_adds_nothing_changes_nothing_and_leaves_the_link_open(request, owner, who, role):
    person = request.getfixturevalue(who)
    page, response = follow(owner, person, role, give_up=who)
    assert all("stays open" in text for text in (page, response.text))
    assert (person.membership.role, Invitation.objects.count()) == (who, 1)


@pytest.mark.parametrize(("who", "role"), [("viewer", "consultant"), ("consultant", "viewer")])
def test_a_role_that_also_takes_something_away_is_given_only_on_purpose(request, owner, who, role):
    person = request.getfixturevalue(who)
    page, _ = follow(owner, person, role)
    assert f'name="give_up" value="{who}"' in page
    assert (person.membership.role, Invitation.objects.count()) == (who, 1)
    follow(owner, person, role, give_up=who)
    assert (person.membership.role, Invitation.objects.count()) == (role, 1)
