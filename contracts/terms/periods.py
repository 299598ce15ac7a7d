"""Metering periods (約款28, 29) and the days that proration divides by (約款33)."""

from bisect import bisect_right
from collections.abc import Sequence
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from contracts.terms.calendar import days_in_month

TOLERATED_DAYS = 5
LONGEST_MONTH_APART = 45
"""Base dates further apart than this have a month missing between them."""


class ScheduledDay(NamedTuple):
    base_date: date
    metering_date: date
    reading_date: date


class Period(NamedTuple):
    """From one 計量日 up to, and not including, the next."""

    first: date
    end: date
    reading_date: date
    """The closing 検針日."""
    month_days: int
    """What a whole month's basic charge is spread over: the period's days, or by 33(1)ホ the calendar month's."""


class Schedule:
    """A district's periods, in order. Where a month's days are missing there is no period."""

    def __init__(self, days: Sequence[ScheduledDay]) -> None:
        self.periods = [
            _period(opening, closing)
            for opening, closing in pairwise(days)
            if (closing.base_date - opening.base_date).days <= LONGEST_MONTH_APART
        ]
        self.days = days
        self._ends = [period.end for period in self.periods]

    def covering(self, first: date, end: date) -> list[Period]:
        """The periods that share a day with a half-open range."""
        start = bisect_right(self._ends, first)
        return [period for period in self.periods[start : bisect_right(self._ends, end) + 1] if period.first < end]

    def on(self, day: date) -> Period | None:
        index = bisect_right(self._ends, day)
        return self.periods[index] if index < len(self.periods) and self.periods[index].first <= day else None


def _period(opening: ScheduledDay, closing: ScheduledDay) -> Period:
    days, calendar_days = (closing.metering_date - opening.metering_date).days, days_in_month(opening.base_date)
    month_days = calendar_days if abs(days - calendar_days) > TOLERATED_DAYS else days
    return Period(opening.metering_date, closing.metering_date, closing.reading_date, month_days)
