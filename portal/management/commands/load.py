from argparse import ArgumentParser
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import IO, Any

from django.core.management.base import CommandError
from django.utils.translation import gettext as _

from contracts.files.errors import BadFile, printable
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
        opened = []
        with self._reporting() as outcomes, self._progress() as watched:
            for path in files:
                try:
                    opened.append(File.from_path(path, watched and partial(watched, path)))
                except BadFile as refusal:
                    outcomes.append(refused(str(path), refusal))
            outcomes += (preview_files if preview else load_files)(opened, again=again)
        refusals = sum(outcome.state is State.REFUSED for outcome in outcomes)
        if preview:
            self.stdout.write(_("This was a preview. Nothing was stored."))
        if refusals:
            raise CommandError(_("Files refused: %(count)s. Nothing in them was stored.") % {"count": refusals})

    @contextmanager
    def _reporting(self) -> Iterator[list[Outcome]]:
        """Once the bar is gone, say what became of each file, even if a later one met a failure."""
        outcomes: list[Outcome] = []
        try:
            yield outcomes
        finally:
            for outcome in outcomes:
                self.report(outcome)

    @contextmanager
    def _progress(self) -> Iterator[Callable[[Path], IO[bytes]] | None]:
        """On a terminal, a bar follows each pass through a file."""
        if not self.stderr.isatty():
            yield None
            return
        from rich import progress
        from rich.console import Console

        name = progress.TextColumn("{task.description}", markup=False)
        columns = (name, progress.BarColumn(), progress.DownloadColumn())
        with progress.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
            task = bar.add_task("", total=None)

            def watched(path: Path) -> IO[bytes]:
                bar.reset(task, description=printable(path.name))
                return bar.open(path, "rb", task_id=task)

            yield watched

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
