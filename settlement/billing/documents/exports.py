"""Documents and charges as tables. Each is read a batch at a time, however large it is."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from django.db.models.functions import Coalesce
from django.http import StreamingHttpResponse
from django.utils.translation import gettext as _

from contracts.core.downloads import table_response
from settlement.billing import queries
from settlement.billing.documents import contents, wording
from settlement.billing.kinds import KINDS
from settlement.billing.models import Invoice

BATCH = 2000

Table = tuple[Sequence[str], Iterator[Sequence[object]]]


def charges(month: date | None) -> Table:
    """Each charge as it now stands, net of corrections, with the dates of its first issue."""
    found = queries.standing_charges().exclude(amount=0)
    columns: dict[str, Any] = {
        "kind": "kind",
        "contract": "contract__number",
        "subject": "subject",
        "first_day": "first_date",
        "last_day": "last_date",
        "amount": "amount",
        "obligation_date": Coalesce("invoice__corrects__obligation_date", "invoice__obligation_date"),
        "due_date": Coalesce("invoice__corrects__due_date", "invoice__due_date"),
    }
    if month:
        found = found.annotate(first_month=Coalesce("invoice__corrects__month", "invoice__month")).filter(
            first_month=month
        )
    return list(columns), found.order_by("invoice", "pk").values_list(*columns.values()).iterator(BATCH)


def invoices(month: date | None) -> Table:
    found = Invoice.objects.filter(number__isnull=False, **({"month": month} if month else {}))
    headers = ["number", "contract", "obligation_date", "due_date", "total", "untaxed", "tax", "corrects"]
    fields = [f"{name}__number" if name in ("contract", "corrects") else name for name in headers]
    return headers, found.order_by("number").values_list(*fields).iterator(BATCH)


def detail_response(invoice: Invoice, format: str) -> StreamingHttpResponse:
    """A row for each charge, so that the amounts billed add up to the document's total."""
    headers = [
        *(_("document number"), _("contract number"), _("point or group"), _("name"), _("kind of charge")),
        *(_("first day"), _("last day"), _("billed on this document"), _("Whole amount of the charge")),
        *(_("Tax treatment"), _("estimated"), _("How it was worked out")),
    ]
    return table_response(format, invoice.number or f"draft-{invoice.pk}", headers, _detail(invoice))


def _detail(invoice: Invoice) -> Iterator[Sequence[object]]:
    taxed, untaxed, estimated = _("Tax included"), _("outside the tax"), _("estimated")
    labels = {code: str(kind.label) for code, kind in KINDS.items()}
    last = 0
    while batch := list(invoice.charges.filter(pk__gt=last).order_by("pk")[:BATCH]):
        last = batch[-1].pk
        for charge, name in contents.with_names(batch):
            yield (
                *(invoice.number, invoice.contract.number, charge.subject, name, labels[charge.kind]),
                *(charge.first_date, charge.last_date, charge.difference, charge.amount),
                taxed if KINDS[charge.kind].is_taxed else untaxed,
                estimated if charge.is_estimated else "",
                " / ".join(map(wording.sentence, charge.lines)),
            )
