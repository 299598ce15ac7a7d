import sys
from argparse import ArgumentParser
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from contracts.core import formats
from contracts.files.sources import File
from portal.management.base import TakusoCommand
from settlement.checking.billed import read_billed
from settlement.checking.comparing import Finding, compare
from settlement.checking.reports import report_chunks, working_of
from settlement.checking.services import totals

FORMATS = ("table", "json", "csv", "xlsx")
SOME_DIFFER = 4


class Command(TakusoCommand):
    help = "Compare billed amounts with what the stored facts give. Nothing is issued or stored."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--format", choices=FORMATS, help="by default a table, or as the output's name ends")
        parser.add_argument("--output", type=Path)
        parser.add_argument("--whole", action="store_true", help="the file is a whole bill, however few its points")

    def handle(self, *, file: Path, format: str | None, output: Path | None, whole: bool, **options: Any) -> None:
        comparison = compare(read_billed(File.from_path(file)), whole=whole)
        findings = comparison.findings
        format = format or (output.suffix[1:] if output and output.suffix[1:] in FORMATS else "table")
        if format == "table":
            content = "".join(f"{line}\n" for line in _table(findings)).encode()
        else:
            content = b"".join(report_chunks(format, findings, comparison.warnings))
        if output:
            output.write_bytes(content)
        elif format == "xlsx":
            sys.stdout.buffer.write(content)
        else:
            self.stdout.write(content.decode(), ending="")
        for warning in comparison.warnings:
            self.stderr.write(str(warning), self.style.WARNING)
        summary = _(
            "Rows: %(rows)s. Differing: %(differing)s. Not checked: %(unchecked)s. Never billed: %(never_billed)s."
        ) % totals(findings)
        if any(finding.difference != 0 for finding in findings):
            self.stderr.write(summary, self.style.WARNING)
            raise SystemExit(SOME_DIFFER)
        self.stderr.write(summary, self.style.SUCCESS)


def _table(findings: list[Finding]) -> Iterator[str]:
    """A line for each finding, and under one that differs, its working."""
    from rich.cells import cell_len

    def line(subject: str, days: str, figures: list[str], cause: object) -> str:
        left = "".join(text + " " * (width - cell_len(text)) for text, width in ((subject, 24), (days, 21)))
        return (left + "".join(" " * max(16 - cell_len(text), 1) + text for text in figures) + f"  {cause}").rstrip()

    headers = [_("Billed (yen)"), _("Expected (yen)"), _("Difference (yen)")]
    yield line(_("point number"), _("Days charged"), headers, _("Likely cause"))
    for each in findings:
        figures = ["-" if amount is None else f"{amount:,}" for amount in (each.billed, each.expected, each.difference)]
        days = f"{formats.day(each.first_date)}-{formats.day(each.last_date)}"
        yield line(each.subject, days, figures, each.cause or "")
        for item in (item for worked in working_of(each) for item in worked.lines) if each.difference else ():
            terms = [item.unit_price, *(factor.value for factor in item.factors)]
            product = "".join(f" × {formats.exact(term)}" for term in terms if term is not None)
            quantity = f"{formats.decimal(item.quantity)} {item.unit}"
            yield f"    {item.label} {item.article}: {quantity}{product} = {formats.price(item.amount)}"
