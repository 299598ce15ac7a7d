"""What a deposit holds back, and what beat says about it."""

from collections.abc import Iterator
from typing import Any

from django.db import transaction
from django.db.models import Q

from contracts.applications.models import Application
from contracts.applications.registry import Case, TermsChange
from contracts.core import clock
from contracts.core.models import User
from contracts.deposits import queries, services
from contracts.deposits.models import Deposit
from contracts.terms.calendar import DAY
from contracts.terms.messages import Message, phrase, say

WARNING_TIME = 30 * DAY

OVERDUE = phrase("deposit.overdue", "Deposit %(number)s has not been received, and its day has passed (約款36).")
EXPIRING = phrase("deposit.expiring", "Deposit %(number)s will be refunded at the end of its period, within 30 days.")
REFUND_DUE = phrase("deposit.refund_due", "Deposit %(number)s is due for refund, less any debts (約款36).")

_POWERS = ("contract_value", "standby_a_kw", "standby_b_kw", "maximum_kw")


def _adds_supply(change: TermsChange) -> bool:
    if not (change.before and change.after):
        return change.after is not None
    before: Any = change.before
    return any((getattr(change.after, name, None) or 0) > (getattr(before, name, None) or 0) for name in _POWERS)


def blockers(case: Case) -> Iterator[Message]:
    """約款36: the deposit comes before the start. One that is tied to no application holds back all new supply."""
    application = case.application
    if not (application.pk and application.contract):
        return
    adds_supply = any(map(_adds_supply, case.changes))
    holding = Q(application=application) | Q(application=None) if adds_supply else Q(application=application)
    for deposit in application.contract.deposits.filter(holding, is_waived=False):
        if deposit.state == Deposit.State.REQUIRED:
            yield say("Deposit %(number)s has not been received yet (約款36).", number=deposit.number)
        elif adds_supply and deposit.received_date and deposit.received_date > case.day:
            text = say(
                "The deposit came on %(day)s, so a start on or after that day must be agreed.",
                day=deposit.received_date,
            )
            yield text


def release(application: Application, by: User | None) -> None:
    """A deposit for an application that has come to nothing is no longer required."""
    standing = [Deposit.State.REQUIRED, Deposit.State.RECEIVED]
    for deposit in application.deposits.filter(state__in=standing, is_waived=False):
        services.waive(deposit, by=None)


def flag_deposits() -> None:
    today, refunds = clock.today(), queries.due_for_refund()
    flags = {
        OVERDUE.code: queries.awaiting_money().filter(due_date__lt=today),
        EXPIRING.code: queries.held().filter(expiry_date__lte=today + WARNING_TIME).exclude(pk__in=refunds),
        REFUND_DUE.code: refunds,
    }
    for flag, deposits in flags.items():
        for deposit in deposits.exclude(flag=flag):
            with transaction.atomic():
                if Deposit.objects.filter(pk=deposit.pk).exclude(flag=flag).update(flag=flag):
                    services.tell(deposit, Message(flag)(number=deposit.number))
