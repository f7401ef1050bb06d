from typing import Any

from django import forms

from windsite.checklists.models import OwnItem, Tick
from windsite.checklists.states import ItemState
from windsite.date_fields import DateField
from windsite.edits.merging import MergedField, MergingForm, clash
from windsite.pages import ScopedForm


class TickForm(MergingForm, forms.Form):
    state = forms.ChoiceField(choices=Tick._meta.get_field("state").choices or (), required=False)
    note = forms.CharField(max_length=2000, required=False)
    owner = forms.CharField(required=False)
    due = DateField(required=False)

    def __init__(self, item: ItemState, data: Any = None) -> None:
        stored = {"note": item["note"], "owner": item["owner"], "due": item["due"]}
        super().__init__(data, initial=stored if item["automatic"] else {**stored, "state": item["state"]})

    @property
    def state_held_back(self) -> str:
        """The state that was pressed in a save that clashed, for the next save to send again."""
        return str(self.data.get("state", "")) if any(self.has_error(name, "clash") for name in self.fields) else ""

    def clash_message(self, field: MergedField) -> str:
        return clash(field.stored_in_words, {"due": "the date"}.get(field.name, f"the {field.name}"))

    def said(self) -> dict[str, object]:
        """Only what was sent. The button that saves the details sends no state."""
        sent = {name: value for name, value in self.cleaned_data.items() if name in self.data}
        return {name: value for name, value in sent.items() if value or name != "state"}


class OwnItemForm(ScopedForm):
    class Meta:
        model = OwnItem
        fields = ["stage", "title", "help"]


class EditOwnItemForm(OwnItemForm):
    class Meta(OwnItemForm.Meta):
        fields = ["title", "help"]
