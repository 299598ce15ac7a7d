from itertools import chain
from typing import Any

from django.core.management.base import CommandError
from django.utils.translation import gettext as _

from portal.management.base import TakusoCommand
from settlement.billing import proofs as billing
from settlement.billing.models import Invoice
from settlement.ledger import proofs as ledger
from settlement.ledger.models import Entry


class Command(TakusoCommand):
    help = "Prove that the charges, the documents and the ledger agree. Exits 1 and names whatever does not."

    def handle(self, *args: Any, **options: Any) -> None:
        count = 0
        with ledger.steady_view():
            for problem in chain(billing.problems(), ledger.problems()):
                count += 1
                self.stderr.write(str(problem))
            figures = {"documents": Invoice.objects.exclude(number=None).count(), "entries": Entry.objects.count()}
        if count:
            raise CommandError(_("The books do not agree: %(count)s problem(s).") % {"count": count})
        self.stdout.write(_("The books agree: %(documents)s documents and %(entries)s ledger entries.") % figures)
