"""Rows that would read the same are numbered, so that a list or a choice can tell them apart."""

from collections.abc import Collection
from itertools import count
from typing import Any, ClassVar

from django.db import models, transaction


class Numbered(models.Model):
    """Its name stays as it was given. Its number stays while that name does, whatever becomes of its namesakes."""

    # The key that it shares with the rows from which it must differ, and the fields that its name is made of.
    AMONG: ClassVar[str]
    NAMED_BY: ClassVar[tuple[str, ...]] = ("name",)

    number = models.PositiveIntegerField(default=1, editable=False, help_text="Among those of the same name.")

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self._label(self.number)

    @transaction.atomic
    def save(self, *args: Any, **kwargs: Any) -> None:
        self.number = self._free_number()
        if written := kwargs.get("update_fields"):
            kwargs["update_fields"] = {*written, "number"}
        super().save(*args, **kwargs)

    @property
    def plain_name(self) -> str:
        return str(self.name)  # type: ignore[attr-defined]

    @property
    def reserved_names(self) -> Collection[str]:
        return ()

    def restored(self, alone: bool) -> None:
        """Another may have taken its number meanwhile."""
        self.number = self._free_number()
        type(self)._default_manager.filter(pk=self.pk).update(number=self.number)
        if later := getattr(super(), "restored", None):
            later(alone)

    def _label(self, number: int) -> str:
        return self.plain_name if number == 1 else f"{self.plain_name} ({number})"

    def _free_number(self) -> int:
        parent = getattr(self, self.AMONG)
        rows = list(type(self)._default_manager.filter(**{self.AMONG: parent}).only("number", *self.NAMED_BY))
        for row in rows:
            setattr(row, self.AMONG, parent)
        taken = {str(row).casefold() for row in rows if row != self} | {n.casefold() for n in self.reserved_names}
        held = [row.number for row in rows if row == self and row.plain_name == self.plain_name]
        return next(n for numbers in (held, count(1)) for n in numbers if self._label(n).casefold() not in taken)
