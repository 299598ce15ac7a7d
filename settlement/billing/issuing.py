"""Turns drafts into numbered, frozen documents."""

from collections.abc import Sequence

from django.db import transaction
from django.forms.models import model_to_dict

from contracts.core import audit, changes, clock, counters, database
from contracts.core.models import User
from contracts.core.roles import Role, require_role
from contracts.register import queries as register
from contracts.terms.calendar import add_months
from contracts.terms.messages import Refused, phrase, say
from settlement.billing import drafts, hooks
from settlement.billing.kinds import SERIES
from settlement.billing.models import Invoice, Run

RUN_LOCK = "runs"
COUNTER_PREFIX = "invoices-"
ISSUED = phrase("invoice.issued", "Issued the document")
RUN_ISSUED = phrase("run.issued", "Issued %(count)s document(s)")
STALE = phrase("run.stale", "Readings or terms changed after this run, so nothing was issued. Settle the month again.")

_OPERATOR_FIELDS = (
    *("name", "address", "registration_number", "area", "bank_code", "bank_name", "branch_code", "branch_name"),
    *("account_type", "account_number", "account_holder"),
)
_SET_AT_ISSUE = ("number", "issue_date", "issued_by", "issuer", "recipient", "run", "due_date")
_PARTY_FIELDS = ("code", "name", "address", "registration_number")


class StaleDrafts(Refused):
    pass


def is_stale(run: Run) -> bool:
    """Whether a fact that the run could have used has changed since it began."""
    return changes.after(run.revision, reaching_before=min(add_months(run.month, 1), run.as_of_date)).exists()


@transaction.atomic
def issue_run(run: Run, *, by: User) -> list[Invoice]:
    """Issue the drafts that an approver has reviewed. Whoever started a run that drafted them may not."""
    require_role(by, Role.APPROVER)
    counters.lock(RUN_LOCK)
    run.refresh_from_db()
    runs = Run.objects.filter(month=run.month)
    if run.issued_at:
        raise Refused(say("This run has already been issued."))
    if run.state != Run.State.FINISHED or runs.filter(pk__gt=run.pk).exists():
        raise Refused(say("Only a month's latest run can be issued, once it has finished."))
    if Run.objects.filter(state=Run.State.RUNNING).exists():
        raise Refused(say("Another month is being settled. Issue when that has finished."))
    last_issued = runs.exclude(issued_at=None).order_by("pk").values_list("pk", flat=True).last() or 0
    if runs.filter(pk__gt=last_issued, started_by=by).exists():
        raise Refused(say("You started this month's settlement, so a second person must issue it."))
    changes.hold_still()
    pending = Invoice.objects.filter(month=run.month, number=None)
    reviewed = {pk: totals for pk, *totals in pending.values_list("pk", "total", "charge_count")}
    invoices = drafts.add_up(pending.select_related("contract__party"))
    if any(reviewed[each.pk] != [each.total, each.charge_count] for each in invoices):
        raise StaleDrafts(STALE)
    return issue_drafts(run, invoices, by=by)


def issue_drafts(run: Run, invoices: list[Invoice], *, by: User | None) -> list[Invoice]:
    """Issue all of the month's drafts, just added up, or none. The caller holds the transaction and `RUN_LOCK`."""
    changes.hold_still()
    if is_stale(run):
        raise StaleDrafts(STALE)
    invoices.sort(key=lambda each: (each.obligation_date, each.contract.number, each.series, each.pk))
    issue(invoices, by=by, run=run)
    run.issued_by, run.issued_at = by, clock.now()
    run.save()
    audit.log(RUN_ISSUED(count=len(invoices)), run, by=by)
    return invoices


def issue(invoices: Sequence[Invoice], *, by: User | None, run: Run | None = None) -> None:
    """Number and freeze drafts whose totals are up to date, with both parties' details as they now stand."""
    today, issuer = clock.today(), model_to_dict(register.operator(), _OPERATOR_FIELDS)
    counter = counters.lock(f"{COUNTER_PREFIX}{today.year}")
    for invoice in invoices:
        counter.value += 1
        invoice.number = number_of(today.year, counter.value)
        invoice.issue_date, invoice.issued_by, invoice.issuer, invoice.run = today, by, issuer, run
        invoice.recipient = model_to_dict(invoice.contract.party, _PARTY_FIELDS)
        if invoice.corrects_id:
            invoice.due_date = SERIES[invoice.series].correction_due_date(today)
    hooks.adjust_due_dates(invoices)
    database.save_fields(invoices, (*drafts.TOTALS, *_SET_AT_ISSUE))
    counter.save()
    audit.log_each(ISSUED, invoices, by=by)
    hooks.invoices_issued(invoices)


def number_of(year: int | str, serial: int) -> str:
    """Numbers run without a gap within each year of issue."""
    return f"{year}-{serial:07}"
