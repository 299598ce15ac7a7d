"""What a document is called, whether it is a qualified invoice, and its working in words."""

from collections.abc import Iterable
from typing import Any

from django.forms import model_to_dict
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from contracts.core import formats
from contracts.core.hooks import Hook
from contracts.register import queries
from contracts.register.models import Operator
from contracts.terms.messages import Message
from settlement.billing.models import Invoice
from settlement.rules.working import Line

remarks: Hook[[Invoice], Iterable[Message]] = Hook()
"""What a contract's own terms add to a document. On a purchase statement they replace the usual time to object."""


def remarks_on(invoice: Invoice) -> list[str]:
    return [str(remark) for answer in remarks(invoice) for remark in answer]


def title(invoice: Invoice) -> str:
    if invoice.is_cancellation:
        return pgettext("document", "Cancellation")
    if invoice.is_purchase:
        if invoice.corrects_id:
            return pgettext("document", "Correcting purchase statement")
        return pgettext("document", "Purchase statement")
    if invoice.total < 0:
        return pgettext("document", "Credit note")
    return pgettext("document", "Correcting invoice") if invoice.corrects_id else pgettext("document", "Invoice")


def total_label(invoice: Invoice) -> str:
    """Says which way the money goes, so that the figure beside it needs no sign."""
    if invoice.is_cancellation:
        return _("Amount cancelled")
    if invoice.total >= 0:
        return _("Amount billed to you")
    return _("Amount that we pay you") if invoice.is_purchase else _("Amount credited to you")


def parties(invoice: Invoice) -> tuple[dict[str, Any], dict[str, Any]]:
    """The operator and the party: as they stood at issue, or for a draft as they stand now."""
    if invoice.number:
        return invoice.issuer, invoice.recipient
    return model_to_dict(queries.operator()), model_to_dict(invoice.contract.party)


def is_qualified(invoice: Invoice) -> bool:
    """消費税法57条の4 and 30条9項: both names, and the seller's 登録番号. On a purchase statement the party sells."""
    operator, party = parties(invoice)
    seller = party if invoice.is_purchase else operator
    return bool(operator.get("name") and party.get("name") and seller.get("registration_number"))


def bank_account(operator: dict[str, Any]) -> str:
    if not operator.get("account_number"):
        return ""
    kind = dict(Operator.AccountType.choices).get(operator.get("account_type", ""), "")
    parts = [
        operator.get("bank_name"),
        operator.get("branch_name"),
        kind,
        operator["account_number"],
        operator.get("account_holder"),
    ]
    return "　".join(str(part) for part in parts if part)


def arithmetic(line: Line) -> str:
    """30 kW × 653.87 × 15/31 (proration), or the stated amount where no one unit price gives it."""
    quantity = f"{formats.decimal(line.quantity)} {line.unit}"
    if line.stated is None and line.unit_price is not None:
        start = f"{quantity} × {formats.price(line.unit_price)}"
    else:
        start = f"{quantity} → {formats.price(line.stated or 0)}"
    return " × ".join([start, *(f"{formats.exact(factor.value)} ({factor.label})" for factor in line.factors)])


def days(line: Line) -> str:
    return "–".join(formats.day(day) for day in dict.fromkeys((line.first_date, line.last_date)) if day)


def sentence(line: Line) -> str:
    parts = [str(line.label), days(line), f"[{line.article}]", arithmetic(line), "=", formats.price(line.amount)]
    return " ".join(filter(None, parts))
