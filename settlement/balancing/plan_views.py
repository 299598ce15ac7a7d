"""Plans laid out for people: a day's table, and where each plan stands against its deadline."""

from datetime import date
from typing import Any

from contracts.core import clock
from contracts.register.models import BalancingGroup
from contracts.terms.calendar import DAY, SLOTS, days_between, slot_label
from settlement.balancing import outlooks, plan_checks
from settlement.balancing.models import Outlook, Plan
from settlement.balancing.plan_book import PlanBook
from settlement.rules.balancing import deadlines
from settlement.rules.balancing.deadlines import OUTLOOKS, STAGE_LABELS, Stage
from settlement.rules.balancing.plans import ITEM_LABELS, OWN, Item, Key, Series

DAYS_AROUND = 3


def in_order(series: dict[Key, Any]) -> list[tuple[Key, Any]]:
    return sorted(series.items(), key=lambda pair: (list(Item).index(pair[0].item), pair[0].code))


def _columns(series: Series) -> list[dict[str, Any]]:
    return [{"label": ITEM_LABELS[key.item], "code": key.code, "values": values} for key, values in in_order(series)]


def day_table(group: BalancingGroup, day: date, version: Plan | None = None) -> dict[str, Any]:
    """One version as it was sent, or else what counts at each gate beside the other sides' figures."""
    book = PlanBook(day, day + DAY)
    columns = _columns(version.series if version else book.counted(group).series)
    opens = version.version.from_slot if version else deadlines.first_open_slot(day, clock.now())
    context: dict[str, Any] = {"version": version, "columns": columns, "problems": []}
    settled = [None] * SLOTS if version else book.settled(group).plan
    if not version:
        context["problems"] = plan_checks.problems(book, group, range(SLOTS))
        for trade in book.trades(group) if any(book.counted(group).is_checked) else ():
            columns.append(
                {"label": ITEM_LABELS[trade.key.item], "code": trade.key.code, "values": trade.other, "is_other": True}
            )
    labels = list(ITEM_LABELS.values())
    columns.sort(key=lambda column: (labels.index(column["label"]), column["code"]))
    context["rows"] = [
        {
            "time": slot_label(slot),
            "is_closed": slot < opens,
            "cells": [column["values"][slot] for column in columns],
            "settled": settled[slot],
            "is_deemed": settled[slot] not in (None, book.series(group)[slot]),
        }
        for slot in range(SLOTS)
    ]
    context["has_plan"] = bool(version) or book.series(group, OWN) != [None] * SLOTS
    context["versions"] = group.plans.filter(date=day).select_related("submitted_by").order_by("-pk")
    return context


def nearby_days(group: BalancingGroup) -> list[dict[str, Any]]:
    today, contract = clock.today(), group.contract
    first = max(today - DAYS_AROUND * DAY, contract.start_date)
    end = min(max(today, first) + (DAYS_AROUND + 1) * DAY, contract.end_date or date.max)
    if end <= first:
        return []
    book = PlanBook(first, end)
    latest = {plan.date: plan for plan in group.plans.filter(date__gte=first, date__lt=end).order_by("pk")}
    return [
        {
            "date": day,
            "deadline": deadlines.deadline(Stage.NEXT_DAY, day),
            "latest": latest.get(day),
            "problems": plan_checks.problems(book, group, range(index * SLOTS, (index + 1) * SLOTS)),
        }
        for index, day in enumerate(days_between(first, end))
    ]


def coming_outlooks(group: BalancingGroup) -> list[dict[str, Any]]:
    """Each period from the present one to the second that is not yet due, as 別表9-11 ask for two at a time."""
    found = []
    for stage in OUTLOOKS:
        last = deadlines.period_of(stage, deadlines.next_due(stage, clock.now()))[1]
        first, end = deadlines.period_of(stage, clock.today())
        while first <= last:
            latest = group.outlooks.filter(stage=stage, first_date=first).order_by("pk").last()
            due = deadlines.deadline(stage, first)
            period = {"stage": stage, "label": STAGE_LABELS[stage], "first": first, "last": end - DAY}
            found.append(period | {"deadline": due, "is_past": due < clock.now(), "latest": latest})
            first, end = deadlines.period_of(stage, end)
    return found


def outlook_rows(outlook: Outlook) -> list[dict[str, Any]]:
    rows = sorted(outlooks.figures_of(outlook), key=lambda row: (list(Item).index(row.key.item), row.key.code))
    return [{"date": day, "label": ITEM_LABELS[key.item], "code": key.code, "kw": kw} for day, key, kw in rows]
