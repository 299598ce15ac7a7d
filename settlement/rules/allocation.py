"""Which money paid which debt (約款35(1)ニ).

Nothing here is stored. The answer follows from a party's entries whenever it is asked for, so a correction or a
reversal cannot leave a stale allocation behind. Every amount is seen from the debtor's side: positive is owed.
"""

from bisect import insort
from collections import Counter, deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import IntEnum
from typing import NamedTuple


class Part(IntEnum):
    """The parts of a debt, in the order in which money clears them."""

    RATES = 1
    """料金, which alone earn interest."""
    OTHER_TAXED = 2
    OTHER_UNTAXED = 3
    INTEREST = 4


class Receipt(NamedTuple):
    paid_date: date
    key: int
    """Keys rise in the order in which debts and receipts were recorded."""
    amount: int


class Applied(NamedTuple):
    receipt: int
    paid_date: date
    part: Part
    amount: int


@dataclass(eq=False)
class Debt:
    key: int
    obligation_date: date
    due_date: date
    parts: dict[Part, int]
    contract: str = ""
    """Orders the debts of one obligation date."""
    applied: list[Applied] = field(default_factory=list)

    @property
    def amount(self) -> int:
        return sum(self.parts.values())

    @property
    def outstanding(self) -> int:
        return self.amount - sum(each.amount for each in self.applied)

    def left(self, part: Part) -> int:
        return self.parts.get(part, 0) - sum(each.amount for each in self.applied if each.part == part)

    def forgive(self, amount: int) -> int:
        """Take an amount off the end that money reaches last, and return what did not fit."""
        for part in sorted(self.parts, reverse=True):
            taken = min(amount, self.parts[part])
            self.parts[part] -= taken
            amount -= taken
        return amount


def net(family: Sequence[Debt]) -> dict[int, int]:
    """Set what the corrections of one document take off against what it billed, the latest bill first.

    What was billed in error was never owed, so the debt shrinks as from its start. Returns, by key, the credit
    that found nothing of its own part to cancel.
    """
    credits: Counter[int] = Counter()
    for index, debt in enumerate(family):
        for part, amount in debt.parts.items():
            if amount < 0:
                debt.parts[part] = 0
                for earlier in reversed(family[:index]):
                    if taken := min(-amount, earlier.parts.get(part, 0)):
                        earlier.parts[part] -= taken
                        amount += taken
                credits[debt.key] -= amount
        credits[debt.key] = debt.forgive(credits[debt.key])
    return dict(+credits)


def take_back(receipts: Iterable[Receipt], *, key: int, amount: int) -> tuple[list[Receipt], int]:
    """A refund returns the newest money recorded before it. Also gives the part that no money covers."""
    kept = []
    for receipt in sorted(receipts, reverse=True):
        taken = min(amount, receipt.amount) if receipt.key < key else 0
        kept.append(receipt._replace(amount=receipt.amount - taken))
        amount -= taken
    return kept, amount


def allocate(debts: Iterable[Debt], receipts: Iterable[Receipt]) -> list[Receipt]:
    """Fill each debt's `applied`, and return the money that is left as credit.

    Receipts go in order of payment. Each clears the debts that were on the books when it was recorded, oldest
    obligation first, and its remainder clears later ones as they come. So a bill that is issued late never takes
    money away from an invoice that was already paid.
    """
    coming = deque(sorted((debt for debt in debts if debt.outstanding), key=lambda debt: debt.key))
    known: list[Debt] = []
    credit = []
    for receipt in sorted(receipts):
        while coming and coming[0].key < receipt.key:
            insort(known, coming.popleft(), key=lambda debt: (debt.obligation_date, debt.contract, debt.key))
        amount = receipt.amount
        while amount and (known or coming):
            amount = _pay(known[0] if known else coming[0], receipt, amount)
            if known and not known[0].outstanding:
                del known[0]
            elif not known and not coming[0].outstanding:
                coming.popleft()
        if amount:
            credit.append(receipt._replace(amount=amount))
    return credit


def _pay(debt: Debt, receipt: Receipt, amount: int) -> int:
    for part in Part:
        if taken := min(amount, debt.left(part)):
            debt.applied.append(Applied(receipt.key, receipt.paid_date, part, taken))
            amount -= taken
    return amount
