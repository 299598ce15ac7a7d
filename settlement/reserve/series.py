"""The two classes of document (運用規程42(2)). They share a due date, and their interest leaves out both taxes."""

from contracts.terms.messages import phrase
from settlement.billing.kinds import Series
from settlement.billing.models import Charge, Invoice
from settlement.rules.reserve import times
from settlement.rules.reserve.charges import before_taxes


def interest_base(invoice: Invoice) -> int:
    """運用規程44(8). A correction counts what it adds to the version before it."""
    base = 0
    for charge in invoice.charges.filter(kind__startswith="reserve_"):
        same = {name: getattr(charge, name) for name in ("subject", "period_date", "kind", "contract_id", "reference")}
        earlier = Charge.objects.filter(**same, version__lt=charge.version).order_by("version").last()
        base += _before_taxes(charge) - _before_taxes(earlier)
    return base


def _before_taxes(charge: Charge | None) -> int:
    return before_taxes(charge.lines) if charge and charge.amount else 0


PURCHASE = Series(
    "reserve_purchase",
    phrase("reserve.series.purchase", "Reserve capacity, paid by the operator"),
    times.due_date,
    times.next_payment_date,
    is_purchase=True,
    interest_base=interest_base,
)
INVOICE = Series(
    "reserve_invoice",
    phrase("reserve.series.invoice", "Reserve capacity, paid by the provider"),
    times.due_date,
    times.next_payment_date,
    interest_base=interest_base,
)
CODES = (PURCHASE.code, INVOICE.code)
