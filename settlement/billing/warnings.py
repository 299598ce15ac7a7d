"""What a finished run tells the clerk besides its totals."""

from datetime import date

from django.db.models import Max

from contracts.register.queries import price_warning
from contracts.terms.calendar import DAY, add_months
from contracts.terms.messages import Message, phrase
from settlement.billing.differences import key_of, read_stored, rework
from settlement.billing.models import Charge, Invoice, Run
from settlement.billing.sources import SOURCES, Scope, Source

MOST_FOLLOWED = 500
"""How many corrected subjects are followed into later months."""

LATER_MONTH = phrase(
    "run.later_month",
    "The change also alters %(count)s charge(s) already issued for %(month)s, such as that of %(subject)s. "
    "Settle that month again.",
)


def about(run: Run, scope: Scope) -> list[Message]:
    found = []
    last_date = Invoice.objects.filter(month=run.month).aggregate(last=Max("last_date"))["last"]
    if last_date and (warning := price_warning(last_date)):
        found.append(warning)
    corrections = Invoice.objects.filter(month=run.month, number=None, corrects__isnull=False)
    corrected = Charge.objects.filter(invoice__among=list(corrections.values_list("pk", flat=True)))
    subjects = {
        *corrected.values_list("subject", flat=True)[:MOST_FOLLOWED],
        *sorted(scope.changed or ())[:MOST_FOLLOWED],
    }
    reached: dict[date, list[str]] = {}
    for source in SOURCES.values():
        for month, subject in _later_differences(source, scope, subjects):
            reached.setdefault(month, []).append(subject)
    return found + [
        LATER_MONTH(count=len(names), month=f"{month:%Y-%m}", subject=min(names))
        for month, names in sorted(reached.items())
    ]


def _later_differences(source: Source, scope: Scope, subjects: set[str]) -> list[tuple[date, str]]:
    """A corrected peak sets contract power for a year, and a late termination undoes every month since."""
    if not subjects or not source.lookback_days:
        return []
    end, since = add_months(scope.month, 1), scope.month - source.lookback_days * DAY
    stored = read_stored([kind.code for kind in source.kinds], subjects, since_date=since)
    later = {key: before for key, before in stored.issued.items() if before.obligation_date >= end}
    if not later or not (outcome := rework(source, scope, later)):
        return []
    amounts = {key_of(due): due.amount for due in outcome.due}
    held = {(hold.subject, hold.period_date) for hold in outcome.held}
    return [
        (before.obligation_date.replace(day=1), key[0])
        for key, before in later.items()
        if amounts.get(key, 0) != before.amount and not held & {key[:2], (key[0], None)}
    ]
