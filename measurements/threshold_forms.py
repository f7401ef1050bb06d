from django.http import QueryDict

from measurements.filter_forms import OptionsForm
from measurements.models import Tower
from measurements.quality.thresholds import THRESHOLDS
from windsite.edits.merging import MergingForm


class ThresholdsForm(MergingForm, OptionsForm):
    def __init__(self, tower: Tower, data: QueryDict | None) -> None:
        own = {name: str(value).lower() for name, value in tower.thresholds.items()}
        OptionsForm.__init__(self, THRESHOLDS, None, own if data is None else {name: str(data[name]) for name in data})
        self.initial = own
