"""A module for each format that adds something to the general reader. All that are here are tried.

Each has `recognises(source) -> bool` and `read(source, answers) -> Sheet | Reading`.
"""

import pkgutil
from functools import cache
from importlib import import_module
from typing import Protocol

from measurements.readers.reading import Answers, Reading
from measurements.readers.sheet import Sheet
from measurements.readers.source import Source

# These know a file by its shape or its words, which a stricter format's file may share. They are tried last.
LOOSE = ("binned", "diary", "wind_run")


class Format(Protocol):
    def recognises(self, source: Source) -> bool: ...
    def read(self, source: Source, answers: Answers) -> Sheet | Reading: ...


@cache
def known() -> list[Format]:
    """A module whose name starts with an underscore holds what several share."""
    names = sorted(module.name for module in pkgutil.iter_modules(__path__) if not module.name.startswith("_"))
    names.sort(key=lambda name: name in LOOSE)
    return [import_module(f"{__name__}.{name}") for name in names]  # type: ignore[misc, unused-ignore]
