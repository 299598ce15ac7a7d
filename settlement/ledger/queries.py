"""Statements and reports."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

from django.db.models import QuerySet, Sum
from django.utils.translation import gettext_lazy as _

from contracts.register.models import Party
from contracts.terms.calendar import add_months
from settlement.ledger.books import Books, read_books, total
from settlement.ledger.models import Account, Entry, Posting, Reminder
from settlement.ledger.models.entries import PARTY_ACCOUNTS

STATEMENT_PATH = "/statement/"

AGE_LIMITS = (0, 30, 60, 90)
"""Days overdue at which each column of the ageing report ends. One more column takes the rest."""
AGE_LABELS = (_("Not yet due"), _("1-30 days late"), _("31-60 days late"), _("61-90 days late"), _("Over 90 days late"))
JOURNAL_HEADERS = (
    *(_("entry number"), _("posting date"), _("account code"), _("ledger account"), _("debit"), _("credit amount")),
    *(_("party code"), _("name"), _("document number"), _("particulars")),
)


class StatementLine(NamedTuple):
    entry: Entry
    amount: int
    balance: int


@dataclass(frozen=True)
class Statement:
    """Positive when the party owes the operator."""

    opening: int
    lines: list[StatementLine]

    @property
    def closing(self) -> int:
        return self.lines[-1].balance if self.lines else self.opening


class AgeingRow(NamedTuple):
    party: Party | None
    ages: list[int]
    credit: int
    payable: int
    balance: int
    deposits: int

    @property
    def figures(self) -> list[int]:
        return [*self.ages, self.credit, self.payable, self.balance, self.deposits]


def parties_with_balances(on: date = date.max, *, accounts: Sequence[Account] = PARTY_ACCOUNTS) -> set[int]:
    return {party_id for account in accounts for party_id in balances(account, on)}


def balances(account: Account, on: date = date.max) -> dict[int, int]:
    """By party ID, those that are not zero."""
    postings = Posting.objects.filter(account=account, entry__posting_date__lte=on)
    return dict(postings.values_list("entry__party").annotate(balance=Sum("amount")).exclude(balance=0))


def likely_in_arrears(today: date) -> set[int]:
    """A quick sieve before the books are read: parties that owe more than is not due yet, or were just reminded."""
    running = Entry.objects.filter(
        invoice__due_date__gte=today, invoice__corrects=None, invoice__due_date_changes=None, invoice__total__gt=0
    )
    not_due = dict(running.values_list("party").annotate(Sum("invoice__total")))
    reminded = set(Reminder.objects.filter(sent_date__gte=add_months(today, -2)).values_list("entry__party", flat=True))
    owed = balances(Account.RECEIVABLE)
    return reminded | {party_id for party_id, amount in owed.items() if amount > not_due.get(party_id, 0)}


def statement(postings: QuerySet[Posting], *, first: date = date.min, last: date = date.max) -> Statement:
    """`postings` are one party's, as far as the user may see them."""
    postings = postings.filter(account__in=PARTY_ACCOUNTS)
    opening = balance = _sum(postings.filter(entry__posting_date__lt=first))
    within = postings.filter(entry__posting_date__range=(first, last)).select_related("entry__invoice__contract")
    lines = []
    for posting in within.order_by("entry__posting_date", "entry_id", "pk"):
        balance += posting.amount
        lines.append(StatementLine(posting.entry, posting.amount, balance))
    return Statement(opening, lines)


def deposits_held(party_id: int, on: date = date.max) -> int:
    return -_sum(Posting.objects.filter(entry__party=party_id, account=Account.DEPOSITS, entry__posting_date__lte=on))


def ageing(on: date) -> list[AgeingRow]:
    """A row for each party with a balance or a deposit at the end of the day, and last their total."""
    parties = Party.objects.in_bulk(parties_with_balances(on, accounts=[*PARTY_ACCOUNTS, Account.DEPOSITS]))
    found = {books.party_id: books for books in read_books(parties, on=on)}
    rows = []
    for party in sorted(parties.values(), key=lambda party: party.code):
        books, ages = found.get(party.pk, Books(party.pk)), [0] * (len(AGE_LIMITS) + 1)
        for item in books.receivable:
            ages[bisect_left(AGE_LIMITS, (on - item.debt.due_date).days)] += item.outstanding
        figures = books.credit, total(books.payable), books.balance, deposits_held(party.pk, on)
        rows.append(AgeingRow(party, ages, *figures))
    if not rows:
        return []
    _parties, by_age, *others = zip(*rows, strict=True)
    return [*rows, AgeingRow(None, [sum(column) for column in zip(*by_age, strict=True)], *map(sum, others))]


def trial_balance(on: date) -> list[tuple[Account, int]]:
    sums = dict(Posting.objects.filter(entry__posting_date__lte=on).values_list("account").annotate(Sum("amount")))
    return [(account, sums[account]) for account in Account if account in sums]


def journal(first: date, last: date) -> Iterator[list[Any]]:
    """A row for each posting, under `JOURNAL_HEADERS`."""
    postings = Posting.objects.filter(entry__posting_date__range=(first, last)).exclude(amount=0)
    postings = postings.select_related("entry__party", "entry__invoice")
    for posting in postings.order_by("entry__posting_date", "entry_id", "-amount").iterator(2000):
        entry, party = posting.entry, posting.entry.party
        yield [
            *(entry.pk, entry.posting_date, posting.account, posting.get_account_display()),
            *(max(posting.amount, 0), max(-posting.amount, 0)),
            *((party.code, party.name) if party else ("", "")),
            *(entry.invoice.number if entry.invoice else "", str(entry.memo)),
        ]


def _sum(postings: QuerySet[Posting]) -> int:
    return postings.aggregate(sum=Sum("amount"))["sum"] or 0
