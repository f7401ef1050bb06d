from playwright.sync_api import expect

from tests.system import browsing


def test_a_date_is_picked_or_typed_and_never_guessed(signed_in, api):
    page, tower = signed_in, api.new_tower(utc_offset_hours=-6)
    page.goto(f"/towers/{tower['id']}/flags/new/")
    browsing.save_form(page, start="01/03/2016", end="10 Mar 2016, 07:00")
    expect(page.locator(".errorlist")).to_contain_text("1 Mar 2016 or 3 Jan 2016")

    first, second = page.get_by_label("Choose from a calendar").all()
    second.click()
    expect(second).to_have_value("2016-03-10T07:00")
    page.keyboard.press("Escape")
    first.fill("2016-03-01T06:30")
    expect(page.locator("[name=start]")).to_have_value("1 Mar 2016, 06:30")
    browsing.save_form(page)
    expect(page.get_by_role("cell", name="1 Mar 2016, 06:30")).to_be_visible()
    (flag,) = api.read("flags/", tower=tower["id"])["results"]
    assert (flag["start"], flag["end"]) == ("2016-03-01T12:30:00Z", "2016-03-10T13:00:00Z")
