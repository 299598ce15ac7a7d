import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError
from django.utils.translation import gettext as _

from contracts.files.writers import xlsx_chunks
from contracts.imports.loaders import loaders
from portal.management.base import TakusoCommand


class Command(TakusoCommand):
    help = "Write an example of a kind of file. Several kinds make one workbook, and none lists the kinds."
    needs_tables = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("kinds", nargs="*", metavar="KIND")
        parser.add_argument("--format", choices=["csv", "xlsx"])
        parser.add_argument("--output", type=Path)

    def handle(self, *, kinds: list[str], format: str | None, output: Path | None, **options: Any) -> None:
        known = {kind: loader for kind, loader in loaders().items() if loader.example_formats}
        if not kinds:
            for kind, loader in known.items():
                self.stdout.write(f"{kind:26}{loader.label}")
            return
        try:
            first, *others = (known[kind] for kind in dict.fromkeys(kind.lower().replace("-", "_") for kind in kinds))
        except KeyError as unknown:
            text = _("There is no example called %(kind)s. The kinds are: %(kinds)s.")
            raise CommandError(text % {"kind": unknown.args[0], "kinds": ", ".join(known)}) from None
        if output and output.suffix[1:] in first.example_formats:
            format = format or output.suffix[1:]
        if others and format != "xlsx":
            raise CommandError(_("Several kinds make a workbook. Add --output NAME.xlsx."))
        if others:
            content = b"".join(xlsx_chunks([loader.example_sheet() for loader in (first, *others)]))
        else:
            content = b"".join(first.example_chunks(format or first.example_formats[0]))
        if output:
            output.write_bytes(content)
        else:
            sys.stdout.buffer.write(content)
