"""Beat's part in settling: start the runs that have something new, and rescue one that has stalled."""

from datetime import date

from django.db import transaction
from django.db.models import Max

from contracts.core import clock, counters
from contracts.register import queries as register
from contracts.terms.calendar import DAY, add_months, months_between
from settlement.billing import issuing, runs
from settlement.billing.models import Run


def settle_what_is_due() -> None:
    operator = register.operator()
    first = operator.settle_from_date or Run.objects.order_by("pk").values_list("month", flat=True).first()
    with transaction.atomic():
        counters.lock(runs.QUEUE_LOCK)
        latest = Run.objects.filter(pk__in=Run.objects.values("month").annotate(last=Max("pk")).values("last"))
        by_month = {run.month: run for run in latest}
        for month in months_between(first, clock.today()) if first else []:
            if _has_news(month, by_month.get(month)):
                runs.queue(month, by=None, issue=operator.issues_automatically)
    runs.nudge()


def _has_news(month: date, last: Run | None) -> bool:
    """A run that failed is tried again the next day, or when the facts change, and not on every tick."""
    if last is None:
        return True
    if not last.is_over:
        return False
    until = clock.today() if last.state == Run.State.FAILED else min(clock.today(), add_months(month, 1) - DAY)
    return last.as_of_date < until or issuing.is_stale(last)
