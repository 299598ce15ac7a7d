"""Cuts a point's dated terms into the days that each charge covers (約款18, 29, 33). Supply and receiving alike."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from fractions import Fraction
from functools import cache, lru_cache
from itertools import pairwise
from typing import Any, Protocol

import msgspec

from contracts.terms.calendar import DAY, add_months, days_in_month, month_of
from contracts.terms.messages import Message, phrase
from contracts.terms.periods import Period, Schedule
from contracts.terms.tariff import Edition, Tariff
from settlement.rules.working import Factor, MissingInput

NO_EDITION = phrase("hold.edition", "No tariff edition covers %(day)s.")
NO_READING_DAYS = phrase("hold.reading_days", "The district's reading days do not cover %(day)s.")
PRORATION = phrase("proration", "Prorated, %(days)s of %(of)s days (約款33(2))")


class Dated(Protocol):
    @property
    def contract_id(self) -> int: ...
    @property
    def district_id(self) -> int: ...
    @property
    def start_date(self) -> date: ...
    @property
    def until_date(self) -> date | None: ...


class Span(msgspec.Struct, frozen=True, gc=False):
    """A point's unbroken days under one contract within one metering period."""

    contract_id: int
    period: Period
    first: date
    end: date
    obligation_date: date
    terms: Sequence[Any]
    """The rows of the point's stay under the contract. Some may lie outside the span."""
    reference: str
    """Empty, unless the point came back to the contract within the period."""

    @property
    def last(self) -> date:
        return self.end - DAY


class Calendar:
    """The districts' periods, as they bear on obligations that arise from `first` up to `end`."""

    def __init__(self, schedules: Mapping[int, Schedule], first: date, end: date) -> None:
        self.schedules, self.first, self.end = schedules, first, end
        self._periods = {
            district: [period for period in schedule.periods if period.reading_date >= first and period.first < end]
            for district, schedule in schedules.items()
        }
        self._unscheduled = cache(self._unscheduled_days)

    @property
    def opening_date(self) -> date:
        """Nothing in range, charge or hold, reaches back before this day."""
        firsts = [period.first for periods in self._periods.values() for period in periods]
        return min([add_months(month_of(self.first), -1), *firsts])

    def spans(self, timeline: Sequence[Dated]) -> list[Span]:
        """The spans whose obligation falls in range. `timeline` is the point's terms in order."""
        found: list[Span] = []
        opened: list[tuple[int, date]] = []
        for rows, start, until, leaves in _stays(timeline):
            contract_id = rows[0].contract_id
            for period in self._periods.get(rows[0].district_id, ()):
                if start < period.end and period.first < until:
                    earlier = opened.count((contract_id, period.first))
                    opened.append((contract_id, period.first))
                    obligation = until if leaves and until <= period.end else period.reading_date
                    if self.first <= obligation < self.end:
                        first, end = max(start, period.first), min(until, period.end)
                        reference = str(earlier + 1) if earlier else ""
                        found.append(Span(contract_id, period, first, end, obligation, rows, reference))
        return found

    def unscheduled(self, timeline: Sequence[Dated]) -> list[tuple[int, Message]]:
        """The contracts that should have a charge in range, and cannot because reading days are missing."""
        found = []
        for terms in timeline:
            until = terms.until_date or date.max
            for first, end in self._unscheduled(terms.district_id):
                if terms.start_date < end and first < until:
                    found.append((terms.contract_id, NO_READING_DAYS(day=max(first, terms.start_date))))
            if self.first <= until < self.end and not self.period_on(terms.district_id, until - DAY):
                ends_stay = any(leaves and stop == until for _, _, stop, leaves in _stays(timeline))
                found += [(terms.contract_id, NO_READING_DAYS(day=until - DAY))] if ends_stay else []
        return found

    def period_on(self, district_id: int, day: date) -> Period | None:
        schedule = self.schedules.get(district_id)
        return schedule.on(day) if schedule else None

    def _unscheduled_days(self, district_id: int) -> list[tuple[date, date]]:
        """For each month in which the district has no reading day, the period that would have closed in it."""
        schedule = self.schedules.get(district_id) or Schedule([])
        read_in = {month_of(period.reading_date) for period in schedule.periods}
        usual_day = schedule.days[-1].base_date.day if schedule.days else 1
        found, month = [], month_of(self.first)
        while (closing := month.replace(day=min(usual_day, days_in_month(month)))) < self.end:
            opening = add_months(closing, -1)
            if closing >= self.first and month not in read_in and not schedule.on(opening + 15 * DAY):
                found.append((opening, closing))
            month = add_months(month, 1)
        return found


def _stays(timeline: Sequence[Dated]) -> Iterator[tuple[Sequence[Dated], date, date, bool]]:
    """Unbroken runs of terms in one contract and district: rows, start, end, and whether the point then leaves."""
    begin = 0
    for position, terms in enumerate(timeline, 1):
        following = timeline[position] if position < len(timeline) else None
        stays = following and following.start_date == terms.until_date and following.contract_id == terms.contract_id
        if not (stays and following and following.district_id == terms.district_id):
            yield timeline[begin:position], timeline[begin].start_date, terms.until_date or date.max, not stays
            begin = position


def stretches(span: Span, tariff: Tariff) -> list[tuple[date, date, Any, Edition]]:
    """Cut a span where its terms or the edition change: first day, end, terms and edition."""
    found = []
    for terms in span.terms:
        first, end = max(span.first, terms.start_date), min(span.end, terms.until_date or span.end)
        if first < end:
            for start, stop, edition in _editions(tariff, first, end):
                if edition is None:
                    raise MissingInput(NO_EDITION(day=start))
                found.append((start, stop, terms, edition))
    return found


def split_days(first: date, end: date, marked: Sequence[tuple[date, date]]) -> list[tuple[date, date, bool]]:
    """Cut a range at the edges of some marked ranges, and say which pieces are marked."""
    edges = sorted({first, end, *(day for pair in marked for day in pair if first < day < end)})
    return [(a, b, any(start <= a < stop for start, stop in marked)) for a, b in pairwise(edges)]


@cache
def proration(days: int, month_days: int) -> tuple[Factor, ...]:
    """約款33(2). No factor for a whole month."""
    return () if days == month_days else (Factor(PRORATION(days=days, of=month_days), Fraction(days, month_days)),)


_editions = lru_cache(maxsize=4096)(Tariff.cut)
