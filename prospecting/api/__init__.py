from rest_framework.routers import SimpleRouter

from prospecting.api import (
    calculators,
    economics,
    energy,
    layouts,
    map,
    ranking,
    references,
    reports,
    resources,
    terrains,
    turbines,
)
from prospecting.api.decisions import Decisions
from prospecting.api.observations import Observations
from prospecting.api.sites import Areas, FormerLands, Regions, Sites
from prospecting.api.summaries import SiteSummaries

router = SimpleRouter()
router.register("regions", Regions)
router.register("areas", Areas)
router.register("former-lands", FormerLands)
router.register("sites", Sites)
router.register("site-summaries", SiteSummaries, basename="site-summaries")
router.register("observations", Observations)
router.register("decisions", Decisions)
urlpatterns = [
    *router.urls,
    *(
        route
        for module in (
            calculators,
            map,
            ranking,
            references,
            turbines,
            energy,
            economics,
            terrains,
            resources,
            layouts,
            reports,
        )
        for route in module.urlpatterns
    ),
]
