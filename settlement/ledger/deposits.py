"""A deposit's money (約款36). `contracts.deposits` holds the requirement, and follows the ledger's totals."""

from datetime import date

from django.db import transaction
from django.db.models import Sum

from contracts.core import clock
from contracts.core.models import User
from contracts.core.roles import Role, require_role
from contracts.deposits import queries, services
from contracts.deposits.models import Deposit
from contracts.terms.messages import Refused, phrase, say
from settlement.ledger import interest, posting
from settlement.ledger.books import books_of, total
from settlement.ledger.models import Account, Entry, Posting

APPLIED = phrase("ledger.deposit_applied", "Deposit %(number)s applied to debts")
RELEASED = phrase("ledger.deposit_released", "Refund of deposit %(number)s")


def totals(deposit: Deposit) -> dict[str, int]:
    postings = Posting.objects.filter(entry__deposit=deposit, account=Account.DEPOSITS)
    sums = dict(postings.values_list("entry__kind").annotate(Sum("amount")))
    return {
        "received": -sums.get(Entry.Kind.DEPOSIT_RECEIVED, 0) - sums.get(Entry.Kind.OPENING, 0),
        "applied": sums.get(Entry.Kind.DEPOSIT_APPLIED, 0),
        "refunded": sums.get(Entry.Kind.DEPOSIT_RELEASED, 0),
    }


def follow(deposit: Deposit, *, on: date, by: User | None) -> None:
    """Call this after any entry that names the deposit."""
    sums = totals(deposit)
    if sums["received"] < sums["applied"] + sums["refunded"]:
        raise Refused(say("Deposit %(number)s has been used. Reverse those entries first.", number=deposit.number))
    services.record_money(deposit, **sums, on=on, by=by)


def applicable(deposit: Deposit) -> int:
    """約款36(1)ニ: what is overdue, and once the contract has ended, all that is owed under it."""
    contract = deposit.contract
    has_ended = contract.end_date is not None and contract.end_date <= clock.today()
    debts = books_of(contract.party_id).receivable
    owed = total(item for item in debts if item.days_overdue or (has_ended and item.debt.contract == contract.number))
    return min(deposit.balance, owed)


@transaction.atomic
def apply(deposit: Deposit, *, by: User) -> None:
    """It counts as a payment made today, so interest runs until then."""
    _lock(deposit, by)
    if not (amount := applicable(deposit)):
        raise Refused(say("A deposit is applied only to overdue debts, or once the contract has ended (約款36)."))
    with interest.watching([deposit.contract.party_id]):
        _move(deposit, Entry.Kind.DEPOSIT_APPLIED, Account.RECEIVABLE, amount, by)


@transaction.atomic
def release(deposit: Deposit, *, by: User) -> None:
    """約款36(1)ヘ: apply what may be applied, and owe the party the rest, which the next bulk transfer pays."""
    _lock(deposit, by)
    if not queries.due_for_refund().filter(pk=deposit.pk).exists():
        raise Refused(say("A deposit is refunded once its time is up, its contract has ended, or it is waived."))
    if applicable(deposit):
        apply(deposit, by=by)
        deposit.refresh_from_db()
    if deposit.balance:
        _move(deposit, Entry.Kind.DEPOSIT_RELEASED, Account.PAYABLE, deposit.balance, by)


def _lock(deposit: Deposit, by: User) -> None:
    require_role(by, Role.CLERK)
    posting.lock()
    deposit.refresh_from_db()


def _move(deposit: Deposit, kind: str, to: Account, amount: int, by: User) -> None:
    memo = (APPLIED if to == Account.RECEIVABLE else RELEASED)(number=deposit.number)
    amounts = {Account.DEPOSITS: amount, to: -amount}
    posting.post(kind, amounts, on=clock.today(), memo=memo, by=by, party=deposit.contract.party, deposit=deposit)
    follow(deposit, on=clock.today(), by=by)
