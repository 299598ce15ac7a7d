from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from portal.backups import archive
from portal.management.base import TakusoCommand


class Command(TakusoCommand):
    help = "Fill an empty installation from a backup, on either database."
    needs_tables = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        manifest = archive.restore(file)
        values = {"rows": f"{manifest.rows:,}", "time": f"{manifest.made_at:%Y/%m/%d %H:%M}"}
        self.stdout.write(_("Restored %(rows)s rows, as they stood at %(time)s.") % values)
