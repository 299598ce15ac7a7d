"""The ledger's part of the two home pages, and of a reviewer's checklist."""

from collections.abc import Iterator
from datetime import date

from django.urls import reverse
from django.utils.translation import gettext as _

from contracts.applications.registry import Case, Check
from contracts.core import clock
from contracts.core.models import User
from contracts.core.panels import MOST_ITEMS, Item, Panel
from contracts.register.models import Party
from contracts.register.scope import membership
from contracts.terms.messages import say
from settlement.ledger.books import Item as Debt
from settlement.ledger.books import books_of, read_books, total
from settlement.ledger.models import Account, Transfer
from settlement.ledger.queries import STATEMENT_PATH, balances, likely_in_arrears


def unpaid(user: User) -> Panel | None:
    if not (member := membership(user)):
        return None
    items = [
        Item(item.memo, STATEMENT_PATH, due_date=item.debt.due_date, amount=item.outstanding)
        for item in books_of(member.party_id).receivable
    ]
    return Panel(_("Unpaid invoices"), items, path=STATEMENT_PATH, empty=_("Nothing is unpaid."), order=30)


def unmatched(user: User) -> Panel:
    waiting = Transfer.objects.filter(state=Transfer.State.UNMATCHED).order_by("paid_date")
    items = [
        Item(
            transfer, reverse("admin:ledger_transfer_change", args=[transfer.pk]), transfer.note, amount=transfer.amount
        )
        for transfer in waiting[:MOST_ITEMS]
    ]
    path = reverse("admin:ledger_transfer_changelist") + "?state__exact=unmatched"
    return Panel(_("Transfers to match"), items, waiting.count(), path, order=10)


def arrears(user: User) -> Panel:
    items = _by_party({books.party_id: books.overdue for books in read_books(likely_in_arrears(clock.today()))})
    return Panel(_("Parties in arrears"), items, path=reverse("admin:ledger_partyaccount_changelist"), order=30)


def to_pay(user: User) -> Panel:
    everyone = read_books(balances(Account.PAYABLE), accounts=[Account.PAYABLE])
    items = _by_party({books.party_id: books.payable for books in everyone})
    return Panel(_("What we have to pay"), items, path=reverse("admin:ledger_payoutbatch_changelist"), order=30)


def unpaid_debts_check(case: Case) -> Iterator[Check]:
    """約款16: how a party has paid is a ground for declining its application."""
    if amount := total(books_of(case.application.party_id).overdue):
        yield Check(
            "arrears", say("The applicant has %(amount)s yen overdue, and I have weighed that (約款16).", amount=amount)
        )


def _by_party(debts: dict[int, list[Debt]]) -> list[Item]:
    parties = Party.objects.in_bulk(debts)
    items = [
        Item(
            parties[party_id],
            reverse("admin:ledger_partyaccount_change", args=[party_id]),
            due_date=min(item.debt.due_date for item in unpaid),
            amount=total(unpaid),
        )
        for party_id, unpaid in debts.items()
        if unpaid
    ]
    return sorted(items, key=lambda item: item.due_date or date.max)
