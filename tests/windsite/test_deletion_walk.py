"""Every route that deletes, with a row of every model."""

import pytest
from django.db import transaction

from measurements.models import Change, Instrument, Tower, Upload
from tests.windsite.routes import routes
from tests.windsite.test_route_walk import arguments
from tests.windsite.test_trash import everything
from windsite.accounts.models import ApiToken
from windsite.jobs.runs import Run
from windsite.storage import files_in
from windsite.trash.models import Deleted

# A revoked token and a withdrawn invitation must never work again, and an erasure is what ends the undoing.
FINAL = ("tokens/", "invitations/", "deleted/", "workspaces/")
# Fields that deleting or restoring may write.
BOOKKEEPING = ("updated_at", "anchors", "had_instrument")


def deleting():
    for route in routes():
        deletes = "DELETE" in route.methods if route.is_api else route.template.endswith("/delete/")
        if deletes and not route.template.removeprefix("api/v1/").startswith((*FINAL, ".*")):
            yield route


def stored():
    """A tower counts and notes each change, and so each deletion and its undoing. An upload is read again."""
    rows = everything() | {Change: [], Tower: list(Tower.objects.values_list("pk", "name"))}
    rows[Upload] = list(Upload.objects.values_list("pk", "path", "sha256"))
    timeless = {
        model: [r | dict.fromkeys(BOOKKEEPING) if isinstance(r, dict) else r for r in rows[model]] for model in rows
    }
    return timeless | {"files": set(files_in("."))}


@pytest.fixture
def walk(owner, viewer, furnish, run_jobs):
    rows = furnish(owner, "team")
    rows[Instrument] = Instrument.objects.create(tower=rows[Tower], height_m=10)
    run_jobs()
    # Its token and its session must outlast the steps that are rolled back.
    _ = owner.api, owner.browser
    values = arguments(rows, viewer.membership, ApiToken.objects.create(user=owner.user, name="Token"))
    return [(route, route.path(values)) for route in deleting()]


def test_whatever_a_route_deletes_comes_back_whole(owner, walk, django_capture_on_commit_callbacks):
    before, earlier, kinds = stored(), list(Deleted.objects.values_list("pk", flat=True)), set()
    for route, path in walk:
        with transaction.atomic():
            with django_capture_on_commit_callbacks() as on_commit:
                answer = owner.api.delete(path) if route.is_api else owner.browser.post(path)
            assert answer.status_code in (204, 302), path
            assert not [call for call in on_commit if call.func.__name__ == "_delete"], f"{path} erases files"
            entry = Deleted.objects.exclude(pk__in=earlier).get()
            assert str(entry.pk) in owner.api.get("/api/v1/deleted/").text, path
            assert str(entry.pk) in owner.browser.get("/deleted/").text, path
            kinds.add(entry.subject_model)

            if route.is_api:
                shown = owner.api.get(owner.api.post(f"/api/v1/deleted/{entry.pk}/restore/").json()["url"])
            else:
                shown = owner.browser.post(f"/deleted/{entry.pk}/restore/", follow=True)
                assert "is restored" in shown.text, path
            assert shown.status_code == 200, path
            after = stored()
            assert [model for model in before if before[model] != after[model]] == [], path
            transaction.set_rollback(True)
    assert len(kinds) >= 24
    assert any(issubclass(kind, Run) for kind in kinds)


def test_every_route_that_deletes_first_says_what_that_would_do(owner, walk):
    for route, path in walk:
        if route.is_api:
            said = owner.api.get(f"{path}deletion/").json()
            assert (said.keys(), said["undo_days"]) == ({"goes", "rests", "stays", "undo_days"}, 30), path
        else:
            assert "For 30 days it can be restored" in owner.browser.get(path).text, path
