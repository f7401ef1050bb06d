"""The data folder and its secret key. Only a command that sets up an installation makes them."""

import os
import secrets
import sqlite3
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

from django.core.management import CommandError
from platformdirs import user_data_dir

KEY_FILE = "secret-key"
ADVICE = "Give this command the server's WINDSITE_DATA_DIR and DATABASE_URL."


def location() -> Path:
    named = os.environ.get("WINDSITE_DATA_DIR")
    return Path(named or user_data_dir("windsite", appauthor=False)).expanduser().resolve()


def make() -> None:
    """Call it before the settings are read. Processes that start together all get the same key."""
    location().mkdir(mode=0o700, parents=True, exist_ok=True)
    if os.environ.get("WINDSITE_SECRET_KEY") or (path := location() / KEY_FILE).exists():
        return
    handle, draft = tempfile.mkstemp(dir=path.parent)
    with os.fdopen(handle, "w") as file:
        file.write(secrets.token_urlsafe(50))
        file.flush()
        os.fsync(handle)
    try:
        with suppress(FileExistsError):
            os.link(draft, path)
        Path(draft).unlink()
    except OSError:
        # Some shared and removable drives have no hard links.
        Path(draft).replace(path)


def secret_key() -> str:
    """Where there is no installation, one that lasts as long as the process."""
    path = location() / KEY_FILE
    return path.read_text().strip() if path.exists() else secrets.token_urlsafe(50)


class Database(sqlite3.Connection):
    """SQLite makes whatever file it is asked to open. A command that should not is refused, once it needs one."""

    may_be_made = True

    def __init__(self, database: str | Path, **options: Any) -> None:
        if not (self.may_be_made or Path(database).exists()):
            raise CommandError(f"There is no Windsite database at {database}. {ADVICE}")
        super().__init__(database, **options)
