from typing import Any

from measurements.models.history import Dated
from windsite.pages import ScopedForm


class DatedForm(ScopedForm):
    """Of a flag or a correction. A period that is typed into it is in the tower's local time."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.instance.entered_in = Dated.EnteredIn.LOCAL
