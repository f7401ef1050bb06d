"""Three-way merging of a form with what others saved while it was open.

A form carries a digest of each value that it was shown with. A value that comes back with that digest was left alone,
and gives way to the stored one. One that both sides changed, to different ends, is a clash.
"""

import hashlib
import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any, Self

from django import forms
from django.core.exceptions import ValidationError
from django.forms.fields import BaseTemporalField
from django.forms.widgets import ChoiceWidget
from django.utils import timezone
from django.utils.html import format_html
from django.utils.text import Truncator

LONGEST_QUOTE = 10_000


@dataclass(frozen=True)
class Seen:
    """The digests of the values that a person was shown. An empty value has none."""

    digests: Mapping[str, str]

    @classmethod
    def of(cls, values: Mapping[str, Any]) -> Self:
        return cls({key: digest for key, value in values.items() if (digest := _digest(value))})

    @classmethod
    def sent_in(cls, data: Mapping[str, Any], name: str = "seen") -> Self | None:
        with suppress(ValueError, RecursionError):
            if isinstance(digests := json.loads(data.get(name) or ""), dict):
                return cls(digests)
        return None

    def as_input(self, name: str = "seen") -> str:
        return format_html('<input type="hidden" name="{}" value="{}">', name, json.dumps(self.digests))

    def having_seen(self, values: Mapping[str, Any]) -> Self:
        return type(self)({**self.digests, **{key: _digest(value) for key, value in values.items()}})

    def differs(self, key: str, value: Any) -> bool:
        return self.digests.get(key, "") != _digest(value)

    def clashes(self, key: str, mine: Any, theirs: Any) -> bool:
        return self.differs(key, mine) and self.differs(key, theirs) and _digest(mine) != _digest(theirs)

    def merge(self, mine: Mapping[str, Any], theirs: Mapping[str, Any]) -> tuple[dict[str, Any], list[str]]:
        """The values that are not empty, with mine wherever I changed one, and the keys that clash."""
        keys = list({**theirs, **mine})
        merged = {key: (mine if self.differs(key, mine.get(key)) else theirs).get(key) for key in keys}
        clashing = [key for key in keys if self.clashes(key, mine.get(key), theirs.get(key))]
        return {key: value for key, value in merged.items() if _digest(value)}, clashing


class Clash(ValidationError):
    """For a form that is not drawn again. `seen` is what it is to send next time, now that the clash has been shown."""

    def __init__(self, messages: list[str], seen: Seen) -> None:
        super().__init__(messages)
        self.seen = seen


def clash(theirs: str, what: str = "this") -> str:
    done = f"changed {what} to “{Truncator(theirs).chars(LONGEST_QUOTE)}”" if theirs else f"emptied {what}"
    return f"Someone else {done} meanwhile. Your entry is still here: save again to put it in the place of theirs."


def _digest(value: Any) -> str:
    """A browser sends line ends in its own way."""
    value = "\n".join(value.strip().splitlines()) if isinstance(value, str) else value
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:16] if value else ""


class MergedField(forms.BoundField):
    form: "MergingForm"

    @property
    def data(self) -> Any:
        mine = super().data
        if not (seen := self.form.seen) or self._takes_files:
            return mine
        if self._takes_several:
            chosen = seen.merge(self._parts(mine), self._parts(self.stored))[0]
            return [key.removeprefix(f"{self.name}:") for key in chosen]
        return mine if self._sent and seen.differs(self.name, self._comparable(mine)) else self.stored

    @cached_property
    def stored(self) -> Any:
        """The initial value, as a browser would send it."""
        value, widget = self.field.prepare_value(self.initial), self.field.widget
        if isinstance(widget, forms.CheckboxInput):
            return bool(value)
        if self._takes_several:
            return [str(each) for each in value or ()]
        if isinstance(widget, ChoiceWidget):
            return "" if value is None else str(value)
        return widget.format_value(value) or ""

    @property
    def shown(self) -> dict[str, Any]:
        if self._takes_files:
            return {}
        return self._parts(self.stored) if self._takes_several else {self.name: self._comparable(self.stored)}

    @property
    def clashes(self) -> bool:
        """Boxes that are ticked one by one never do."""
        if not (seen := self.form.seen) or self._takes_files or self._takes_several:
            return False
        return seen.clashes(self.name, self._comparable(self.data), self._comparable(self.stored))

    @property
    def stored_in_words(self) -> str:
        labels = {str(key): str(label) for key, label in getattr(self.field.widget, "choices", ())}
        return "yes" if self.stored is True else (self.stored and labels.get(self.stored, self.stored)) or ""

    @property
    def _sent(self) -> bool:
        return not self.field.widget.value_omitted_from_data(self.form.data, self.form.files, self.html_name)

    @property
    def _takes_files(self) -> bool:
        return self.field.widget.needs_multipart_form

    @property
    def _takes_several(self) -> bool:
        return isinstance(self.field.widget, ChoiceWidget) and self.field.widget.allow_multiple_selected

    def _parts(self, chosen: list[str] | None) -> dict[str, bool]:
        return {f"{self.name}:{each}": True for each in chosen or ()}

    def _comparable(self, value: Any) -> Any:
        """A date picker sends a time in its own spelling, and a default of 90 is stored as 90.0."""
        if value and isinstance(self.field, BaseTemporalField | forms.IntegerField):
            with suppress(ValidationError):
                read = self.field.to_python(value)
                # As it is shown, so that a time counts as left alone although its zone has changed meanwhile.
                read = timezone.make_naive(read) if isinstance(read, datetime) else read
                return str(self.field.prepare_value(read) if isinstance(read, float) else read)
        return value


class MergingForm(forms.BaseForm):
    """Its initial values are the stored ones, read in the sender's turn. `_fields.html` writes its `seen_input`."""

    bound_field_class = MergedField
    # False where nothing is stored that another could change.
    merges = True

    @cached_property
    def seen(self) -> Seen | None:
        return Seen.sent_in(self.data, self._seen_name) if self.merges else None

    @property
    def seen_input(self) -> str:
        if not self.merges:
            return ""
        return Seen.of({key: value for field in self._merged for key, value in field.shown.items()}).as_input(
            self._seen_name
        )

    def full_clean(self) -> None:
        super().full_clean()
        for field in self._merged if self.is_bound else ():
            if field.clashes:
                self.add_error(field.name, ValidationError(self.clash_message(field), "clash"))

    def clash_message(self, field: MergedField) -> str:
        return clash(field.stored_in_words)

    @property
    def _merged(self) -> list[MergedField]:
        return [field for field in self if isinstance(field, MergedField)]

    @property
    def _seen_name(self) -> str:
        """Two forms may be sent as one."""
        return f"seen-{type(self).__name__}"
