import os
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from windsite.backups.commanding import DAMAGE, StoreCommand, contents, counted, megabytes
from windsite.backups.findings import in_words
from windsite.backups.saving import back_up


class Command(StoreCommand):
    help = "Write the database and the stored files to one archive. The server may be running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("out", metavar="OUT", help="a new file, or a folder to write a dated one in")

    def handle(self, out: str, **options: Any) -> None:
        if out.endswith(("/", os.sep)) and not Path(out).is_dir():
            raise CommandError(f"There is no folder {out}. Make it first.")
        path, manifest = back_up(Path(out))
        self.stdout.write(f"Wrote {path} ({megabytes(path.stat().st_size)}): {contents(manifest)}.")
        if damage := manifest["damage"]:
            self.stderr.write(in_words(damage))
            raise CommandError(
                f"The store is damaged, in {counted(len(damage), 'file')}. The archive has all that is left. "
                "Keep your earlier backups, which may have what it lacks.",
                returncode=DAMAGE,
            )
