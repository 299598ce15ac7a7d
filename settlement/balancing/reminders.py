"""Warning a group that its plan is missing or does not agree, while it can still be put right."""

from datetime import date, timedelta

from django.db import transaction
from django.db.models import QuerySet

from contracts.core import clock
from contracts.register.models import BalancingGroup
from contracts.register.notices import notify
from contracts.terms.calendar import DAY, SLOTS
from contracts.terms.messages import phrase
from settlement.balancing import plan_checks
from settlement.balancing.models import Plan, Reminder
from settlement.balancing.plan_book import PlanBook
from settlement.balancing.plans import day_path
from settlement.rules.balancing import deadlines
from settlement.rules.balancing.deadlines import Stage

NOTICE = timedelta(hours=2)
BLOCK_SLOTS = 12
RECENT = 7 * DAY

_WARNING = phrase("plan.reminder", "Correct the plan of %(group)s before its deadline. %(problem)s")


def remind() -> None:
    """Check tomorrow two hours before its deadline, and each six hours of a day two hours before their first gate."""
    now = clock.now()
    tomorrow = now.date() + DAY
    if now <= deadlines.deadline(Stage.NEXT_DAY, tomorrow) <= now + NOTICE:
        _check(tomorrow, Stage.NEXT_DAY, range(SLOTS))
    day = (now + NOTICE + deadlines.GATE).date()
    block = (now + NOTICE + deadlines.GATE - deadlines.start_of(day)) // deadlines.HALF_HOUR // BLOCK_SLOTS
    opens = max(block * BLOCK_SLOTS, deadlines.first_open_slot(day, now))
    _check(day, f"gate-{block}", range(opens, (block + 1) * BLOCK_SLOTS))


def planning_here(day: date) -> QuerySet[BalancingGroup]:
    """Only groups that have lately sent their own plans here are warned: others send them through OCCTO."""
    senders = Plan.objects.filter(date__gte=day - RECENT).exclude(stage=Stage.FINAL).values("group")
    groups = BalancingGroup.objects.filter(pk__in=senders, contract__start_date__lte=day)
    return groups.exclude(contract__end_date__lte=day).select_related("contract__party")


def _check(day: date, stage: str, slots: range) -> None:
    done = Reminder.objects.filter(date=day, stage=stage).values("group")
    book = PlanBook(day, day + DAY)
    for group in planning_here(day).exclude(pk__in=done):
        with transaction.atomic():
            if Reminder.objects.get_or_create(group=group, date=day, stage=stage)[1]:
                for problem in plan_checks.problems(book, group, slots)[:1]:
                    notify(group.contract.party, _WARNING(group=group.code, problem=problem), path=day_path(group, day))
    Reminder.objects.filter(date__lt=day - RECENT).delete()
