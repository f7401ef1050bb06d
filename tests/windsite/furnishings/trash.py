from measurements.models import Tower
from prospecting.models import FormerLand, Region, Site
from windsite.accounts.subjects import on
from windsite.checklists.models import Tick
from windsite.trash.models import Deleted

SEGMENTS = {"deleted": Deleted, "former-lands": FormerLand}
PLANNING_PREFIXES = ("former-lands/",)


def furnish(rows, mark):
    place = {"workspace": rows[Tower].workspace, "latitude": 42, "longitude": -106}
    Site.objects.create(name=f"<i>{mark}-site-deleted", **place).delete()
    Tower.objects.create(name=f"<i>{mark}-tower-deleted", **place).delete()
    region = Region.objects.create(name=f"<i>{mark}-region-deleted", workspace=place["workspace"])
    site = Site.objects.create(name=f"<i>{mark}-site-left", region=region, **place | {"latitude": 43})
    for key in ("room", "obstacles"):
        Tick.objects.create(**on(region), item=key, note=f"<i>{mark}-region-tick")
    region.delete()
    site.delete()
    tower = Deleted.objects.get(workspace=place["workspace"], model="measurements.tower")
    return [tower, FormerLand.objects.get(workspace=place["workspace"])]


def body(rows, template):
    return {}
