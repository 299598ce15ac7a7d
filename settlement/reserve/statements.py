"""From notice to payment (運用規程44): netting, consent, objection, and the provider's own invoice."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from django.db import transaction
from django.db.models import Q, QuerySet

from contracts.core import audit, changes, clock
from contracts.core.models import User
from contracts.core.roles import Role, require_role
from contracts.register.notices import notify
from contracts.terms.calendar import add_months
from contracts.terms.messages import Message, Refused, phrase, say
from settlement.billing.models import Invoice
from settlement.billing.services import change_due_date
from settlement.ledger.adjustments import set_off
from settlement.reserve import series
from settlement.reserve.models import Reply
from settlement.reserve.submissions import require_provider
from settlement.rules.reserve import times

NOTICE = phrase(
    "reserve.notice",
    "Please check purchase statement %(number)s. Unless you object by %(day)s, you are taken to agree (運用規程44(1)).",
)
REPLIED = phrase("reserve.replied", "Replied to a reserve statement")
ANSWERED = phrase("reserve.answered", "The objection to %(number)s was answered: %(answer)s")
SENT_LATE = phrase("reserve.sent_late", "The provider's invoice was sent late (運用規程44(7))")

WAITING = say("Awaiting consent")
AGREED = say("Consented")
DEEMED = say("Consent deemed")
OBJECTED = say("Objection awaiting an answer")
SETTLED = say("Objection answered")
NOTICED = say("Notice given")


def documents() -> QuerySet[Invoice]:
    issued = Invoice.objects.filter(series__in=series.CODES, number__isnull=False)
    return issued.select_related("contract__party").prefetch_related("reserve_replies", "due_date_changes")


def issued_with(invoice: Invoice) -> QuerySet[Invoice]:
    """The contract's documents of both classes that are paid together. Default may bring one forward alone."""
    together = Q(due_date=invoice.due_date)
    if not invoice.corrects_id:
        together |= Q(obligation_date=invoice.obligation_date, corrects=None)
    return documents().filter(together, contract=invoice.contract_id)


@dataclass(frozen=True)
class Statement:
    """An issued document of either class, and where its notice stands."""

    invoice: Invoice

    @property
    def month(self) -> date:
        return add_months(self.invoice.obligation_date.replace(day=1), -times.MONTHS_TO_SETTLE)

    @property
    def notice_date(self) -> date:
        assert self.invoice.issue_date
        return self.invoice.issue_date

    @property
    def consent_deadline(self) -> date | None:
        return times.consent_deadline(self.notice_date) if self.invoice.is_purchase else None

    @property
    def invoicing_deadline(self) -> date:
        return times.invoicing_deadline(self.notice_date)

    @property
    def net(self) -> int:
        """運用規程44(2): positive when the provider pays."""
        return sum(issued_with(self.invoice).values_list("total", flat=True))

    def replies(self, kind: str) -> list[Reply]:
        return [reply for reply in self.invoice.reserve_replies.all() if reply.kind == kind]

    @property
    def status(self) -> Message:
        objections = self.replies(Reply.Kind.OBJECTION)
        if self.replies(Reply.Kind.CONSENT):
            return AGREED
        if objections:
            return SETTLED if all(objection.answer for objection in objections) else OBJECTED
        if not self.consent_deadline:
            return NOTICED
        return DEEMED if clock.today() > self.consent_deadline else WAITING

    @property
    def open_replies(self) -> list[str]:
        """What the provider can still say."""
        status = self.status
        kinds: list[str] = [Reply.Kind.CONSENT] if status in (WAITING, SETTLED) else []
        if status in (WAITING, SETTLED, NOTICED):
            kinds.append(Reply.Kind.OBJECTION)
        together = Reply.objects.filter(kind=Reply.Kind.INVOICE, invoice__in=issued_with(self.invoice))
        if self.invoice.total < 0 and self.net < 0 and not together.exists():
            kinds.append(Reply.Kind.INVOICE)
        return kinds


def remarks(invoice: Invoice) -> Iterator[Message]:
    if invoice.series in series.CODES and invoice.issue_date:
        yield say("What each side owes under this contract is netted, and only the remainder is paid (運用規程44(2)).")
        if deadline := Statement(invoice).consent_deadline:
            yield NOTICE(number=invoice.number, day=deadline)


def on_issue(invoices: Sequence[Invoice]) -> None:
    for invoice in invoices:
        if invoice.series in series.CODES:
            _follow_issue(invoice)


def _follow_issue(invoice: Invoice) -> None:
    """運用規程44(1), (2): give notice, and set what each side owes against the other's."""
    if invoice.is_purchase and not invoice.is_cancellation:
        message = NOTICE(number=invoice.number, day=Statement(invoice).consent_deadline)
        notify(invoice.contract.party, message, path=f"/reserve/statements/{invoice.number}/")
    for other in issued_with(invoice).filter(number__lt=invoice.number).order_by("pk"):
        if invoice.total * other.total < 0:
            credit, debit = sorted((invoice, other), key=lambda each: each.total)
            set_off(credit=credit, debit=debit)


@transaction.atomic
def reply(invoice: Invoice, kind: str, text: str = "", *, by: User) -> Reply:
    require_provider(by, invoice.contract.party_id)
    changes.hold_still()
    statement = Statement(documents().get(pk=invoice.pk))
    if kind not in statement.open_replies:
        raise Refused(
            say("That reply cannot be given now. The document stands as: %(status)s", status=statement.status)
        )
    if kind == Reply.Kind.OBJECTION and not text.strip():
        raise Refused(say("Say what is wrong in the document."))
    made = Reply.objects.create(invoice=invoice, kind=kind, text=text.strip(), sent_by=by)
    audit.log(REPLIED, invoice, by=by)
    if kind == Reply.Kind.INVOICE:
        _extend(statement, made.date, by)
    return made


def _extend(statement: Statement, sent_date: date, by: User) -> None:
    for invoice in issued_with(statement.invoice).filter(total__lt=0):
        day = times.extended_due_date(invoice.due_date, notice_date=statement.notice_date, sent_date=sent_date)
        if day > invoice.current_due_date:
            change_due_date(invoice, due_date=day, reason=SENT_LATE, by=by)


def answer_problems(objection: Reply) -> Iterator[Message]:
    if objection.kind != Reply.Kind.OBJECTION or not objection.answer:
        yield say("Only an objection takes an answer, and the answer cannot be blank.")


@transaction.atomic
def answer(objection: Reply, *, by: User) -> None:
    """運用規程44(9). If the provider is right, staff put the facts right, and the month's next run corrects it."""
    require_role(by, Role.CLERK)
    for problem in answer_problems(objection):
        raise Refused(problem)
    objection.answered_date = clock.today()
    objection.save()
    invoice = objection.invoice
    message = ANSWERED(number=invoice.number, answer=objection.answer)
    audit.log(message, invoice, by=by)
    notify(invoice.contract.party, message, path=f"/reserve/statements/{invoice.number}/")
