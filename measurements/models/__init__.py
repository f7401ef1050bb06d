from measurements.models.adjustments import LongTermAdjustment
from measurements.models.cleaning_logs import CleaningLog
from measurements.models.corrections import Correction, Visit
from measurements.models.fetches import ReferenceFetch
from measurements.models.flags import Flag
from measurements.models.former_readings import FormerReading
from measurements.models.history import Change
from measurements.models.layouts import Layout
from measurements.models.series import Series, StoredResult
from measurements.models.towers import Instrument, Tower
from measurements.models.uploads import Upload

__all__ = [
    "Change",
    "CleaningLog",
    "Correction",
    "Flag",
    "FormerReading",
    "Instrument",
    "Layout",
    "LongTermAdjustment",
    "ReferenceFetch",
    "Series",
    "StoredResult",
    "Tower",
    "Upload",
    "Visit",
]
