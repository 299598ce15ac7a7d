from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.utils.translation import gettext as _

from contracts.core import clock
from portal.backups import archive
from portal.management.base import TakusoCommand


class Command(TakusoCommand):
    help = "Write all stored data to one file, while the site keeps running."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("path", type=Path, nargs="?", default=Path(), help="a new file, or a folder to put one in")

    def handle(self, *args: Any, path: Path, **options: Any) -> None:
        if path.is_dir():
            path /= f"takuso-{clock.now():%Y%m%d-%H%M%S}.zip"
        if path.exists():
            raise CommandError(_("%(file)s already exists. Choose another name.") % {"file": path})
        if not path.parent.is_dir():
            raise CommandError(_("The folder %(folder)s does not exist.") % {"folder": path.parent})
        manifest = archive.back_up(path)
        self.stdout.write(_("Backed up %(rows)s rows to %(file)s.") % {"rows": f"{manifest.rows:,}", "file": path})
