"""Japan's days: months, bank days, business days and the tariff's daytime."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cache
from zoneinfo import ZoneInfo

JAPAN = ZoneInfo("Asia/Tokyo")
DAY = timedelta(days=1)
SLOTS = 48
DAYTIME_SLOTS = slice(16, 44)  # 08:00 to 22:00

SATURDAY, _SUNDAY = 5, 6
_BANKS_CLOSED = {(12, 31), (1, 1), (1, 2), (1, 3)}
_NO_DAYTIME = {(1, 2), (1, 3), (4, 30), (5, 1), (5, 2), (12, 30), (12, 31)}


def month_of(day: date) -> date:
    """A month is named by its first day."""
    return day.replace(day=1)


def add_months(day: date, months: int) -> date:
    """The same day of a later or earlier month, or that month's last day if it is shorter."""
    year, index = divmod(day.year * 12 + day.month - 1 + months, 12)
    first = date(year, index + 1, 1)
    return first.replace(day=min(day.day, days_in_month(first)))


def days_in_month(day: date) -> int:
    first = month_of(day)
    return (month_of(first + 31 * DAY) - first).days


def days_between(first: date, end: date) -> list[date]:
    return [first + offset * DAY for offset in range((end - first).days)]


def months_between(first: date, last: date) -> list[date]:
    """The months from that of `first` to that of `last`, both included."""
    count = (last.year - first.year) * 12 + last.month - first.month + 1
    return [add_months(month_of(first), offset) for offset in range(count)]


def week_start(day: date) -> date:
    """Plans and reserve prices run by weeks from Saturday to Friday."""
    return day - (day.weekday() - SATURDAY) % 7 * DAY


def slot_label(slot: int) -> str:
    """The start of a half-hour, with slots counted from 0."""
    return f"{slot // 2}:{slot % 2 * 30:02}"


@cache
def _national_holidays(year: int) -> frozenset[date]:
    import holidays

    return frozenset(holidays.country_holidays("JP", years=year))


def is_national_holiday(day: date) -> bool:
    return day in _national_holidays(day.year)


def is_bank_day(day: date) -> bool:
    return day.weekday() < SATURDAY and (day.month, day.day) not in _BANKS_CLOSED and not is_national_holiday(day)


def has_daytime(day: date) -> bool:
    """約款3(52). Saturday has daytime."""
    return day.weekday() != _SUNDAY and (day.month, day.day) not in _NO_DAYTIME and not is_national_holiday(day)


def bank_day_from(day: date, step: timedelta = DAY) -> date:
    """The day itself if banks are open, otherwise the next such day; a step of -DAY rolls back."""
    while not is_bank_day(day):
        day += step
    return day


def due_date(obligation_date: date) -> date:
    """約款34(4): the 30th day after the obligation arises, or the next bank day."""
    return bank_day_from(obligation_date + 30 * DAY)


@dataclass(frozen=True)
class BusinessDays:
    """The operator's business days: the banks', but for the days that it has declared open or closed."""

    declared: Mapping[date, bool] = field(default_factory=dict)

    def is_open(self, day: date) -> bool:
        return self.declared.get(day, is_bank_day(day))

    def add(self, day: date, count: int) -> date:
        """The count-th business day after a day, or before it if the count is negative."""
        for _ in range(abs(count)):
            day += DAY if count > 0 else -DAY
            while not self.is_open(day):
                day += DAY if count > 0 else -DAY
        return day

    def nth_of_month(self, month: date, count: int) -> date:
        return self.add(month_of(month) - DAY, count)
