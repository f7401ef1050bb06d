"""Forms for the options of the analyses. The options check their own values."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from django import forms

from measurements.analysis.options import Option, parse_time
from measurements.analysis.record import Record
from windsite.date_fields import DateTimeInput

FIRST = ("channel", "direction", "start", "end", "months")
EXAMPLES = {"months": "12,1,2", "hours": "6-18"}


class SelectSeveral(forms.SelectMultiple):
    """Its value is one text with commas, as every option's is."""

    def format_value(self, value: Any) -> list[str]:
        return [part for part in (value or "").split(",") if part] or [""]


class OptionsForm(forms.Form):
    """`carried` holds the page's other options, which the form sends along unchanged.

    `towers` are those that an option may name: their names by their ids.
    """

    def __init__(
        self,
        options: Iterable[Option],
        record: Record | None,
        given: dict[str, str],
        name: str = "id",
        towers: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(given, label_suffix="", auto_id=f"{name}_%s")
        self.options = {option.name: option for option in options}
        self.towers = towers or {}
        self.fields = {key: self._field(option, record) for key, option in self.options.items()}
        self.carried = {key: text for key, text in given.items() if key not in self.options}

    def clean(self) -> dict[str, Any]:
        for name, text in list(self.cleaned_data.items()):
            try:
                if text:
                    self.options[name].parse(text)
            except ValueError as error:
                self.add_error(name, str(error))
        return self.cleaned_data

    @property
    def in_use(self) -> bool:
        return any(field.data for field in self)

    @property
    def first(self) -> list[forms.BoundField]:
        return [self[name] for name in FIRST]

    @property
    def others(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in FIRST]

    def _field(self, option: Option, record: Record | None) -> forms.Field:
        widget = self._widget(option, record)
        return forms.CharField(label=option.label, required=False, widget=widget, help_text=option.help)

    def _widget(self, option: Option, record: Record | None) -> forms.Widget:
        attrs = {"title": option.help}
        if option.parse is parse_time:
            return DateTimeInput(attrs)
        if option.towers:
            select = SelectSeveral if option.towers > 1 else forms.Select
            return select(attrs, [("", option.blank.capitalize()), *self.towers.items()])
        choices = _choices(option, record)
        if choices and (given := self.data.get(option.name)) and given not in dict(choices):
            choices.append((given, given))
        default = (option.blank or "automatic") if option.default is None else option.default
        example = f"e.g. {EXAMPLES[option.name]}" if option.name in EXAMPLES else default
        return forms.Select(attrs, choices) if choices else forms.TextInput({**attrs, "placeholder": example})


def _choices(option: Option, record: Record | None) -> list[tuple[str, str]]:
    if option.quantity and record:
        channels = sorted(record.means(option.quantity), key=lambda c: (-(c.height_m or 0), c.key))
        return [("", option.blank.capitalize() or "Automatic"), *((channel.key, channel.label) for channel in channels)]
    if option.name == "cleaned":
        return [("", "Cleaned"), ("false", "Raw")]
    if option.type is bool:
        return [("", "Yes"), ("false", "No")] if option.default else [("", "No"), ("true", "Yes")]
    return [(choice if choice != option.default else "", _label(choice)) for choice in option.choices]


def _label(choice: str) -> str:
    """`swinging-plate` reads "Swinging plate". Capitals, and dashes between figures, stay."""
    words = re.sub(r"_|(?<![0-9])-|-(?![0-9])", " ", choice)
    return words[:1].upper() + words[1:]
