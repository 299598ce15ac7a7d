"""What the ledger adds to other apps' pages."""

from typing import Any

from django import template

from settlement.billing.models import Invoice
from settlement.ledger.books import books_of, total

register = template.Library()


@register.inclusion_tag("ledger/unpaid.html", takes_context=True)
def unpaid_on(context: template.Context, invoice: Invoice) -> dict[str, Any]:
    """What is left to pay on a document. Its corrections are netted with it, so they share one figure."""
    if not invoice.number:
        return {}
    party_id = invoice.contract.party_id
    items = books_of(party_id).items_of(invoice)
    return {
        "items": items,
        "unpaid": total(items),
        "is_overdue": any(item.outstanding and item.days_overdue for item in items),
        "party_id": party_id,
        "user": context["user"],
    }
