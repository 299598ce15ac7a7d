"""The seven-day due dates that follow an event of 約款34(4), and their lifting (約款34(5))."""

from collections.abc import Sequence
from datetime import date

from django.db import transaction
from django.db.models import QuerySet

from contracts.core import audit, clock
from contracts.core.models import User
from contracts.core.roles import Role, require_role
from contracts.register.models import Contract
from contracts.register.notices import notify
from contracts.terms.calendar import DAY
from contracts.terms.messages import Refused, phrase, say
from settlement.billing.kinds import KINDS
from settlement.billing.models import Invoice
from settlement.billing.services import change_due_date
from settlement.ledger import interest
from settlement.ledger.books import books_of
from settlement.ledger.models import CreditEvent
from settlement.ledger.queries import STATEMENT_PATH

SHORT_TERM = 7 * DAY

SHORTENED = phrase(
    "ledger.shortened",
    "From %(day)s, your charges fall due on the seventh day after the obligation arises, and unpaid charges "
    "fall due early (約款34(5)).",
)
BROUGHT_FORWARD = phrase("ledger.brought_forward", "Brought forward under 約款34(5)")
LIFTED = phrase("ledger.lifted", "Charges that arise from %(day)s fall due on the 30th day again (約款34(5)).")
LIFTED_ONE = phrase("ledger.lifted_one", "Lifted the event. Another still shortens the party's due dates")


def in_force(party_id: int, day: date) -> QuerySet[CreditEvent]:
    """The events that shorten the due date of a charge that arises on the day."""
    events = CreditEvent.objects.filter(party=party_id)
    return events.exclude(lifted_date__lte=day)


def shortened(invoice: Invoice) -> date | None:
    """The due date under 約款34(5), if an event reaches the document. The text rolls it past no holiday."""
    if invoice.is_purchase or invoice.total <= 0 or not any(KINDS[code].earns_interest for code in invoice.by_kind):
        return None
    # A correction's term runs from its own issue.
    start = (invoice.issue_date or clock.today()) if invoice.corrects_id else invoice.obligation_date
    event = in_force(invoice.contract.party_id, start).order_by("event_date").first()
    day = max(event.event_date, start + SHORT_TERM) if event else date.max
    return day if day < invoice.current_due_date else None


def at_issue(invoices: Sequence[Invoice]) -> None:
    """A reissue keeps the date of the document that it replaces."""
    with_events = set(CreditEvent.objects.values_list("party", flat=True))
    for invoice in invoices:
        if invoice.contract.party_id in with_events and not invoice.replaces_id:
            invoice.due_date = shortened(invoice) or invoice.due_date


def on_termination(contract: Contract, end_date: date, ground: str) -> None:
    """約款34(4)イ. The termination is itself the event."""
    event = CreditEvent(party=contract.party, ground=CreditEvent.Ground.TERMINATED, event_date=end_date)
    event.reason = contract.number
    _take_effect(event, by=None)


def check(event: CreditEvent) -> None:
    if event.event_date > clock.today():
        raise Refused(say("Record this once the day has come."))
    if event.ground == CreditEvent.Ground.LIKELY_LATE and event.event_date != clock.today():
        raise Refused(say("On this ground the event is our notice itself, so its date is today (約款34(4)ヘ)."))


@transaction.atomic
def record(event: CreditEvent, *, by: User) -> None:
    require_role(by, Role.APPROVER)
    check(event)
    _take_effect(event, by=by)


def _take_effect(event: CreditEvent, *, by: User | None) -> None:
    """約款34(5)イ: what was unpaid on the day, and not yet overdue, falls due on it."""
    event.save()
    audit.log(SHORTENED(day=event.event_date), event, by=by)
    with interest.watching([event.party_id]):
        for item in books_of(event.party_id).items:
            unpaid = item.outstanding or any(each.paid_date > event.event_date for each in item.debt.applied)
            invoice = item.invoice
            if invoice and unpaid and (day := shortened(invoice)):
                change_due_date(invoice, due_date=day, reason=BROUGHT_FORWARD, by=by)
    notify(event.party, SHORTENED(day=event.event_date), path=STATEMENT_PATH)


@transaction.atomic
def lift(event: CreditEvent, *, by: User) -> None:
    """Charges that have already arisen keep their dates."""
    require_role(by, Role.APPROVER)
    event = CreditEvent.objects.select_for_update().get(pk=event.pk)
    if event.lifted_date:
        raise Refused(say("Only an event that is in force can be lifted."))
    event.lifted_date = clock.today() + DAY
    event.save(update_fields=["lifted_date"])
    if in_force(event.party_id, event.lifted_date).exists():
        audit.log(LIFTED_ONE, event, by=by)
    else:
        audit.log(LIFTED(day=event.lifted_date), event, by=by)
        notify(event.party, LIFTED(day=event.lifted_date), path=STATEMENT_PATH)
