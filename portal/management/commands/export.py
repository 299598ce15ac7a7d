import sys
from argparse import ArgumentParser
from datetime import date
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError
from django.utils.translation import gettext as _

from contracts.files.writers import CONTENT_TYPES, table_chunks
from portal.management.base import TakusoCommand, month_argument
from settlement.billing.documents import exports

TABLES = {"charges": exports.charges, "invoices": exports.invoices}


class Command(TakusoCommand):
    help = "Write what has been issued: each charge as it now stands, or each document."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("table", choices=TABLES)
        parser.add_argument("--format", choices=CONTENT_TYPES, help="by default the output's suffix, or else json")
        parser.add_argument("--month", type=month_argument, help="only obligations that arose in YYYY-MM")
        parser.add_argument("--output", type=Path, help="a file to write in place of standard output")

    def handle(
        self, *, table: str, format: str | None, month: date | None, output: Path | None, **_options: Any
    ) -> None:
        suffix = output.suffix.lstrip(".").lower() if output else ""
        format = format or (suffix if suffix in CONTENT_TYPES else "json")
        if format == "xlsx" and not output and sys.stdout.isatty():
            raise CommandError(_("A workbook cannot be shown in a terminal. Give --output."))
        chunks = table_chunks(format, *TABLES[table](month), title=table)
        if output:
            with output.open("wb") as file:
                file.writelines(chunks)
        elif binary := getattr(self.stdout, "buffer", None):
            binary.writelines(chunks)
            binary.flush()
        else:
            for chunk in chunks:
                self.stdout.write(chunk.decode(), ending="")
