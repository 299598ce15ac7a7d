"""Requiring a deposit (約款36), and keeping it in step with the ledger."""

from datetime import date
from itertools import chain
from typing import NamedTuple

from django.db import transaction

from contracts.applications import workflow
from contracts.applications.models import PENDING, Application
from contracts.applications.registry import Cost
from contracts.core import audit, clock, counters
from contracts.core.models import User
from contracts.core.roles import Role, require_role
from contracts.deposits import hooks
from contracts.deposits.models import Deposit
from contracts.register.models import Contract
from contracts.register.notices import notify
from contracts.terms.calendar import DAY, add_months
from contracts.terms.messages import Message, Refused, phrase, say

CEILING_MONTHS = 3
LONGEST_MONTHS = 24
MANAGERS = (Role.REVIEWER, Role.APPROVER, Role.CLERK)

REQUIRED = phrase("deposit.required", "Deposit %(number)s: please deposit %(amount)s yen by %(day)s (約款36).")
WAIVED = phrase("deposit.waived", "Deposit %(number)s is no longer required.")
RECEIVED = phrase("deposit.received", "Deposit %(number)s: %(amount)s yen was received.")
APPLIED = phrase("deposit.applied", "Deposit %(number)s: %(amount)s yen was applied to debts.")
REFUNDED = phrase("deposit.refunded", "Deposit %(number)s: %(amount)s yen is being refunded.")
REVERSED = phrase("deposit.reversed", "Deposit %(number)s: an entry of %(amount)s yen was reversed.")

_Ground, _Kind = Deposit.Ground, Contract.Kind
_COMMON = {_Ground.NEW_SUPPLY, _Ground.LATE_PAYMENT}
GROUNDS: dict[str, set[Deposit.Ground]] = {
    _Kind.SUPPLY: _COMMON | {_Ground.IMBALANCE},
    _Kind.GENERATION: _COMMON | {_Ground.INTERCONNECTION, _Ground.CONGESTION},
    _Kind.INTERCONNECTION: _COMMON | {_Ground.INTERCONNECTION},
    _Kind.DEMAND_RESPONSE: _COMMON,
}
SET_BY_OCCTO = (_Ground.INTERCONNECTION, _Ground.CONGESTION)
"""Their amounts follow the rules of 電力広域的運営推進機関, and the limits of 約款36 do not apply."""


class Ceiling(NamedTuple):
    parts: list[Cost]
    standing: int
    """What the contract's other deposits under 約款36 already take up."""

    @property
    def monthly(self) -> int:
        return max(sum(part.amount or 0 for part in self.parts), 0)

    @property
    def amount(self) -> int:
        return max(CEILING_MONTHS * self.monthly - self.standing, 0)


def ceiling(contract: Contract) -> Ceiling:
    """Three months of expected charges."""
    others = contract.deposits.exclude(ground__in=SET_BY_OCCTO)
    return Ceiling(list(chain(*hooks.expected_charges(contract))), sum(d.balance + d.outstanding for d in others))


def latest_expiry(first_date: date) -> date:
    return add_months(first_date, LONGEST_MONTHS) - DAY


@transaction.atomic
def require(
    contract: Contract,
    *,
    ground: str,
    amount: int,
    due_date: date,
    expiry_date: date | None = None,
    application: Application | None = None,
    by: User,
) -> Deposit:
    """Without `expiry_date`, it is held for as long as the tariff allows."""
    require_role(by, *MANAGERS)
    counters.lock(workflow.LOCK)  # So that no approval slips past it, and no other deposit past the ceiling.
    deposit = Deposit(
        contract=contract,
        application=application,
        ground=ground,
        amount=amount,
        ceiling=None if ground in SET_BY_OCCTO else ceiling(contract).amount,
        due_date=due_date,
        expiry_date=expiry_date or latest_expiry(due_date),
        required_by=by,
    )
    if problem := _ground_problem(deposit) or _terms_problem(deposit):
        raise Refused(problem)
    deposit.save()
    tell(deposit, REQUIRED(number=deposit.number, amount=amount, day=due_date), by)
    return deposit


