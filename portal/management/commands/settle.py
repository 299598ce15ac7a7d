from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from portal.management.base import TakusoCommand, month_argument
from settlement.billing import review, runs
from settlement.billing.models import Hold, Run

MOST_LISTED = 50
SOME_HELD = 3


class Command(TakusoCommand):
    help = "Work out the charges whose payment obligation arises in a month, and draft their invoices."

    def add_arguments(self, parser: Any) -> None:
        parser.add_argument("month", type=month_argument, metavar="YYYY-MM")
        parser.add_argument("--issue", action="store_true", help="also issue the drafts, as the operator")
        parser.add_argument("--full", action="store_true", help="work out every point, not only those that changed")

    def handle(self, *args: Any, month: date, issue: bool, full: bool, **options: Any) -> None:
        with self._progress(f"{month:%Y-%m}") as report:
            run = runs.settle(month, issue=issue, full=full, report=report, warn=lambda m: self.stderr.write(str(m)))
        self._summarise(run)
        for warning in run.warnings.all():
            self.stderr.write(_("Warning: %(message)s") % {"message": warning})
        if self._list_holds(month):
            raise SystemExit(SOME_HELD)

    @contextmanager
    def _progress(self, label: str) -> Iterator[runs.Report | None]:
        if not self.stderr.isatty():
            yield None
            return
        from rich.console import Console
        from rich.progress import Progress

        with Progress(console=Console(stderr=True), transient=True) as bar:
            task = bar.add_task(label, total=None)
            yield lambda done, planned: bar.update(task, completed=done, total=planned or None)

    def _summarise(self, run: Run) -> None:
        documents = review.documents(run)
        text = (
            _("%(month)s: issued %(count)s document(s) for %(total)s yen.")
            if run.issued_at
            else _("%(month)s: drafted %(count)s document(s) for %(total)s yen.")
        )
        totals = list(documents.values_list("total", flat=True))
        month = run.month.isoformat()[:7]
        self.stdout.write(text % {"month": month, "count": len(totals), "total": f"{sum(totals):,}"})
        for line in review.summary(documents):
            self.stdout.write(f"  {line}")

    def _list_holds(self, month: date) -> int:
        holds = Hold.objects.filter(month=month)
        if count := holds.count():
            self.stdout.write(_("%(count)s held back:") % {"count": count})
            for hold in holds.select_related("contract").order_by("subject")[:MOST_LISTED]:
                self.stdout.write(f"  {hold.subject} {hold.contract} {hold.cause}")
        if count > MOST_LISTED:
            self.stdout.write(_("The rest are in the admin's queue of held charges."))
        return count
