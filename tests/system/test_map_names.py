from playwright.sync_api import expect


def test_the_maps_box_finds_a_name_as_the_search_does(signed_in, api):
    api.create("sites/", name="Côte d’Été", latitude=46, longitude=2)
    signed_in.goto("/map/")
    expect(signed_in.locator("#map")).to_have_attribute("aria-busy", "false")
    signed_in.locator("#at").fill("cote d'ete")
    signed_in.locator("#at").press("Enter")
    expect(signed_in.locator(".leaflet-popup h3")).to_have_text("Côte d’Été")
