import pytest

from measurements.models import Instrument, Tower


def test_a_tower_is_made_changed_and_deleted(consultant):
    made = consultant.api.post("/api/v1/towers/", {"name": "Ridge", "latitude": 42, "longitude": -106}).json()
    assert (made["kind"], made["elevation_m"], made["utc_offset_hours"]) == ("mast", None, None)
    consultant.api.patch(made["url"], {"elevation_m": 2100})
    assert consultant.api.get(made["url"]).json()["elevation_m"] == 2100
    assert (consultant.api.delete(made["url"]).status_code, Tower.objects.count()) == (204, 0)


@pytest.mark.parametrize(
    ("name", "value"),
    [("elevation_m", "NaN"), ("elevation_m", 9001), ("utc_offset_hours", -13), ("utc_offset_hours", True), ("kind", 1)],
)
def test_a_bad_field_of_a_tower_is_named(consultant, tower, name, value):
    response = consultant.api.patch(f"/api/v1/towers/{tower.pk}/", {name: value})
    assert (response.status_code, list(response.json())) == (400, [name])


def test_channels_are_listed_once_there_is_data(viewer, tower, upload, mast_csv):
    path = f"/api/v1/towers/{tower.pk}/channels/"
    assert viewer.api.get(path).json() == {"channels": []}
    upload(tower, mast_csv())
    listed = {channel["key"]: channel["columns"] for channel in viewer.api.get(path).json()["channels"]}
    assert listed == {"speed_80m": ["Speed 80m (m/s)"], "direction_78m": ["Direction 78m (deg)"]}


def test_an_instrument_made_beforehand_takes_its_column(consultant, tower, upload, mast_csv):
    made = consultant.api.post("/api/v1/instruments/", {"tower": tower.pk, "name": "Top cup", "height_m": 80}).json()
    upload(tower, mast_csv())
    cup = tower.instruments.get(quantity="speed")
    assert (str(cup.pk), cup.name, cup.in_use()) == (made["id"], "Top cup", True)


def test_an_instrument_with_data_keeps_its_tower_and_quantity_and_stays(consultant, tower, upload, mast_csv):
    upload(tower, mast_csv())
    other = Tower.objects.create(workspace=tower.workspace, name="Other", latitude=0, longitude=0)
    path = f"/api/v1/instruments/{tower.instruments.get(quantity='speed').pk}/"
    for name, value in (("tower", other.pk), ("quantity", "direction")):
        response = consultant.api.patch(path, {name: value})
        assert (response.status_code, list(response.json())) == (400, [name])
    assert consultant.api.delete(path).status_code == 400


def test_two_instruments_at_one_place_get_keys_of_their_own_and_can_be_deleted(consultant, tower):
    made = [consultant.api.post("/api/v1/instruments/", {"tower": tower.pk, "height_m": 40}).json() for _ in range(2)]
    assert [instrument["key"] for instrument in made] == ["speed_40m", "speed_40m_2"]
    assert consultant.api.delete(made[0]["url"]).status_code == 204


def test_paging_through_instruments_with_one_key_gives_each_once(workspace, viewer):
    towers = Tower.objects.bulk_create(
        Tower(workspace=workspace, name="Mast", latitude=0, longitude=0) for _ in range(60)
    )
    made = Instrument.objects.bulk_create(Instrument(tower=tower, key="speed_80m") for tower in towers)
    pages = (viewer.api.get("/api/v1/instruments/", {"page": page, "page_size": 5}).json() for page in range(1, 13))
    assert [row["id"] for page in pages for row in page["results"]] == sorted(str(each.pk) for each in made)
