"""附則20(13)-(15): what a disaster takes off a plant's generation charge, and when it is due.

The time limits of 附則20 are here too, and hold for supply points alike.
"""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from contracts.terms import calendar
from contracts.terms.calendar import DAY, add_months, month_of
from contracts.terms.messages import Refused, say

FIRST_DISASTER_DATE = date(2025, 4, 1)
PERCENT_A_DAY = 4
MONTHS = 6


def relief_end(day: date) -> date:
    """The first day after the sixth month from the day's own."""
    return add_months(month_of(day), MONTHS + 1)


def check_request(disaster_date: date, designated_date: date, requested_date: date) -> None:
    if disaster_date < FIRST_DISASTER_DATE:
        raise Refused(say("Relief covers disasters from 2025/04/01 (附則20)."))
    if min(designated_date, requested_date) < disaster_date:
        raise Refused(say("The designation and the request cannot come before the disaster."))
    if requested_date >= (closed := relief_end(designated_date)):
        raise Refused(say("Requests for relief closed on %(day)s (附則20).", day=closed - DAY))


def deferred_due_date(obligation_date: date) -> date:
    return calendar.bank_day_from(add_months(calendar.due_date(obligation_date), 1))


class Relief(NamedTuple):
    disaster_date: date
    idle_until_date: date | None
    unusable_kw: Decimal | None
    repaired_date: date | None

    def idle_days(self, first: date, end: date) -> int:
        return self._days(first, end, self.idle_until_date)

    def unusable_days(self, first: date, end: date) -> int:
        """Days on which the whole plant stood idle are not counted again."""
        if not self.unusable_kw:
            return 0
        return max(self._days(first, end, self.repaired_date) - self.idle_days(first, end), 0)

    def defers(self, obligation_date: date) -> bool:
        """The charges of the disaster's month and the next two, and the month before's if not yet due."""
        month, charged = month_of(self.disaster_date), month_of(obligation_date)
        if charged == add_months(month, -1):
            return calendar.due_date(obligation_date) >= self.disaster_date
        return month <= charged <= add_months(month, 2)

    def _days(self, first: date, end: date, until: date | None) -> int:
        last = min(end, until or end, relief_end(self.disaster_date))
        return max((last - max(first, self.disaster_date)).days, 0)
