"""From an empty installation to a decision, by a planner and a consultant, each in a browser of their own."""

import pytest
from playwright.sync_api import expect

from tests.system import browsing
from tests.system.accounts import PASSWORD
from tests.system.masts import mast_file
from tests.system.processes import DEADLINE_S

FILE = {"name": "north.csv", "mimeType": "text/csv", "buffer": mast_file()}


class Mouse:
    options = {}

    def __init__(self, page):
        self.page = page

    def press(self, control):
        control.click()

    def type(self, field, text):
        self.press(field)
        self.page.keyboard.press("ControlOrMeta+a")
        self.page.keyboard.insert_text(text)

    def follow(self, name, role="link"):
        with self.page.expect_navigation():
            self.press(self.page.get_by_role(role, name=name, exact=True).first)

    def send(self, button, **fields):
        for name, text in fields.items():
            self.type(self.page.locator(f"main [name={name}]"), text)
        self.follow(button, "button")


class Phone(Mouse):
    options = {"viewport": {"width": 320, "height": 640}, "has_touch": True, "is_mobile": True}

    def press(self, control):
        control.scroll_into_view_if_needed()
        box = control.bounding_box()
        assert 0 <= box["x"] <= box["x"] + box["width"] <= 320, f"{control} is off the screen"
        control.tap()


class Keyboard(Mouse):
    def reach(self, control):
        expect(control).to_be_visible()
        handle = control.element_handle()
        for _ in range(200):
            if handle.evaluate("control => control === document.activeElement"):
                return
            self.page.keyboard.press("Tab")
        pytest.fail(f"Tab does not reach {control}.")

    def press(self, control):
        if control.get_attribute("type") == "radio":
            self.reach(self.page.locator("[type=radio]").first)
            while not control.evaluate("control => control === document.activeElement"):
                self.page.keyboard.press("ArrowDown")
        self.reach(control)
        self.page.keyboard.press("Enter" if control.evaluate("control => control.matches('a')") else "Space")

    def type(self, field, text):
        self.reach(field)
        self.page.keyboard.insert_text(text)


@pytest.mark.parametrize("hand", [Mouse, Keyboard, Phone])
def test_a_planner_and_a_consultant_reach_a_decision(hand, chromium, new_server):
    server, problems = new_server().start(), []
    expect.set_options(timeout=DEADLINE_S * 1000)

    def browser(link, button, **fields):
        context = chromium.new_context(**hand.options)
        context.set_default_timeout(DEADLINE_S * 1000)
        problems.append(browsing.watch(context))
        person = hand(context.new_page())
        person.page.goto(link)
        person.send(button, password1=PASSWORD, password2=PASSWORD, **fields)
        return person

    def invited(role):
        owner.page.locator("[name=role]").select_option(role)
        shown = owner.page.locator(".secret").all_inner_texts()
        owner.press(owner.page.get_by_role("button", name="Make a link"))
        expect(owner.page.locator(".secret")).not_to_have_text(shown)
        return browser(owner.page.locator(".secret").inner_text(), "Create the account", username=role)

    owner = browser(server.setup_link, "Create the account", username="owner")
    owner.press(owner.page.locator(".menu summary"))
    owner.follow("Members")
    planner, consultant = invited("planner"), invited("consultant")

    planner.follow("New site")
    planner.send("Save", name="Crow Ridge", latitude="53.2", longitude="-8.1")
    site = planner.page.url
    planner.follow("New tower")
    planner.send("Save", name="North mast", utc_offset_hours="0")

    consultant.page.reload()
    consultant.follow("North mast")
    with consultant.page.expect_file_chooser() as choosing:
        consultant.press(consultant.page.locator("#files"))
    choosing.value.set_files(FILE)
    browsing.expect_rose(consultant.page)
    expect(consultant.page.locator("#duration .scatterlayer path").first).to_be_attached()

    for person in (planner, owner):
        person.page.goto(site)
        browsing.expect_rose(person.page)
    stage = planner.page.locator(".stage[open]")
    theirs = owner.page.locator(".stage[open] li:has([role=checkbox])").first
    owner.press(theirs.locator("summary"))
    owner.type(theirs.locator("textarea"), "Agreed with the county.")
    owner.press(theirs.get_by_role("button", name="Save"))
    expect(theirs.get_by_role("paragraph").filter(has_text="Agreed")).to_be_visible()
    for box in stage.get_by_role("checkbox").all():
        planner.press(box)
        expect(box).to_be_checked()
    expect(stage.first).to_contain_text("Agreed with the county.")

    for person in (planner, owner):
        person.follow("Decisions")
        person.press(person.page.get_by_label("Advance to"))
        person.type(person.page.get_by_label("Reason"), "A windy ridge.")
    planner.follow("Record the decision", "button")
    owner.press(owner.page.get_by_role("button", name="Record the decision"))
    expect(owner.page.get_by_text("by planner: “A windy ridge.”")).to_be_visible()
    expect(owner.page.locator(".decision")).to_have_count(1)
    for person in (owner, planner, consultant):
        person.page.context.close()
    assert problems == [[], [], []]
