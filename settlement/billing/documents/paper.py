"""The PDF: an invoice (適格請求書), a credit note (適格返還請求書) or a purchase statement (仕入明細書)."""

from collections.abc import Callable
from datetime import date
from typing import Any

from django.utils import translation

from contracts.core import formats
from contracts.core.pdf import render_pdf
from contracts.terms.rounding import TAX_PERCENT
from settlement.billing.documents import contents, wording
from settlement.billing.kinds import KINDS
from settlement.billing.models import Charge, Invoice

MOST_LISTED = 50
"""A document with more charges than this is printed as a summary."""
MOST_LINES = 30
"""Of one charge's working. The rest is on the charge's page."""


def invoice_pdf(invoice: Invoice) -> bytes:
    """Made only from what was frozen at issue, so that it reads the same whenever it is printed."""
    with translation.override("ja"):
        return render_pdf("pdf/invoice.typ", _data(invoice))


def _data(invoice: Invoice) -> dict[str, Any]:
    operator, party = wording.parties(invoice)
    is_summary = invoice.charge_count > MOST_LISTED
    corrected = invoice.corrects
    return {
        "title": wording.title(invoice),
        "number": invoice.number,
        "is_qualified": wording.is_qualified(invoice),
        "is_purchase": invoice.is_purchase,
        "is_cancellation": invoice.is_cancellation,
        "operator": _identity(operator),
        "party": _identity(party),
        "account": wording.bank_account(operator),
        "contract": invoice.contract.number,
        "series": invoice.get_series_display(),
        "issue_date": invoice.issue_date,
        "obligation_date": invoice.obligation_date,
        "due_date": invoice.due_date,
        "period": _period(invoice),
        "corrects": corrected
        and {"number": corrected.number, "date": corrected.issue_date, "period": _period(corrected)},
        "replaces": invoice.replaces and invoice.replaces.number,
        "total_label": wording.total_label(invoice),
        "total": invoice.total,
        "untaxed": invoice.untaxed,
        "tax": invoice.tax,
        "tax_percent": TAX_PERCENT,
        "kinds": [total._asdict() for total in contents.kind_totals(invoice)],
        "remarks": wording.remarks_on(invoice),
        "charge_count": invoice.charge_count,
        "estimated": invoice.charges.filter(is_estimated=True).count(),
        "charges": None if is_summary else [_charge(charge) for charge in invoice.charges.order_by("pk")],
    }


def _identity(details: dict[str, Any]) -> dict[str, str]:
    return {field: details.get(field) or "" for field in ("name", "address", "registration_number")}


def _period(of: Invoice | Charge, worded: Callable[[date], str] = formats.japanese_day) -> str:
    return "〜".join(map(worded, dict.fromkeys(day for day in (of.first_date, of.last_date) if day)))


def _charge(charge: Charge) -> dict[str, Any]:
    return {
        "subject": charge.subject,
        "kind": KINDS[charge.kind].label,
        "period": _period(charge, formats.day),
        "is_estimated": charge.is_estimated,
        "is_taxed": KINDS[charge.kind].is_taxed,
        "amount": charge.amount,
        "difference": charge.difference,
        "lines": [
            {
                "label": f"{line.label} {wording.days(line)}".strip(),
                "article": line.article,
                "arithmetic": wording.arithmetic(line),
                "amount": formats.price(line.amount),
                "notes": line.notes,
            }
            for line in charge.lines[:MOST_LINES]
        ],
        "more_lines": max(len(charge.lines) - MOST_LINES, 0),
    }
