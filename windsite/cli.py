"""The `windsite` command."""

import os
import sys
from importlib import import_module
from importlib.util import find_spec

from windsite import __version__, console

# Named, not imported: the file commands start without Django, and the ground floor imports no app.
COMMANDS = {
    "serve": ("windsite.serve:main", "migrate, then serve the pages and the API and run the workers"),
    "worker": ("windsite.jobs.worker:main", "run a worker alone, for a deployment with Redis"),
    "inspect": ("measurements.cli:inspect", "show how a file is read"),
    "analyze": ("measurements.cli:analyze", "run analyses on a file, with no database"),
}
NEED_NO_INSTALLATION = {"inspect", "analyze", "makemigrations"}
# These make the data folder and the database. With a mistyped folder, any other leaves nothing behind.
FOUNDING_COMMANDS = {"serve", "worker", "adduser", "demo", "restore", "migrate"}
NO_DRIVER = (
    "DATABASE_URL names PostgreSQL, whose driver is not installed. Use `pip install 'psycopg[binary]'`. "
    "On Windows on Arm, which has no such wheel, `pip install psycopg` and put PostgreSQL's libpq on the PATH."
)


def usage() -> str:
    summaries = {name: summary for name, (_, summary) in COMMANDS.items()}
    summaries |= {
        "adduser": "make a user, and the workspace if it is new",
        "backup": "write all that is stored to one archive, while the server runs",
        "restore": "load such an archive into an empty installation",
        "verify": "find missing, altered and orphaned files",
    }
    lines = "\n".join(f"  {name:9} {summary}" for name, summary in summaries.items())
    return f"usage: windsite COMMAND [--help]\n\n{lines}\n\nOther commands are Django's: `windsite help` lists them."


def main(argv: list[str] | None = None) -> int:
    argv = sys.argv[1:] if argv is None else argv
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "windsite.settings")
    console.escape_what_is_lacking()
    if argv and argv[0] not in NEED_NO_INSTALLATION and not argv[0].startswith("-"):
        _prepare(founding=argv[0] in FOUNDING_COMMANDS and not {"-h", "--help"} & set(argv))
    if not argv or argv[0] in ("-h", "--help"):
        print(usage())
    elif argv[0] == "--version":
        print(__version__)
    elif argv[0] in COMMANDS:
        module, function = COMMANDS[argv[0]][0].split(":")
        return int(getattr(import_module(module), function)(argv[1:]))
    else:
        from django.core.management import execute_from_command_line

        execute_from_command_line(["windsite", *argv])
    return 0


def _prepare(founding: bool) -> None:
    from windsite import data_folder

    if os.environ.get("DATABASE_URL", "").startswith(("postgres", "psql", "pgsql")) and not find_spec("psycopg"):
        sys.exit(NO_DRIVER)
    if not founding:
        data_folder.Database.may_be_made = False
        return
    try:
        data_folder.make()
    except OSError as error:
        sys.exit(f"Cannot use the data folder {data_folder.location()}: {error.strerror}. Check WINDSITE_DATA_DIR.")
