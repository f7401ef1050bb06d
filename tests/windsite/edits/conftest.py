import pytest

from prospecting.models import Site


@pytest.fixture
def site(workspace):
    return Site.objects.create(workspace=workspace, name="Ridge", latitude=42, longitude=-106, notes="First\nlook")
