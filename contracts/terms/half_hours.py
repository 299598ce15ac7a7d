"""Half-hours as instants, for facts that hold from one to another."""

from datetime import date, datetime, time, timedelta

from contracts.terms.calendar import JAPAN

HALF_HOUR = timedelta(minutes=30)


def midnight(day: date) -> datetime:
    return datetime.combine(day, time(), JAPAN)


def round_down(instant: datetime) -> datetime:
    local = instant.astimezone(JAPAN)
    return local.replace(minute=local.minute // 30 * 30, second=0, microsecond=0)


def round_up(instant: datetime) -> datetime:
    start = round_down(instant)
    return start if start == instant else start + HALF_HOUR


def instant_of(first: date, slot: int) -> datetime:
    """The start of a half-hour, counted from a day's midnight."""
    return midnight(first) + slot * HALF_HOUR


def slots_touched(first: date, count: int, starts_at: datetime, ends_at: datetime | None) -> range:
    """Of `count` half-hours from a day's midnight, those that a span reaches into. None is no end."""
    start = (starts_at - midnight(first)) // HALF_HOUR
    end = count if ends_at is None else -((midnight(first) - ends_at) // HALF_HOUR)
    return range(max(start, 0), min(end, count))


def when(instant: datetime) -> str:
    return f"{instant.astimezone(JAPAN):%Y/%m/%d %H:%M}"
