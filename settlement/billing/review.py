"""What an approver looks at before issuing."""

from typing import NamedTuple

from django.db.models import QuerySet
from django.db.models.functions import Abs

from contracts.terms.messages import Message, say
from settlement.billing.kinds import KINDS
from settlement.billing.models import Charge, Invoice, Run

MOST_MOVERS = 20


class KindTotal(NamedTuple):
    kind: str
    charges: int
    amount: int


def documents(run: Run) -> QuerySet[Invoice]:
    """What the run issued or, for the month's latest run, the drafts that are waiting."""
    if run.issued_at:
        return run.invoices.all()
    is_latest = not Run.objects.filter(month=run.month, pk__gt=run.pk).exists()
    return Invoice.objects.filter(month=run.month, number=None) if is_latest else Invoice.objects.none()


def totals(invoices: QuerySet[Invoice]) -> list[KindTotal]:
    found: dict[str, KindTotal] = {}
    for by_kind in invoices.values_list("by_kind", flat=True):
        for kind, part in by_kind.items():
            _, count, amount = found.get(kind, (kind, 0, 0))
            found[kind] = KindTotal(kind, count + part["count"], amount + part["amount"])
    return sorted(found.values(), key=lambda total: -abs(total.amount))


def summary(invoices: QuerySet[Invoice]) -> list[Message]:
    """A line for each kind of charge, for a terminal."""
    return [
        say("%(kind)s: %(count)s charge(s), %(total)s yen", kind=KINDS[kind].label, count=count, total=amount)
        for kind, count, amount in totals(invoices)
    ]


def movers(run: Run) -> QuerySet[Charge]:
    """The charges that moved most against the period before, largest first. Each has its `movement`."""
    moved = Charge.objects.filter(invoice__among=list(documents(run).values_list("pk", flat=True)))
    return moved.filter(movement__isnull=False).order_by(Abs("movement").desc())[:MOST_MOVERS]
