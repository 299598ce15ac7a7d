"""Groups that stay far from their plans (約款36(1)イ(ロ), 40(3)), and telling groups what the operator does."""

from collections import Counter

from django.db import transaction
from django.urls import reverse

from contracts.core import audit, clock
from contracts.core.formats import day
from contracts.core.models import User
from contracts.core.roles import Role, require_role
from contracts.register.models import BalancingGroup
from contracts.register.notices import notify
from contracts.terms.calendar import DAY, add_months, month_of
from contracts.terms.messages import phrase
from settlement.balancing import overview
from settlement.balancing.models import Instruction, Reminder, Statement
from settlement.rules.balancing.dispatch import CAUSE_LABELS, Cause
from settlement.rules.balancing.imbalance import SETTLED_ROLES

FAR_PERCENT = 20
MONTHS_WATCHED = 3
GROUPS_A_TICK = 5

_ASKED = phrase(
    "balancing.asked_to_correct",
    "The shortage and surplus of %(group)s came to %(kwh)s kWh in %(month)s. Bring its plans into line with its "
    "actual energy (約款40(3)). A deposit may otherwise be required (約款36).",
)
_INSTRUCTED = phrase("balancing.instructed", "Dispatch instruction for %(what)s from %(start)s to %(end)s: %(cause)s.")


def is_far(statement: Statement) -> bool:
    return 100 * (statement.shortage_kwh + statement.surplus_kwh) >= max(FAR_PERCENT * statement.actual_kwh, 1)


def persistently_far() -> list[int]:
    """The IDs of the groups that were far from plan in each of the last three whole months."""
    this_month = month_of(clock.today())
    recent = Statement.objects.filter(month__gte=add_months(this_month, -MONTHS_WATCHED), month__lt=this_month)
    counts = Counter(statement.group_id for statement in recent.defer("half_hours") if is_far(statement))
    return [group_id for group_id, months in counts.items() if months == MONTHS_WATCHED]


def ask_to_correct(statement: Statement, *, by: User) -> None:
    require_role(by, Role.CLERK, Role.REVIEWER)
    group, kwh = statement.group, statement.shortage_kwh + statement.surplus_kwh
    message = _ASKED(group=group.code, kwh=kwh, month=f"{statement.month:%Y/%m}")
    audit.log(message, group, by=by)
    notify(
        group.contract.party, message, path=reverse("balancing-month", args=[group.code, f"{statement.month:%Y-%m}"])
    )


@transaction.atomic
def record_instruction(instruction: Instruction) -> None:
    instruction.save()
    group, cause = instruction.group, CAUSE_LABELS[Cause(instruction.cause)]
    times = {"start": day(instruction.start_at), "end": day(instruction.end_at)}
    message = _INSTRUCTED(what=instruction.point or group, cause=cause, **times)
    notify(group.contract.party, message, path=reverse("balancing-plans", args=[group.code]))


def refresh_estimates() -> None:
    """Once a day, bring each group's unbilled months up to date, a few groups at a tick."""
    today = clock.today()
    done = Reminder.objects.filter(date=today, stage="estimate").values("group")
    groups = BalancingGroup.objects.filter(contract__kind__in=SETTLED_ROLES).exclude(pk__in=done)
    for group in groups.exclude(contract__end_date__lt=today - 100 * DAY).select_related("contract")[:GROUPS_A_TICK]:
        if Reminder.objects.get_or_create(group=group, date=today, stage="estimate")[1]:
            for month in overview.months_of(group)[:MONTHS_WATCHED]:
                overview.statement_of(group, month)
