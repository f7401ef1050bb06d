"""Frames in storage. Each file gets a new name, so none is ever changed."""

import io
from typing import TYPE_CHECKING

import polars as pl
from django.core.files.storage import default_storage

from windsite.storage import save_checked

if TYPE_CHECKING:
    from measurements.models import Tower


def folder_of(tower: "Tower") -> str:
    return f"{tower.folder}/frames"


def save(tower: "Tower", frame: pl.DataFrame) -> str:
    buffer = io.BytesIO()
    frame.write_parquet(buffer, compression="lz4", statistics=False)
    return save_checked(folder_of(tower), buffer, ".parquet")


def load(path: str, columns: list[str] | None = None) -> pl.DataFrame:
    with default_storage.open(path) as stored:
        return pl.read_parquet(stored.file or stored, columns=columns)
