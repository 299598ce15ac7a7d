from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError
from django.utils.translation import gettext as _

from contracts.files.errors import BadFile
from contracts.files.sources import File
from contracts.imports.services import Outcome, State, load_files, preview_files, refused
from portal.management.base import TakusoCommand


class Command(TakusoCommand):
    help = "Load files of any kind, in dependency order. Each is stored whole or not at all."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
        parser.add_argument("--again", action="store_true", help="load a file even if its bytes were loaded before")
        parser.add_argument("--preview", action="store_true", help="check the files, and store nothing")

    def handle(self, *, files: list[Path], again: bool, preview: bool, **options: Any) -> None:
        opened, refusals = [], 0
        for path in files:
            try:
                opened.append(File.from_path(path))
            except BadFile as refusal:
                self.report(refused(str(path), refusal))
                refusals += 1
        for outcome in (preview_files if preview else load_files)(opened, again=again):
            self.report(outcome)
            refusals += outcome.state is State.REFUSED
        if preview:
            self.stdout.write(_("This was a preview. Nothing was stored."))
        if refusals:
            raise CommandError(_("Files refused: %(count)s. Nothing in them was stored.") % {"count": refusals})

    def report(self, outcome: Outcome) -> None:
        if outcome.state is State.REFUSED:
            self.stderr.write(str(outcome.reason))
        elif outcome.state is State.SKIPPED:
            self.stdout.write(f"{outcome.name}: {outcome.reason}")
        else:
            values = {"file": outcome.name, "kind": outcome.label, "rows": f"{outcome.rows:,}"}
            self.stdout.write(_("%(file)s: %(kind)s, %(rows)s rows") % values)
        for warning in outcome.warnings:
            self.stderr.write(
                _("%(file)s: warning: %(text)s") % {"file": outcome.name, "text": warning}, self.style.WARNING
            )
