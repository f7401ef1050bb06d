import pytest

from windsite.rest.files import download


@pytest.mark.parametrize(
    ("name", "saved"),
    [
        ("Wind at 80 m over ridge.tif.tif", "Wind at 80 m over ridge.tif"),
        ("Wind at 80 m over ridge.TIFF.wrg", "Wind at 80 m over ridge.wrg"),
        ("Wind at 80 m over ridge.asc.gz.tif", "Wind at 80 m over ridge.tif"),
        ("rows.csv.geojson", "rows.geojson"),
        ("St.John 2.5.csv", "St.John 2.5.csv"),
    ],
)
def test_a_download_has_one_suffix(name, saved):
    assert download(b"", "image/tiff", name)["Content-Disposition"] == f'attachment; filename="{saved}"'
