import re

from django.test import Client

from windsite.accounts import passwords

NEW = {"new_password1": "another pass phrase", "new_password2": "another pass phrase"}


def link_for(owner, person):
    return owner.api.post(f"/api/v1/members/{person.membership.pk}/password-link/")


def test_an_owners_link_sets_a_password_once_and_ends_old_sign_ins(owner, planner):
    signed_in = planner.browser
    link = re.search(r'"secret">([^<]+)<', owner.browser.post(f"/members/{planner.membership.pk}/password-link/").text)[
        1
    ]
    visitor = Client()
    assert "too short" in visitor.post(link, dict.fromkeys(NEW, "ab1")).text
    assert visitor.post(link, NEW).status_code == 302
    planner.user.refresh_from_db()
    assert planner.user.check_password(NEW["new_password1"])
    assert [client.get("/sites/").status_code for client in (visitor, signed_in)] == [200, 302]
    assert Client().get(link).status_code == 404


def test_a_link_opens_no_workspace_that_its_maker_does_not_own(owner, planner, outsider):
    link = link_for(owner, planner).json()["link"]
    assert Client().get(link).status_code == 200
    planner.join(outsider.workspace, "viewer")
    assert (Client().post(link, NEW).status_code, link_for(owner, planner).status_code) == (404, 403)


def test_a_link_lapses_with_time_and_with_its_makers_role(owner, planner, viewer, monkeypatch):
    link = link_for(owner, viewer).json()["link"]
    with monkeypatch.context() as patched:
        patched.setattr(passwords, "LIFE", -1)
        assert Client().get(link).status_code == 404
    for person, role in ((planner, "owner"), (owner, "planner")):
        person.membership.role = role
        person.membership.save()
    assert Client().get(link).status_code == 404


def test_a_reset_ends_the_invitations_that_the_member_made_and_no_others(owner, planner):
    owner.api.patch(f"/api/v1/members/{planner.membership.pk}/", {"role": "owner"})
    kept, _ = (person.api.post("/api/v1/invitations/", {"role": "owner"}).json()["id"] for person in (owner, planner))
    assert owner.api.post(f"/api/v1/members/{planner.membership.pk}/password-link/").status_code == 200
    assert [row["id"] for row in owner.api.get("/api/v1/invitations/").json()["results"]] == [kept]
