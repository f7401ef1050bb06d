"""On a screen of 320 px, with the long names that people give."""

from datetime import datetime

from prospecting.demo.synthetic import Campaign, logger_file
from tests.system import narrow
from tests.system.test_story import WINDY

LONG = "Windenergieprojektentwicklungsgesellschaft_Nordfriesland"


def test_no_page_scrolls_sideways_or_hides_a_control(signed_in, api):
    page = signed_in
    api.patch(api.read("workspaces/")["results"][0]["url"], json={"name": LONG}).raise_for_status()
    tower = api.new_tower(name=LONG)
    api.finished(api.upload(tower, logger_file(WINDY, Campaign((80,), 0, datetime(2024, 1, 1), 3), 0), f"{LONG}.csv"))
    region = api.create("regions/", name=LONG)
    area = api.create("areas/", name=LONG, region=region["id"])
    site = api.create("sites/", name=LONG, latitude=53, longitude=-8, area=area["id"], towers=[tower["id"]])
    api.patch(f"{site['url']}checklist/site-visit/", json={"due": "2030-01-01"}).raise_for_status()
    api.create("checklist-items/", stage="screening", title=LONG)
    paths = ["sites", "regions", "towers", "ranking", "prospects", "to-do", "account", "map", "checklist-items"]
    paths += [f"sites/{site['id']}", f"regions/{region['id']}", f"towers/{tower['id']}/viewer"]
    page.set_viewport_size(narrow.NARROWEST)
    found = {}
    for path in (*(f"/{path}/" for path in paths), "/search/?q=wind"):
        assert page.goto(path).ok, path
        found[path] = narrow.misfits(page)
    assert {path: misfits for path, misfits in found.items() if misfits} == {}
