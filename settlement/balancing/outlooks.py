"""Taking in yearly, monthly and weekly plans (別表9-11). A change after the deadline is kept too (約款38(1)ヘ)."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from contracts.core import clock
from contracts.core.models import User
from contracts.imports.models import LoadedFile
from contracts.register.models import BalancingGroup
from contracts.terms.messages import Message, Refused, say
from settlement.balancing import plan_checks
from settlement.balancing.models import Outlook
from settlement.rules.balancing import deadlines
from settlement.rules.balancing.deadlines import STAGE_LABELS, Stage
from settlement.rules.balancing.plans import OPPOSITE, OWN, Item, Key, Role, deemed_plan

MOST_YEARS_AHEAD = 4


class Figures(NamedTuple):
    """kW for one month, week or day. A weekly plan's day has only the first two."""

    first_date: date
    key: Key
    kw: Sequence[int]
    """The weekday peak and low, then the holiday peak and low."""


def figure_count(stage: Stage) -> int:
    return 2 if stage is Stage.WEEKLY else 4


def figures_of(outlook: Outlook) -> list[Figures]:
    return [Figures(date.fromisoformat(day), Key.parse(key), kw) for day, key, *kw in outlook.rows]


def submit(
    group: BalancingGroup,
    stage: Stage,
    rows: Sequence[Figures],
    *,
    channel: str,
    by: User | None,
    loaded_file: LoadedFile | None = None,
) -> list[Message]:
    """Store one period's plan whole, and return its warnings. No deadline applies to what the operator loads."""
    if not 2000 <= rows[0].first_date.year <= clock.today().year + MOST_YEARS_AHEAD:
        raise Refused(say("A plan can look up to %(count)s years ahead.", count=MOST_YEARS_AHEAD))
    first, end = deadlines.period_of(stage, rows[0].first_date)
    is_party = channel != Outlook.Channel.OPERATOR
    if is_party and end <= clock.today():
        raise Refused(say("That period is over, so its plan can no longer change."))
    _require_complete(group, stage, rows)
    earlier = group.outlooks.filter(stage=stage, first_date=first)
    is_late = is_party and clock.now() > deadlines.deadline(stage, first) and not earlier.exists()
    Outlook.objects.create(
        group=group,
        stage=stage,
        first_date=first,
        rows=[[row.first_date.isoformat(), str(row.key), *row.kw] for row in sorted(rows)],
        channel=channel,
        submitted_by=by,
        is_late=is_late,
        loaded_file=loaded_file,
    )
    warnings = []
    if is_late:
        due = deadlines.deadline(stage, first).date()
        warnings.append(
            say("%(plan)s: it was due on %(day)s, and is recorded as late.", plan=STAGE_LABELS[stage], day=due)
        )
    if unbalanced := _unbalanced(Role(group.contract.kind), rows):
        days = ", ".join(f"{day:%Y/%m/%d}" for day in unbalanced)
        warnings.append(say("Procurement and sales do not balance the plan for: %(days)s.", days=days))
    return warnings


def _require_complete(group: BalancingGroup, stage: Stage, rows: Sequence[Figures]) -> None:
    wanted = deadlines.sections(stage, rows[0].first_date)
    keys = {row.key for row in rows}
    if len(keys) > plan_checks.MOST_SERIES or len({row[:2] for row in rows}) < len(rows):
        raise Refused(say("A series is given twice for one date, or there are too many series."))
    for key in keys - {OWN}:
        if key.item not in OPPOSITE:
            raise Refused(say("A yearly, monthly or weekly plan holds the group's own figures and its trades."))
        plan_checks.require_key(group, key)
    given = {row.first_date for row in rows if row.key == OWN}
    if given != set(wanted) or any(row.first_date not in given for row in rows):
        days = ", ".join(f"{day:%Y/%m/%d}" for day in wanted)
        raise Refused(
            say(
                "%(plan)s: give the group's figures for exactly these dates: %(days)s.",
                plan=STAGE_LABELS[stage],
                days=days,
            )
        )
    for day, key, kw in rows:
        if len(kw) != figure_count(stage) or not all(0 <= value < plan_checks.MOST_KWH for value in kw):
            raise Refused(say("%(day)s needs %(count)s figures in whole kW.", day=day, count=figure_count(stage)))
        if key == OWN and any(peak < low for peak, low in zip(kw[::2], kw[1::2], strict=True)):
            raise Refused(say("On %(day)s a peak is below its low.", day=day))


def _unbalanced(role: Role, rows: Sequence[Figures]) -> list[date]:
    totals: dict[tuple[date, int], dict[Item, int]] = {}
    for day, key, kw in rows:
        for index, value in enumerate(kw):
            totals.setdefault((day, index), dict.fromkeys(Item, 0))[key.item] += value
    return sorted({day for (day, _), t in totals.items() if deemed_plan(role, t[Item.OWN], t) != t[Item.OWN]})
