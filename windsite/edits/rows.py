"""Merging a field that is a table."""

from functools import cached_property
from typing import Any

from django import forms

from windsite.edits.merging import MergedField

Rows = list[dict[str, str]]


class MergedRows(MergedField):
    """Cell by cell, with both sides' new rows at the end. Rows have no ids: after a removal it is one value."""

    @property
    def data(self) -> Any:
        if not (cells := self._merged_cells()):
            return super().data
        count, mine = self._count_seen, self._mine
        kept = [{name: cells[0].get(self._key(n, name), "") for name in mine[n]} for n in range(count)]
        return [*kept, *self.stored[count:], *(row for row in mine[count:] if row not in self.stored[count:])]

    @cached_property
    def stored(self) -> Any:
        return super().stored or []

    @property
    def shown(self) -> dict[str, Any]:
        return super().shown | self._cells(self.stored)

    @property
    def clashes(self) -> bool:
        return bool(cells[1]) if (cells := self._merged_cells()) else super().clashes

    @property
    def stored_in_words(self) -> str:
        clashing = (self._merged_cells() or ({}, []))[1]
        rows = [row for n, row in enumerate(self.stored) if any(self._key(n, name) in clashing for name in row)]
        return "; ".join(", ".join(filter(None, row.values())) for row in rows or self.stored)

    @property
    def _mine(self) -> Rows:
        return list(forms.BoundField(self.form, self.field, self.name).data)

    @property
    def _count_seen(self) -> int:
        keys = self.form.seen.digests if self.form.seen else ()
        return len({key.split(":")[1] for key in keys if key.startswith(f"{self.name}:")})

    def _merged_cells(self) -> tuple[dict[str, str], list[str]] | None:
        count = self._count_seen
        if not self.form.seen or min(len(self._mine), len(self.stored)) < count:
            return None
        return self.form.seen.merge(self._cells(self._mine[:count]), self._cells(self.stored[:count]))

    def _cells(self, rows: Rows) -> dict[str, str]:
        return {self._key(n, name): text for n, row in enumerate(rows) for name, text in row.items()}

    def _key(self, number: int, column: str) -> str:
        return f"{self.name}:{number}:{column}"
