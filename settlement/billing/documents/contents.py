"""What a document's page and a charge's page show, in the portal and in the admin alike."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from django.db.models import QuerySet

from contracts.core.paging import keyset_page
from contracts.register.models import Point, ReceivingTerms, SupplyTerms
from contracts.register.scope import visible
from contracts.register.search import digits_of
from contracts.terms.calendar import DAY
from settlement.billing import queries
from settlement.billing.documents import wording
from settlement.billing.kinds import KINDS
from settlement.billing.models import Charge, Invoice


class KindTotal(NamedTuple):
    label: object
    charges: int
    amount: int
    is_taxed: bool


def kind_totals(invoice: Invoice) -> list[KindTotal]:
    return [
        KindTotal(kind.label, total["count"], total["amount"], kind.is_taxed)
        for code, kind in KINDS.items()
        if (total := invoice.by_kind.get(code))
    ]


def with_names(charges: Sequence[Charge]) -> list[tuple[Charge, str]]:
    """Each charge with its customer's or generator's name, from the terms of the charge's own contract."""
    points = Point.objects.filter(number__in={charge.subject for charge in charges})
    known: dict[tuple[str, int], list[tuple[Any, str]]] = {}
    model: Any
    for model, field in ((SupplyTerms, "customer_name"), (ReceivingTerms, "generator_name")):
        rows = model.objects.filter(point__in=points).order_by("-start_date")
        for number, contract_id, start, name in rows.values_list("point__number", "contract_id", "start_date", field):
            known.setdefault((number, contract_id), []).append((start, name))
    return [
        (
            each,
            next(
                (name for start, name in known.get((each.subject, each.contract_id), ()) if start <= each.last_date), ""
            ),
        )
        for each in charges
    ]


def search_charges(charges: QuerySet[Charge], text: str) -> QuerySet[Charge]:
    """By a whole subject. Its few charges are found first, or the database may choose to walk a million in order."""
    if not (text := text.replace("\0", "").strip()):
        return charges
    found = Charge.objects.filter(subject__in=[text, digits_of(text) or text])
    return charges.filter(pk__in=list(found.values_list("pk", flat=True)))


def invoice_page(user: Any, invoice: Invoice, query: Mapping[str, Any]) -> dict[str, Any]:
    """The context of billing/invoice_body.html."""
    operator, party = wording.parties(invoice)
    page = keyset_page(search_charges(invoice.charges.defer("working"), query.get("q", "")), query)
    documents = visible(user, Invoice.objects.all())
    return {
        "invoice": invoice,
        "document_title": wording.title(invoice),
        "total_label": wording.total_label(invoice),
        "unsigned_total": abs(invoice.total),
        "unsigned_tax": abs(invoice.tax),
        "account": wording.bank_account(operator),
        "is_qualified": wording.is_qualified(invoice),
        "operator": operator,
        "party": party,
        "remarks": wording.remarks_on(invoice),
        "kind_totals": kind_totals(invoice),
        "corrections": list(documents.filter(corrects=invoice).order_by("pk")),
        "replacement": documents.filter(replaces=invoice).first(),
        "due_date_changes": invoice.due_date_changes.order_by("pk"),
        "page_obj": page,
        "named_charges": with_names(page.rows),
    }


def charge_page(user: Any, charge: Charge) -> dict[str, Any]:
    """The context of billing/charge_body.html."""
    from settlement.metering.profiles import profile  # NumPy would slow every command's start.

    point = visible(user, Point.objects.filter(number=charge.subject)).first()
    return {
        "charge": charge,
        "invoice": charge.invoice,
        "name": with_names([charge])[0][1],
        "billed_before": charge.amount - charge.difference,
        "versions": list(visible(user, queries.versions_of(charge))),
        "point": point,
        "profile": point and profile(user, point, charge.first_date, charge.last_date + DAY),
    }
