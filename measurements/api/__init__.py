from rest_framework.routers import SimpleRouter

from measurements.api import adjustments, analyses, entries, exports, fetches, reports, series
from measurements.api.corrections import Corrections, Visits
from measurements.api.flags import Changes, CleaningLogs, Flags
from measurements.api.towers import Instruments, Towers
from measurements.api.uploads import Uploads

router = SimpleRouter()
router.register("towers", Towers)
router.register("instruments", Instruments)
router.register("corrections", Corrections)
router.register("visits", Visits)
router.register("uploads", Uploads)
router.register("flags", Flags)
router.register("cleaning-logs", CleaningLogs)
router.register("changes", Changes)
urlpatterns = [*router.urls, *analyses.urlpatterns, *series.urlpatterns, *adjustments.urlpatterns, *fetches.urlpatterns]
urlpatterns += [*entries.urlpatterns, *exports.urlpatterns, *reports.urlpatterns]
