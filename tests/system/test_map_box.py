from playwright.sync_api import expect


def test_the_maps_box_finds_a_name_as_the_search_does(signed_in, api):
    api.create("sites/", name="Côte d’Été", latitude=46, longitude=2)
    signed_in.goto("/map/")
    expect(signed_in.locator("#map")).to_have_attribute("aria-busy", "false")
    signed_in.locator("#at").fill("cote d'ete")
    signed_in.locator("#at").press("Enter")
    expect(signed_in.locator(".leaflet-popup h3")).to_have_text("Côte d’Été")


def test_a_move_that_is_saved_untouched_moves_nothing(signed_in, api):
    site = api.create("sites/", name="Gap", latitude="42°07'13\"N", longitude=-106.1234567)
    signed_in.goto("/map/")
    expect(signed_in.locator("#map")).to_have_attribute("aria-busy", "false")
    signed_in.locator("#at").fill("Gap")
    signed_in.locator("#at").press("Enter")
    signed_in.get_by_role("button", name="Move").click()
    signed_in.get_by_role("button", name="Save").click()
    expect(signed_in.locator("#said")).to_have_text("Saved Gap.")
    now = api.read(site["url"])
    assert (now["latitude"], now["longitude"]) == (site["latitude"], site["longitude"])
