import pytest

from prospecting.models import Layout
from tests.windsite.routes import routes
from tests.windsite.test_route_walk import arguments, item_of
from windsite.accounts.models import ApiToken


def test_a_stale_tag_is_refused_and_the_answer_to_a_change_has_the_next(owner, planner, site):
    url = f"/api/v1/sites/{site.pk}/"
    read = {"If-Match": owner.api.get(url)["ETag"]}
    changed = planner.api.patch(url, {"notes": "Steep", "land_km2": 7}, headers=read)
    assert changed["ETag"] == owner.api.get(url)["ETag"] != read["If-Match"]
    assert owner.api.patch(url, {"name": "Knoll"}, headers=read).status_code == 412
    assert owner.api.delete(url, headers=read).status_code == 412
    assert owner.api.get(url).json()["name"] == "Ridge"
    assert owner.api.patch(url, {"name": "Knoll"}, headers={"If-Match": f'"x", W/{changed["ETag"]}'}).status_code == 200
    assert owner.api.delete(url, headers={"If-Match": "*"}).status_code == 204


def test_a_tag_tells_an_outsider_and_a_viewer_nothing(outsider, viewer, site):
    answers = [
        who.api.patch(f"/api/v1/sites/{site.pk}/", {}, headers={"If-Match": '"x"'}) for who in (outsider, viewer)
    ]
    assert [answer.status_code for answer in answers] == [404, 403]


def test_a_workers_progress_changes_the_tag_and_makes_no_copy_stale(owner, furnish):
    url = f"/api/v1/layouts/{furnish(owner, 'team')[Layout].pk}/"
    read = owner.api.get(url)["ETag"]
    Layout.objects.update(progress=0.5, status="running")
    assert owner.api.get(url)["ETag"] != read
    assert owner.api.patch(url, {"name": "Rows"}, headers={"If-Match": read}).status_code == 202


@pytest.mark.parametrize("fresh", [False, True])
def test_every_route_that_edits_has_a_tag_and_heeds_it(owner, planner, furnish, fresh):
    rows = furnish(owner, "team")
    values = arguments(rows, planner.membership, ApiToken.objects.create(user=owner.user, name="Other"))
    readings = [{"time": f"2024-03-0{day}T08:00", "counter": day} for day in (4, 5)]
    counter = {"unit": "km", "rollover": 1000, "height_m": 10}
    whole = {
        "diary": {"entries": [{"time": "2024-03-04T08:00", "force": 3}]},
        "wind-run": {**counter, "readings": readings},
    }
    faults = []
    for route in (route for route in routes() if route.is_api and {"PUT", "PATCH"} & set(route.methods)):
        path = route.path(values | item_of(route))
        tag = owner.api.get(path, {"week": "2024-03-04"}).get("ETag")
        sent = whole.get(path.split("/")[-2])
        write = owner.api.put if sent else owner.api.patch
        status = write(path, sent or {}, headers={"If-Match": tag if fresh and tag else '"stale"'}).status_code
        if not tag or (status == 412) == fresh:
            faults.append(f"{route.template}: {tag}, {status}")
    assert faults == []
