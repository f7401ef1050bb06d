"""Rows as 0.1.1 could leave them, which its store does not have."""

import json
from uuid import uuid4

from django.core.management import call_command
from django.utils import timezone

from prospecting.models import Assessment, Layout, Observation, Site
from tests.prospecting.shapes import box, polygon
from tests.stores.kept import STORES
from tests.windsite.routes import STUDY
from windsite.backups.archive import Reader
from windsite.backups.schema import Schema
from windsite.trash.models import Deleted


def test_observations_are_placed_namesakes_numbered_and_lost_layouts_marked(transactional_db):
    with Reader(next(store for store in STORES if store.name == "0.1.1") / "backup.zip") as reader:
        schema = Schema(reader.manifest["migrations"])
    schema.establish()
    old = schema.models()

    def new(label, **fields):
        return old[label if "." in label else f"prospecting.{label}"].objects.create(**fields)

    def observe(notes, latitude, **fields):
        return new("observation", **here | {"latitude": latitude}, **STUDY, notes=notes, **fields)

    workspace = new("accounts.workspace", name="Team")
    here = {"workspace": workspace, "latitude": 42, "longitude": -106}
    new("region", workspace=workspace, name="Plains", boundary=polygon(box(-107, 41, -105, 43)))
    site, other = new("site", name="Gap", **here), new("site", name="Other", **here | {"latitude": 10})
    observe("at its site", 42, site=site)
    observe("near its site", 42.01, site=site)
    observe("typed at the site", 42)
    observe("typed in the region", 42.5)
    orphan, gone = observe("of a deleted site", 42), str(uuid4())
    lost = {"id": str(uuid4()), "site_id": gone, "layout_id": None, "result": {"layout": str(uuid4())}}
    times = dict.fromkeys(("created_at", "updated_at"), str(timezone.now()))
    values = {"id": gone, "workspace_id": str(workspace.pk), "name": "Gone", "latitude": 42, "longitude": -106}
    rows = [("prospecting.site", values | times), ("prospecting.assessment", lost | times | {"status": "done"})]
    snapshot = json.dumps({"rows": rows, "links": [("prospecting.observation", str(orphan.pk), "site_id", gone)]})
    kept = {"subject": gone, "expires_at": timezone.now(), "snapshot": snapshot}
    new("trash.deleted", workspace=workspace, model="prospecting.site", **kept)
    for name in ("A", "A", "A (2)"):
        new("layout", site=site, name=name, hub_height_m=80)
    new("assessment", site=site, result={"layout": str(uuid4())})
    new("assessment", site=other, result={"layout": None})

    call_command("migrate", verbosity=0)
    Deleted.objects.get(guard="prospecting.site").restore()

    assert {row.notes: (str(row.place), row.follows_site) for row in Observation.objects.all()} == {
        "at its site": ("Gap", True),
        "near its site": ("Gap", False),
        "typed at the site": ("Gap", True),
        "typed in the region": ("Plains", False),
        "of a deleted site": ("Gone", True),
    }
    assert list(map(str, Layout.objects.all())) == ["A", "A (3)", "A (2)"]
    marked = {site.name: Assessment.objects.get(site=site).layout_deleted for site in Site.objects.all()}
    assert marked == {"Gap": True, "Gone": True, "Other": False}
