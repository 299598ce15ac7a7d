"""Writes differences onto draft documents, and keeps the queue of held charges."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date

from django.db.models import Count, Max, Min, QuerySet, Sum

from contracts.core.database import insert_rows, save_fields
from contracts.terms.rounding import tax_within
from settlement.billing.differences import Difference, compare
from settlement.billing.kinds import KINDS, SERIES
from settlement.billing.models import Charge, Hold, Invoice
from settlement.billing.sources import Outcome, Scope, Source
from settlement.rules.working import Held, encode_lines

Destination = int | tuple[int, str, date]
"""The ID of the document that a charge corrects, or its contract ID, series and obligation date."""

TOTALS = ("total", "untaxed", "tax", "charge_count", "first_date", "last_date", "by_kind")
_COLUMNS = (
    *("invoice", "kind", "contract", "subject", "period_date", "reference", "version", "first_date", "last_date"),
    *("amount", "difference", "is_estimated", "movement", "working"),
)


def store(source: Source, scope: Scope, outcome: Outcome) -> None:
    """Replace the drafts and holds of the subjects that a part answers for."""
    comparison = compare(source, scope, outcome)
    if comparison.outdated_draft_ids:
        Charge.objects.filter(pk__among=comparison.outdated_draft_ids).delete()
    if comparison.differences:
        places = destinations(comparison.differences)
        insert_charges(comparison.differences, places, _open_drafts(set(places), scope.month), comparison.movements)
    _store_holds(source, scope.month, comparison.held, outcome.subjects)


def destinations(differences: Sequence[Difference]) -> list[Destination]:
    return [
        before.original_id
        if before
        else (due.contract_id, due.series or KINDS[due.kind].series.code, due.obligation_date)
        for due, _, before in differences
    ]


def new_draft(place: tuple[int, str, date] | Invoice, month: date) -> Invoice:
    """An unsaved original, or an unsaved correction of the given document."""
    corrects = place if isinstance(place, Invoice) else None
    contract_id, series, obligation = (
        (place.contract_id, place.series, place.obligation_date) if isinstance(place, Invoice) else place
    )
    return Invoice(
        contract_id=contract_id,
        series=series,
        month=month,
        obligation_date=obligation,
        due_date=SERIES[series].due_date(obligation),
        corrects=corrects,
    )


def insert_charges(
    differences: Sequence[Difference],
    places: Sequence[Destination],
    invoice_ids: Mapping[Destination, int],
    movements: Mapping[int, int],
) -> None:
    rows = (
        (
            invoice_ids[place],
            due.kind,
            due.contract_id,
            due.subject,
            due.period_date,
            due.reference,
            before.version + 1 if before else 1,
            due.first_date,
            due.last_date,
            amount,
            amount - before.amount if before else amount,
            due.is_estimated,
            movements.get(position),
            encode_lines(due.lines),
        )
        for position, ((due, amount, before), place) in enumerate(zip(differences, places, strict=True))
    )
    insert_rows(Charge, _COLUMNS, rows)


def add_up(documents: QuerySet[Invoice]) -> list[Invoice]:
    """The documents with their totals worked out afresh from their charges, unsaved."""
    invoices = {invoice.pk: invoice for invoice in documents}
    sums: dict[int, list[dict]] = {}
    rows = Charge.objects.filter(invoice__among=list(invoices)).values("invoice", "kind")
    for row in rows.annotate(n=Count("pk"), yen=Sum("difference"), first=Min("first_date"), last=Max("last_date")):
        sums.setdefault(row["invoice"], []).append(dict(row))
    for pk, invoice in invoices.items():
        kinds = sums.get(pk, [])
        invoice.by_kind = {row["kind"]: {"count": row["n"], "amount": int(row["yen"])} for row in kinds}
        invoice.total = sum(int(row["yen"]) for row in kinds)
        invoice.untaxed = sum(int(row["yen"]) for row in kinds if not KINDS[row["kind"]].is_taxed)
        invoice.tax = tax_within(invoice.total - invoice.untaxed)
        invoice.charge_count = sum(row["n"] for row in kinds)
        invoice.first_date = min((row["first"] for row in kinds), default=None)
        invoice.last_date = max((row["last"] for row in kinds), default=None)
    return list(invoices.values())


def total_drafts(month: date) -> list[Invoice]:
    """Store the totals of a month's drafts, and drop those that have no charge left. Returns the others."""
    invoices = add_up(Invoice.objects.filter(month=month, number=None).select_related("contract__party"))
    Invoice.objects.filter(pk__among=[invoice.pk for invoice in invoices if not invoice.charge_count]).delete()
    kept = [invoice for invoice in invoices if invoice.charge_count]
    save_fields(kept, TOTALS)
    return kept


def _open_drafts(places: set[Destination], month: date) -> dict[Destination, int]:
    """The draft for each destination. A new charge for a date whose invoice is out corrects that invoice."""
    dated = {place for place in places if not isinstance(place, int)}
    corrected: dict[Destination, int] = {place: place for place in places if isinstance(place, int)}
    originals = Invoice.objects.filter(corrects=None, number__isnull=False, month=month).order_by("pk")
    for contract_id, series, obligation, pk in originals.values_list("contract", "series", "obligation_date", "pk"):
        if (contract_id, series, obligation) in dated:
            corrected[contract_id, series, obligation] = pk

    def existing() -> dict[Destination, int]:
        drafts = Invoice.objects.filter(month=month, number=None)
        rows = drafts.values_list("corrects", "contract", "series", "obligation_date", "pk")
        return {row[0] or row[1:4]: row[4] for row in rows}

    found = existing()
    corrections = set(corrected.values()) - found.keys()
    missing = [*sorted(dated - corrected.keys() - found.keys())]
    if missing or corrections:
        # Workers may race to open the same draft. Sorting keeps them from waiting on each other in a circle.
        wanted: list[tuple[int, str, date] | Invoice] = [
            *missing,
            *Invoice.objects.filter(pk__among=corrections).order_by("pk"),
        ]
        Invoice.objects.bulk_create([new_draft(place, month) for place in wanted], ignore_conflicts=True)
        found = existing()
    return {place: found[corrected.get(place, place)] for place in places}


def _store_holds(source: Source, month: date, held: list[Held], subjects: Collection[str] | None) -> None:
    """A hold that persists keeps its row, and with it its age."""
    now = {(hold.subject, hold.contract_id, hold.period_date): hold.cause for hold in reversed(held)}
    stored = Hold.objects.filter(month=month, source=source.name)
    if subjects is not None:
        stored = stored.filter(subject__among={*subjects, *(hold.subject for hold in held)})
    released, reworded = [], []
    for row in stored:
        if (cause := now.pop((row.subject, row.contract_id, row.period_date), None)) is None:
            released.append(row.pk)
        elif cause != row.cause:
            row.cause = cause
            reworded.append(row)
    if released:
        Hold.objects.filter(pk__among=released).delete()
    Hold.objects.bulk_update(reworded, ["cause"], batch_size=200)
    Hold.objects.bulk_create(
        Hold(month=month, source=source.name, subject=subject, contract_id=contract, period_date=period, cause=cause)
        for (subject, contract, period), cause in now.items()
    )
