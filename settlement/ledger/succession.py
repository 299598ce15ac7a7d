"""約款52: a successor takes over a contract with its unpaid debts, in both directions, and its deposits."""

from typing import Any

from contracts.applications.registry import Case
from contracts.core import clock
from contracts.core.models import User
from contracts.register.models import Contract, Party
from contracts.terms.messages import Message, phrase, verbatim
from settlement.ledger import interest, posting
from settlement.ledger.books import books_of
from settlement.ledger.models import Account, Entry
from settlement.rules.allocation import Part

PASSED = phrase("ledger.passed", "%(memo)s, passed to the successor")
INHERITED = phrase("ledger.inherited", "%(memo)s, taken over from the predecessor")


def on_approval(case: Case) -> None:
    if case.kind.code == "name_change" and (contract := case.application.contract):
        pass_on(Contract.objects.get(pk=contract.pk), predecessor=case.values["predecessor"], by=case.by)


def pass_on(contract: Contract, *, predecessor: Party, by: User | None) -> None:
    """The contract already names the successor. What has been paid stays in the predecessor's statement."""

    def move(account: Account, amount: int, memo: Message, old: dict[str, Any], new: dict[str, Any]) -> None:
        for party, yen, text, links in [(predecessor, -amount, PASSED, old), (contract.party, amount, INHERITED, new)]:
            amounts = {account: yen, Account.SUCCESSION: -yen}
            posting.post(
                Entry.Kind.SUCCESSION, amounts, on=clock.today(), memo=text(memo=memo), by=by, party=party, **links
            )

    posting.lock()
    with interest.watching([predecessor.pk, contract.party_id]):
        for item in books_of(predecessor.pk).items:
            if item.outstanding and item.debt.contract == contract.number:
                account, sign, link = (
                    (Account.PAYABLE, -1, "counterpart") if item.is_payable else (Account.RECEIVABLE, 1, "target")
                )
                debt = {"inherits": item.invoice, "earning": item.debt.left(Part.RATES)}
                move(account, sign * item.outstanding, item.memo, {link: item.entry}, debt)
    for deposit in contract.deposits.all():
        if deposit.balance:
            move(Account.DEPOSITS, -deposit.balance, verbatim(deposit.number), {}, {})
