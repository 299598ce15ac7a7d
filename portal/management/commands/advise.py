import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError
from django.db.models import Q
from django.utils.translation import gettext as _

from contracts.imports.bulk import batches
from contracts.register.models import SupplyTerms
from portal.management.base import TakusoCommand
from settlement.checking.advice import advise
from settlement.checking.queries import present_terms
from settlement.checking.reports import advice_chunks


class Command(TakusoCommand):
    help = "Reprice the last twelve months of a point or a contract on every set of terms that it may choose."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("subject", metavar="POINT_OR_CONTRACT")
        parser.add_argument("--format", choices=["csv", "xlsx"])
        parser.add_argument("--output", type=Path)

    def handle(self, *, subject: str, format: str | None, output: Path | None, **options: Any) -> None:
        terms = present_terms(SupplyTerms.objects.filter(Q(point__number=subject) | Q(contract__number=subject)))
        if not terms.exists():
            raise CommandError(_("%(subject)s has no supply point in force today.") % {"subject": subject})
        advices = (each for batch in batches(terms.order_by("pk").iterator(), 500) for each in advise(batch))
        chunks = advice_chunks(format or ("xlsx" if output and output.suffix == ".xlsx" else "csv"), advices)
        if output:
            with output.open("wb") as file:
                file.writelines(chunks)
        else:
            sys.stdout.buffer.writelines(chunks)
