"""Every kind of page in the demo, and every kind of control on it."""

import re
from contextlib import closing

import pytest

from tests.prospecting.curves import POWERS, SPEEDS
from tests.system import browsing
from tests.system.pressing import Presser, kind_of, pages_from
from tests.system.processes import DEADLINE_S, wait_for
from tests.system.servers import Server
from tests.windsite.routes import routes

# Parts of pages, a download, what needs no sign-in, and what needs a weather service or is shown on its row's page.
NO_PAGE_OF_THE_WALK = re.compile(
    r"^$|^(sign-in|setup|join|reference-fetches)/|^observations/.*/checklist/$|/(progress|panel|references|original)/$"
)
# The browser logs each refusal of the values that were filled in.
REFUSAL = re.compile("console: Failed to load resource.* status of (400|422)")


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    with closing(Server(tmp_path_factory.mktemp("demo"))) as server:
        api = server.start("--demo").api(role="viewer", workspace="Demo")
        wait_for(lambda: api.read("sites/", status="primary")["count"], "the demo's decisions", every_s=1)
        yield server


def add_what_the_demo_lacks(api):
    def first(route):
        return api.read(f"{route}/")["results"][0]

    def make(route, **fields):
        answer = api.post(f"{route}/", json=fields)
        assert answer.ok, answer.text
        return answer.json()

    tower, site, terrain = first("corrections")["tower"], first("sites"), first("terrains")["id"]
    make("flags", tower=tower, start="2010-03-01T00:00", end="2010-03-02T00:00", reason="icing")
    make("visits", tower=tower, date="2024-03-01", work="Greased the cups")
    make("checklist-items", stage="area", title="Bird survey")
    make("turbines", name="Own", rotor_diameter_m=80, speed_ms=SPEEDS, power_kw=POWERS)
    make("invitations", role="viewer")
    make("tokens", name="Spare")
    gone = make("regions", name="Gone")
    make("sites", name="Left", latitude=10, longitude=10, region=gone["id"])
    assert api.patch(f"{gone['url']}checklist/room/", json={"note": "Kept", "due": "2030-01-01"}).ok
    assert api.delete(gone["url"]).ok
    log = b"Sensor,Start,Stop,Reason\nAll,2010-04-01 00:00,2010-04-02 00:00,Icing\n"
    assert api.post("flags/import/", data={"tower": tower}, files={"file": ("log.csv", log)}).ok
    assert api.post(f"{site['url']}checklist/obstacles/attachments/", files={"file": ("silo.txt", b"A silo")}).ok
    wind = {"terrain": terrain, "model": "linear", "height_m": 80}
    api.finished(make("flow-runs", **wind, direction_deg=270, roughness_m=0.03))
    api.finished(make("flow-series", **wind, towers=first("resource-maps")["towers"]))


def in_safe_order(pages):
    """Saving comes late, since it sets the workers going, and deleting last, from the leaves up."""
    deleting = [page for page in pages if "/delete/" in page][::-1]
    forms = [page for page in pages if re.search("/(new|edit)/|^/deleted/$", page)]
    return [page for page in pages if page not in deleting + forms] + forms + deleting


def unvisited(visitor, pages):
    """The routes of pages to which the walk found no link. One that takes only POST is a control."""
    paths, missed = {kind_of(page).partition("?")[0] for page in pages}, []
    for route in (route for route in routes() if not route.is_api and not NO_PAGE_OF_THE_WALK.search(route.template)):
        if not any(re.fullmatch("/" + re.sub(r"{\w+}", "[^/]+", route.template), path) for path in paths):
            anywhere = re.sub(r"{\w+}", "00000000-0000-0000-0000-000000000000", route.template)
            missed += [route.template] if visitor.get(anywhere).status_code != 405 else []
    return missed


def test_every_control_of_every_kind_of_page_has_an_effect_and_logs_no_error(demo, chromium):
    account = demo.account(workspace="Demo")
    add_what_the_demo_lacks(demo.api_of(account))
    demo.account("viewer", "Demo")
    (visitor := demo.visitor()).submit("/sign-in/", username=account.name, password=account.password)
    pages, dead_links = pages_from(visitor, "/sites/", "/search/?q=ridge", "/comparison/")
    assert (dead_links, unvisited(visitor, pages)) == ([], [])
    with chromium.new_context(base_url=demo.address, viewport={"width": 1000, "height": 700}) as context:
        context.set_default_timeout(DEADLINE_S * 1000)
        problems, page = browsing.watch(context), context.new_page()
        browsing.sign_in(page, demo, account)
        presser = Presser(page, last="Sign out")
        for address in in_safe_order(pages):
            # An earlier press may have restored or deleted its row.
            if "/delete/" not in address or visitor.get(address).ok:
                presser.press_all(address)
        presser.last = None
        presser.press_all("/account/")
        assert "/sign-in/" in page.url
    assert presser.faults + [problem for problem in problems if not REFUSAL.match(problem)] == []


def test_a_button_that_does_nothing_is_found(signed_in):
    dead = "<button type=button>Idle</button><form method=post action=/x/><button type=button>Unsent</button></form>"
    signed_in.add_init_script(f"onload = () => document.querySelector('main').innerHTML = '{dead}'")
    presser = Presser(signed_in, last="Sign out", patience_s=1)
    presser.press_all("/to-do/")
    assert [fault.split()[2] for fault in presser.faults if "summary" not in fault] == ["Idle", "Unsent"]
