"""Reminders of overdue debts, which beat sends."""

from django.db import transaction

from contracts.core import clock, counters
from contracts.core.models import Counter
from contracts.register.models import Party
from contracts.register.notices import notify
from contracts.terms.messages import phrase
from settlement.ledger import liability
from settlement.ledger.books import Item, read_books
from settlement.ledger.models import Reminder
from settlement.ledger.queries import STATEMENT_PATH, parties_with_balances

DAYS_OVERDUE = (3, 14, 30)
"""The first leaves time to load the bank's file for the due date."""
FROM_HOUR = 9

REMINDER = phrase(
    "ledger.reminder", "%(memo)s fell due on %(day)s, and %(amount)s yen is unpaid. If you have paid, ignore this."
)
LAST_REMINDER = phrase(
    "ledger.last_reminder",
    "%(memo)s fell due on %(day)s, and %(amount)s yen is still unpaid. We may apply your deposit (約款36) or "
    "terminate the contract (約款55(1)ロ).",
)
JOINT_REMINDER = phrase(
    "ledger.joint_reminder",
    "%(memo)s of your joint contract fell due on %(day)s. You are liable for up to %(amount)s yen of it (約款37).",
)

_LAST_DAY = "reminders"


def send() -> None:
    """Once a day, in office hours."""
    today = clock.today().toordinal()
    if clock.now().hour < FROM_HOUR or Counter.objects.filter(name=_LAST_DAY, value=today).exists():
        return
    with transaction.atomic():
        last_day = counters.lock(_LAST_DAY)
        for books in read_books(parties_with_balances()):
            for item in books.overdue:
                _remind(item, books.party_id)
        last_day.value = today
        last_day.save()


def _remind(item: Item, party_id: int) -> None:
    stage = sum(item.days_overdue >= days for days in DAYS_OVERDUE)
    key = {"entry": item.entry, "due_date": item.debt.due_date, "stage": stage}
    if not stage or not Reminder.objects.get_or_create(**key, defaults={"outstanding": item.outstanding})[1]:
        return
    text = LAST_REMINDER if stage == len(DAYS_OVERDUE) else REMINDER
    facts = {"memo": item.memo, "day": item.debt.due_date}
    notify(Party.objects.get(pk=party_id), text(**facts, amount=item.outstanding), path=STATEMENT_PATH)
    for share in liability.shares(item)[1:]:
        if share.liable:
            notify(share.party, JOINT_REMINDER(**facts, amount=share.liable))
