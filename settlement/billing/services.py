"""Billing outside the monthly run, and acts on issued documents."""

from collections.abc import Sequence
from datetime import date

from django.db import transaction
from django.db.models import QuerySet

from contracts.core import approvals, audit, changes, clock, counters
from contracts.core.database import insert_rows
from contracts.core.models import User
from contracts.terms.calendar import month_of
from contracts.terms.messages import Message, Refused, phrase, say, verbatim
from settlement.billing import differences, drafts, issuing, queries
from settlement.billing.models import Charge, DueDateChange, Invoice, Reissue, Run
from settlement.rules.working import ITEMS, Due, Line, encode_lines

DUE_DATE_CHANGED = phrase("invoice.due_date", "Changed the due date to %(day)s: %(reason)s")
CANCELLED = phrase("cancelled", "Cancelled, to be issued again: %(reason)s")


@transaction.atomic
def bill_now(charges: Sequence[Due], *, by: User | None) -> list[Invoice]:
    """Issue charges that follow an act and not the calendar. One that was billed before is corrected."""
    changes.hold_still()
    stored = differences.read_stored({due.kind for due in charges}, {due.subject for due in charges})
    changed = differences.differing(charges, stored.issued)
    places = drafts.destinations(changed)
    invoice_ids = {}
    for place in dict.fromkeys(places):
        if isinstance(place, int):
            invoice = drafts.new_draft(Invoice.objects.get(pk=place), month_of(clock.today()))
        else:
            invoice = drafts.new_draft(place, month_of(place[2]))
        invoice.save()
        invoice_ids[place] = invoice.pk
    drafts.insert_charges(changed, places, invoice_ids, {})
    invoices = drafts.add_up(Invoice.objects.filter(pk__in=invoice_ids.values()).order_by("pk"))
    issuing.issue(invoices, by=by)
    return invoices


@transaction.atomic
def change_due_date(invoice: Invoice, *, due_date: date, reason: Message, by: User | None) -> DueDateChange:
    """Record a new due date, which late interest then follows."""
    if invoice.number is None:
        raise Refused(say("A draft has no due date to change yet."))
    if due_date < invoice.obligation_date:
        raise Refused(say("The due date cannot come before the obligation date."))
    changes.record([invoice.contract.number], invoice.obligation_date)
    audit.log(DUE_DATE_CHANGED(day=due_date, reason=reason), invoice, by=by)
    return DueDateChange.objects.create(invoice=invoice, due_date=due_date, reason=reason, changed_by=by)


@approvals.effect_of(Reissue)
def reissue(request: Reissue) -> None:
    """Cancel a document with its corrections, and issue its charges as they now stand to the party as it now is."""
    counters.lock(issuing.RUN_LOCK)
    old, by = request.invoice, request.decided_by
    if old.number is None or old.corrects_id or Invoice.objects.filter(replaces=old).exists():
        raise Refused(say("Only an issued original that has not been replaced can be reissued."))
    if Run.objects.filter(state=Run.State.RUNNING).exists():
        raise Refused(say("A month is being settled. Approve when that has finished."))
    changes.hold_still()
    if old.corrections.filter(number=None).delete()[0]:
        changes.record()
    family = [old.pk, *old.corrections.values_list("pk", flat=True)]
    standing = queries.standing_charges().filter(invoice__in=family)
    cancellation = drafts.new_draft(old, old.month)
    cancellation.is_cancellation = True
    cancellation.save()
    _copy(
        standing,
        cancellation,
        working=encode_lines((Line(CANCELLED(reason=verbatim(request.reason)), "", 0, ITEMS, 0),)),
    )
    replacement = drafts.new_draft((old.contract_id, old.series, old.obligation_date), old.month)
    replacement.replaces, replacement.due_date = old, old.current_due_date
    replacement.save()
    _copy(standing, replacement)
    issuing.issue(drafts.add_up(Invoice.objects.filter(pk__in=[cancellation.pk, replacement.pk]).order_by("pk")), by=by)


def _copy(standing: QuerySet[Charge], onto: Invoice, *, working: str | None = None) -> None:
    """Add each charge's next version at zero with this working, or without one the version after, in full."""
    kept = ("kind", "contract", "subject", "period_date", "reference", "first_date", "last_date", "is_estimated")
    rows = standing.order_by("pk").values_list("pk", "version", "amount", "working", *kept)
    last = 0
    while batch := list(rows.filter(pk__gt=last)[:5000]):
        last = batch[-1][0]
        insert_rows(
            Charge,
            ("invoice", "version", "amount", "difference", "working", *kept),
            (
                (onto.pk, version + 1, 0, -amount, working, *rest)
                if working
                else (onto.pk, version + 2, amount, amount, own, *rest)
                for _, version, amount, own, *rest in batch
            ),
        )
