"""別表9-11: when each plan is due."""

from datetime import date, datetime, time, timedelta
from enum import StrEnum

from contracts.terms.calendar import DAY, JAPAN, SATURDAY, SLOTS, add_months, month_of, months_between, week_start
from contracts.terms.messages import phrase

HALF_HOUR = timedelta(minutes=30)
GATE = timedelta(hours=1)


class Stage(StrEnum):
    YEARLY = "yearly"
    MONTHLY = "monthly"
    WEEKLY = "weekly"
    TWO_DAYS = "two_days"
    NEXT_DAY = "next_day"
    SAME_DAY = "same_day"
    FINAL = "final"
    """The plan as the operator holds it, to which no deadline applies."""


OUTLOOKS = (Stage.YEARLY, Stage.MONTHLY, Stage.WEEKLY)
STAGE_LABELS = {
    Stage.YEARLY: phrase("plan.yearly", "Yearly plan"),
    Stage.MONTHLY: phrase("plan.monthly", "Monthly plan"),
    Stage.WEEKLY: phrase("plan.weekly", "Weekly plan"),
    Stage.TWO_DAYS: phrase("plan.two_days", "Two-days-ahead plan"),
    Stage.NEXT_DAY: phrase("plan.next_day", "Next-day plan"),
    Stage.SAME_DAY: phrase("plan.same_day", "Same-day plan"),
    Stage.FINAL: phrase("plan.final", "Plan held by the operator"),
}


def start_of(day: date, slot: int = 0) -> datetime:
    return datetime.combine(day, time(), JAPAN) + slot * HALF_HOUR


def first_open_slot(day: date, at: datetime) -> int:
    """The first half-hour of the day whose gate, an hour before it starts, has not passed. 48 if all have."""
    return min(max(-((start_of(day) - GATE - at) // HALF_HOUR), 0), SLOTS)


def period_of(stage: Stage, day: date) -> tuple[date, date]:
    """The fiscal year, month or week that holds the day. A planning week runs from Saturday."""
    if stage is Stage.YEARLY:
        first = date(day.year - (day.month < 4), 4, 1)
        return first, add_months(first, 12)
    if stage is Stage.MONTHLY:
        return month_of(day), add_months(month_of(day), 1)
    first = week_start(day)
    return first, first + 7 * DAY


def sections(stage: Stage, day: date) -> list[date]:
    """The first days of what an outlook gives figures for: a year's months, a month's weeks or a week's days."""
    first, end = period_of(stage, day)
    if stage is Stage.YEARLY:
        return months_between(first, end - DAY)
    days = [first + offset * DAY for offset in range((end - first).days)]
    return [each for each in days if stage is Stage.WEEKLY or each == first or each.weekday() == SATURDAY]


def deadline(stage: Stage, day: date) -> datetime:
    """The last moment for the plan that covers the day. For a same-day plan, the gate of its last half-hour."""
    end_of_day = DAY - timedelta(seconds=1)
    match stage:
        case Stage.YEARLY:
            return start_of(date(period_of(stage, day)[0].year - 1, 10, 31)) + end_of_day
        case Stage.MONTHLY:
            return start_of(add_months(month_of(day), -1)) + end_of_day
        case Stage.WEEKLY:
            return start_of(period_of(stage, day)[0] - 3 * DAY) + timedelta(hours=10)
        case Stage.TWO_DAYS:
            return start_of(day - 2 * DAY) + timedelta(hours=10)
        case Stage.NEXT_DAY:
            return start_of(day - DAY) + timedelta(hours=12)
    return start_of(day, SLOTS - 1) - GATE


def next_due(stage: Stage, at: datetime) -> date:
    """The first day of the earliest period whose plan can still be submitted on time."""
    day = at.astimezone(JAPAN).date()
    while deadline(stage, day) < at:
        day = period_of(stage, day)[1] if stage in OUTLOOKS else day + DAY
    return day


def stage_at(day: date, at: datetime) -> Stage:
    """What a day's half-hourly plan is called when it comes in at that moment."""
    return next((stage for stage in (Stage.TWO_DAYS, Stage.NEXT_DAY) if at <= deadline(stage, day)), Stage.SAME_DAY)
