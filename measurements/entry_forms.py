"""Forms for the records that are kept by hand, and the rows of the files that they make."""

import re
from datetime import date, datetime, time, timedelta
from itertools import chain
from typing import Any

from django import forms

from measurements.analysis.beaufort import FORCES
from measurements.analysis.directions import COMPASS
from measurements.store.entries import diary_rows, wind_run_rows
from windsite.date_fields import DateTimeField, DateTimeInput
from windsite.dates import parse_time
from windsite.edits.merging import MergedField, MergingForm, Seen, clash
from windsite.fields import finite

DIARY_HOURS = range(5, 23)
STAMP = "%Y-%m-%d %H:%M"
Rows = list[list[str]]


class DiaryForm(MergingForm, forms.Form):
    """One week, with a force and a direction for each hour that was observed."""

    def __init__(self, data: Any, monday: date, saved: Rows) -> None:
        super().__init__(data)
        self.days = [monday + timedelta(days) for days in range(7)]
        known = {row[0]: row for row in saved if len(row) == 3}
        for when in self._times():
            _, force, direction = known.get(f"{when:{STAMP}}", ["", "", ""])
            self._add("force", when, force, [str(force) for force in range(len(FORCES))])
            self._add("from", when, direction, list(COMPASS[::2]))

    def clean(self) -> dict[str, Any]:
        for when in self._times():
            force, direction = (self.cleaned_data.get(_name(part, when)) for part in ("force", "from"))
            if direction and not force:
                self.add_error(_name("force", when), f"{when:%A, %H:%M} has a direction but no force.")
        if not self.errors and len(self.rows()) == 1:
            raise forms.ValidationError("Enter at least one force. To remove a week, withdraw its file.")
        return self.cleaned_data

    def clash_message(self, field: MergedField) -> str:
        return clash(field.stored_in_words, f"“{field.field.widget.attrs['aria-label']}”")

    def grid(self) -> list[tuple[date, list[tuple[int, forms.BoundField, forms.BoundField]]]]:
        def cell(when: datetime) -> tuple[int, forms.BoundField, forms.BoundField]:
            return when.hour, self[_name("force", when)], self[_name("from", when)]

        return [(day, [cell(datetime.combine(day, time(hour))) for hour in DIARY_HOURS]) for day in self.days]

    def rows(self) -> Rows:
        said = self.cleaned_data
        rows = [[f"{when:{STAMP}}", said[_name("force", when)], said[_name("from", when)]] for when in self._times()]
        return diary_rows(row for row in rows if row[1])

    def _times(self) -> list[datetime]:
        return [datetime.combine(day, time(hour)) for day in self.days for hour in DIARY_HOURS]

    def _add(self, part: str, when: datetime, initial: str, values: list[str]) -> None:
        widget = forms.Select({"aria-label": f"{when:%A %H:%M}, {part}"})
        choices = [("", ""), *((value, value) for value in values)]
        self.fields[_name(part, when)] = forms.ChoiceField(
            choices=choices, required=False, initial=initial, widget=widget
        )


def _name(part: str, when: datetime) -> str:
    return f"{part}-{when.weekday()}-{when.hour}"


class WindRunForm(MergingForm, forms.Form):
    """The latest readings and room for new ones. Earlier readings are kept as they are.

    Readings are merged by their times, since another's new ones push the rest up the table.
    """

    SHOWN, BLANK = 20, 6
    unit = forms.ChoiceField(label="The counter counts", choices=[("km", "kilometres"), ("miles", "miles")])
    rollover = forms.IntegerField(
        label="It goes back to zero at",
        min_value=10,
        max_value=10**8,
        initial=100_000,
        help_text="1000 if it shows 999.9 at most.",
    )
    height_m = forms.FloatField(label="Height (m)", min_value=0.1, max_value=500, validators=[finite], initial=10)

    def __init__(self, data: Any, saved: Rows) -> None:
        stated = re.search(r"at: ([0-9]+) .* height: (.*) m Time Counter \((.*)\)", " ".join(chain(*saved[:3])))
        super().__init__(
            data, initial=dict(zip(("rollover", "height_m", "unit"), stated.groups(), strict=True)) if stated else {}
        )
        self.settings = [self[name] for name in self.fields]
        readings = [row for row in saved[3:] if len(row) == 2]
        self.earlier, shown = readings[: -self.SHOWN], readings[-self.SHOWN :]
        self.stored = {row[0]: row[1] for row in readings}
        self.readings_seen = Seen.sent_in(self.data) or Seen.of({row[0]: row[1] for row in shown})
        self.count = max(len(shown) + self.BLANK, sum(f"time-{i}" in self.data for i in range(self.SHOWN + self.BLANK)))
        for i, (when, counter) in enumerate([*shown, *[["", ""]] * (self.count - len(shown))]):
            clock = DateTimeInput({"aria-label": f"Time of reading {i + 1}"})
            dial = forms.NumberInput({"step": "any", "aria-label": f"Counter at reading {i + 1}"})
            self.fields[f"time-{i}"] = DateTimeField(required=False, initial=when and parse_time(when), widget=clock)
            self.fields[f"counter-{i}"] = forms.FloatField(required=False, initial=counter, min_value=0, widget=dial)
            for name in (f"time-{i}", f"counter-{i}"):
                self.fields[name].bound_field_class = forms.BoundField

    def clean(self) -> dict[str, Any]:
        said, seen = self.cleaned_data, {row[0] for row in self.earlier} - self.readings_seen.digests.keys()
        for i in range(self.count):
            when, counter = said.get(f"time-{i}"), said.get(f"counter-{i}")
            if (when is None) != (counter is None) and not self.errors:
                self.add_error(f"time-{i}", "Give both the time and the counter.")
            elif when and (when.utcoffset() or when.second or when.microsecond):
                self.add_error(f"time-{i}", "Give the local time to the minute, with no offset.")
            elif when and (not 1900 <= when.year <= 2200 or f"{when:{STAMP}}" in seen):
                self.add_error(f"time-{i}", "Give a time from 1900 to 2200 that no other reading has.")
            elif when and counter is not None and counter >= said.get("rollover", counter + 1):
                self.add_error(f"counter-{i}", "The counter goes back to zero before this.")
            seen.update([f"{when:{STAMP}}"] if when else [])
        if self.errors:
            return said
        merged, clashing = self.readings_seen.merge(self._typed(), self.stored)
        for when in clashing:
            self.add_error(None, clash(self.stored.get(when, ""), f"the reading of {when}"))
        self.readings_seen = self.readings_seen.having_seen({when: self.stored.get(when) for when in clashing})
        self.readings = sorted(map(list, merged.items()))
        if len(merged) < 2:
            raise forms.ValidationError("A speed takes two readings. Enter another.")
        return said

    def pairs(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        return [(self[f"time-{i}"], self[f"counter-{i}"]) for i in range(self.count)]

    def rows(self) -> Rows:
        said = self.cleaned_data
        return wind_run_rows(self.readings, said["unit"], said["rollover"], said["height_m"])

    def _typed(self) -> dict[str, str]:
        typed = [(self.cleaned_data[f"time-{i}"], self.cleaned_data[f"counter-{i}"]) for i in range(self.count)]
        return {f"{when:{STAMP}}": f"{counter:.12g}" for when, counter in typed if when}
