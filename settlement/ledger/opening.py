"""Balances carried over from earlier books. They earn no interest here: the tax inside them is not known."""

from datetime import date
from typing import NamedTuple

from contracts.core.models import User
from contracts.deposits.services import carry_over, waive
from contracts.register.models import Contract, Party
from contracts.terms.messages import Message, Refused, phrase, say
from settlement.ledger import deposits, interest, posting
from settlement.ledger.models import Account, Entry
from settlement.ledger.models.entries import STANDING

CARRIED = phrase("ledger.carried", "Balance carried over %(reference)s")
REPLACED = phrase("ledger.replaced", "A later file replaced it")


class Balance(NamedTuple):
    """The first five fields are its key."""

    party: Party
    account: Account
    day: date
    reference: str
    contract: Contract | None
    amount: int
    due_date: date | None
    """For a deposit, the last day on which it may be held."""


def store(balance: Balance, *, by: User | None) -> None:
    """Post the balance, in place of an earlier one with its key. An amount of zero only removes that one."""
    party, account, day, reference, contract, amount, due_date = balance
    signed = amount if account == Account.RECEIVABLE else -amount
    same_key = Entry.objects.filter(
        STANDING, kind=Entry.Kind.OPENING, party=party, posting_date=day, reference=reference
    )
    earlier = same_key.filter(postings__account=account, deposit__contract=contract).first()
    if earlier and (earlier.postings.get(account=account).amount, earlier.due_date) == (signed, due_date):
        return
    if earlier and Entry.objects.filter(STANDING, target=earlier).exists():
        raise Refused(say("This balance has been written off. Reverse the write-off first."))
    with interest.watching([party.pk]):
        if earlier:
            withdraw(earlier, reason=REPLACED, on=day, by=by)
        if amount:
            deposit = contract and carry_over(contract, amount=amount, received_date=day, expiry_date=due_date)
            links = {"party": party, "deposit": deposit, "due_date": due_date, "reference": reference}
            amounts = {account: signed, Account.OPENING: -signed}
            posting.post(Entry.Kind.OPENING, amounts, on=day, memo=CARRIED(reference=reference), by=by, **links)
            if deposit:
                deposits.follow(deposit, on=day, by=by)


def withdraw(entry: Entry, *, reason: Message, on: date | None = None, by: User | None) -> None:
    posting.reverse(entry, reason=reason, on=on, by=by)
    if entry.deposit:
        deposits.follow(entry.deposit, on=entry.posting_date, by=by)
        waive(entry.deposit, by=None)  # Or it would be awaited from the party.