def _ground_problem(deposit: Deposit) -> Message | None:
    contract = deposit.contract
    if deposit.ground not in GROUNDS.get(contract.kind, ()):
        return say("The tariff gives no such ground for a deposit on this kind of contract (約款36).")
    if contract.end_date and contract.end_date <= clock.today():
        return say("The contract has ended.")
    waiting = contract.applications.filter(state__in=PENDING)
    if deposit.application and not waiting.filter(pk=deposit.application.pk).exists():
        return say("That application is not waiting for a decision on this contract.")
    if deposit.ground == _Ground.NEW_SUPPLY and contract.kind != _Kind.DEMAND_RESPONSE and not waiting.exists():
        return say("A deposit for new supply is required before that supply is approved, and none is applied for.")
    return None


def _terms_problem(deposit: Deposit) -> Message | None:
    if deposit.amount <= 0:
        return say("A deposit must be more than zero.")
    if not clock.today() <= deposit.due_date < deposit.expiry_date:
        return say("The day to deposit by must be today or later, and before the last day of holding.")
    if deposit.ceiling is None:
        return None
    if deposit.amount > deposit.ceiling:
        return say("At most %(most)s yen, by three months of expected charges (約款36).", most=deposit.ceiling)
    if deposit.expiry_date > (latest := latest_expiry(deposit.due_date)):
        return say("A deposit is held for two years at most, so until %(day)s (約款36).", day=latest)
    return None


@transaction.atomic
def waive(deposit: Deposit, *, by: User | None) -> Deposit:
    """Stop requiring it. Whatever is held becomes due for refund."""
    if by:
        require_role(by, *MANAGERS)
    deposit = Deposit.objects.select_for_update().get(pk=deposit.pk)
    if deposit.is_waived or deposit.state not in (Deposit.State.REQUIRED, Deposit.State.RECEIVED):
        raise Refused(WAIVED(number=deposit.number))
    deposit.is_waived = True
    deposit.follow_the_money()
    deposit.save()
    tell(deposit, WAIVED(number=deposit.number), by)
    return deposit


def carry_over(contract: Contract, *, amount: int, received_date: date, expiry_date: date | None = None) -> Deposit:
    """A deposit from before the books were opened. The ledger then records its money like any other's."""
    return Deposit.objects.create(
        contract=contract,
        ground=_Ground.CARRIED_OVER,
        amount=amount,
        required_date=received_date,
        due_date=received_date,
        expiry_date=expiry_date or latest_expiry(received_date),
    )


@transaction.atomic
def record_money(
    deposit: Deposit, *, received: int, applied: int, refunded: int, on: date, by: User | None = None
) -> Deposit:
    """Take the ledger's running totals, which a reversal may lower. Money that came early also goes back early."""
    deposit = Deposit.objects.select_for_update().get(pk=deposit.pk)
    moves = [
        (RECEIVED, received - deposit.received),
        (APPLIED, applied - deposit.applied),
        (REFUNDED, refunded - deposit.refunded),
    ]
    if received and not deposit.received and deposit.ceiling is not None:
        deposit.expiry_date = min(deposit.expiry_date, latest_expiry(on))
    deposit.received, deposit.applied, deposit.refunded = received, applied, refunded
    deposit.received_date = (deposit.received_date or on) if received >= deposit.amount else None
    deposit.follow_the_money()
    deposit.save()
    for news, amount in moves:
        if amount:
            tell(deposit, (news if amount > 0 else REVERSED)(number=deposit.number, amount=abs(amount)), by)
    return deposit


def tell(deposit: Deposit, news: Message, by: User | None = None) -> None:
    audit.log(news, deposit, by=by)
    notify(deposit.contract.party, news, path=deposit.get_absolute_url())
