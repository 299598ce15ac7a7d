"""The movements of a deposit's money. The ledger posts each one through `hooks.moved`.

`by` is a billing clerk, or None for the operator's own command or beat.
"""

from datetime import date

from django.db import transaction
from django_fsm import can_proceed

from contracts.core import audit, clock
from contracts.core.models import User
from contracts.core.roles import Role, require_role
from contracts.deposits import hooks
from contracts.deposits.models import Deposit, Movement
from contracts.register.models import Contract
from contracts.register.notices import notify
from contracts.terms.calendar import DAY, add_months
from contracts.terms.messages import Refused, phrase, say

LONGEST_MONTHS = 24

NEWS = {
    Movement.Kind.RECEIVED: phrase("deposit.received", "Deposit %(number)s: %(amount)s yen was received."),
    Movement.Kind.APPLIED: phrase("deposit.applied", "Deposit %(number)s: %(amount)s yen was applied to debts."),
    Movement.Kind.REFUNDED: phrase("deposit.refunded", "Deposit %(number)s: %(amount)s yen is being refunded."),
}
REVERSED = phrase("deposit.reversed", "Deposit %(number)s: an entry of %(amount)s yen was reversed.")


def latest_expiry(first_date: date) -> date:
    """約款36: a deposit is held for two years at most."""
    return add_months(first_date, LONGEST_MONTHS) - DAY


@transaction.atomic
def receive(deposit: Deposit, *, received_date: date, by: User | None) -> Movement:
    """The whole amount has arrived. One that came early is also returned early, to stay within two years."""
    deposit = _lock(deposit, "receive", by)
    if received_date > clock.today():
        raise Refused(say("A deposit cannot be received on a day that has not come."))
    deposit.receive()
    deposit.received_date = received_date
    if deposit.ceiling is not None:
        deposit.expiry_date = min(deposit.expiry_date, latest_expiry(received_date))
    return _move(deposit, Movement.Kind.RECEIVED, deposit.amount, received_date, by)


@transaction.atomic
def carry_over(contract: Contract, *, amount: int, received_date: date, expiry_date: date | None = None) -> Movement:
    """A deposit that was already held when the books were opened."""
    deposit = Deposit.objects.create(
        contract=contract,
        ground=Deposit.Ground.CARRIED_OVER,
        amount=amount,
        required_date=received_date,
        due_date=received_date,
        expiry_date=expiry_date or latest_expiry(received_date),
    )
    return receive(deposit, received_date=received_date, by=None)


@transaction.atomic
def apply_to_debts(deposit: Deposit, *, by: User | None) -> Movement:
    """約款36(1)ニ: as much as is in arrears. The rest is still held."""
    deposit = _lock(deposit, "use_up", by)
    amount = min(deposit.balance, sum(hooks.arrears(deposit)))
    if amount <= 0:
        raise Refused(say("A deposit is applied only to overdue debts, or when the contract has ended (約款36)."))
    deposit.balance -= amount
    if not deposit.balance:
        deposit.use_up()
    return _move(deposit, Movement.Kind.APPLIED, amount, clock.today(), by)


@transaction.atomic
def refund(deposit: Deposit, *, by: User | None) -> Movement:
    """約款36(1)ホ, ヘ: all that is left, with no interest."""
    deposit = _lock(deposit, "refund", by)
    amount = deposit.balance
    deposit.refund()
    return _move(deposit, Movement.Kind.REFUNDED, amount, clock.today(), by)


@transaction.atomic
def reverse(movement: Movement, *, by: User | None) -> Movement:
    """Undo the latest movement that still stands."""
    deposit = _lock(movement.deposit, "restore", by)
    if movement != deposit.movements.filter(reverses=None, reversal=None).last():
        raise Refused(say("Only a deposit's latest entry can be reversed."))
    if movement.kind == Movement.Kind.RECEIVED:
        deposit.undo_receipt()
    else:
        deposit.restore(movement.amount)
    return _move(deposit, Movement.Kind(movement.kind), -movement.amount, clock.today(), by, reverses=movement)


def _lock(deposit: Deposit, step: str, by: User | None) -> Deposit:
    if by:
        require_role(by, Role.CLERK)
    deposit = Deposit.objects.select_for_update().get(pk=deposit.pk)
    if not can_proceed(getattr(deposit, step)):
        state = Deposit.State(deposit.state).label
        raise Refused(say("That cannot be done now: %(number)s is “%(state)s”.", number=deposit.number, state=state))
    return deposit


def _move(
    deposit: Deposit, kind: Movement.Kind, amount: int, day: date, by: User | None, reverses: Movement | None = None
) -> Movement:
    deposit.flag = ""
    deposit.save()
    movement = deposit.movements.create(kind=kind, amount=amount, date=day, reverses=reverses, recorded_by=by)
    news = (REVERSED if reverses else NEWS[kind])(number=deposit.number, amount=abs(amount))
    audit.log(news, deposit, by=by)
    notify(deposit.contract.party, news, path=deposit.get_absolute_url())
    hooks.moved(movement)
    return movement
