"""A party's account, as its own members and the staff both see it."""

from datetime import date
from typing import Any

from django import forms
from django.http import StreamingHttpResponse
from django.utils.translation import gettext_lazy as _

from contracts.core import clock
from contracts.core.downloads import table_response
from contracts.register.models import Party
from contracts.register.scope import visible
from contracts.terms.calendar import add_months, month_of
from settlement.ledger import interest, liability, payouts, queries
from settlement.ledger.books import books_of, total
from settlement.ledger.due_dates import in_force
from settlement.ledger.models import Posting

MONTHS_SHOWN = 3


def date_field(label: Any, **options: Any) -> forms.DateField:
    return forms.DateField(label=label, widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"), **options)


class PeriodForm(forms.Form):
    first_day = date_field(_("first day"), required=False)
    last_day = date_field(_("last day"), required=False)

    def __init__(self, query: Any) -> None:
        """The last few months, unless the query names its own days. A blank day sets no bound."""
        recent = {"first_day": add_months(month_of(clock.today()), -MONTHS_SHOWN)}
        super().__init__(query if query.keys() & self.base_fields.keys() else recent)

    def clean(self) -> None:
        if self.days[0] > self.days[1]:
            raise forms.ValidationError(_("The last day cannot come before the first."))

    @property
    def days(self) -> tuple[date, date]:
        return self.cleaned_data.get("first_day") or date.min, self.cleaned_data.get("last_day") or date.max


def statement(user: Any, party: Party, first: date, last: date) -> queries.Statement:
    return queries.statement(visible(user, Posting.objects.filter(entry__party=party.pk)), first=first, last=last)


def page(user: Any, party: Party, query: Any) -> dict[str, Any]:
    """The context of ledger/account.html."""
    books, form = books_of(party.pk), PeriodForm(query)
    return {
        "party": party,
        "books": books,
        "unpaid": total(books.receivable),
        "overdue": total(books.overdue),
        "payable": total(books.payable),
        "deposits_held": queries.deposits_held(party.pk),
        "joint": [(item, shares) for item in books.receivable if (shares := liability.shares(item))],
        "interest": interest.unbilled(books),
        "event": in_force(party.pk, clock.today()).order_by("event_date").first(),
        "bank_account": payouts.account_of(party.pk),
        "form": form,
        "statement": statement(user, party, *form.days) if form.is_valid() else None,
    }


def download(lines: queries.Statement, format: str) -> StreamingHttpResponse:
    headers = [_("posting date"), _("particulars"), _("amount"), _("running balance")]
    rows: list[list[Any]] = [[None, str(_("Brought forward")), None, lines.opening]]
    rows += [[line.entry.posting_date, str(line.entry.memo), line.amount, line.balance] for line in lines.lines]
    return table_response(format, str(_("Account statement")), headers, rows)
