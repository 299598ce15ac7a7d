"""Reads a chunk of plants, and cuts each into the spans that are billed."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from contracts.register.models import Point, ReceivingTerms, SupplyTerms
from contracts.terms.calendar import DAY
from contracts.terms.periods import Schedule
from settlement.balancing.models import PlantDetail, PlantRelief, PlantShare
from settlement.billing.parts import LONGEST_PERIOD
from settlement.ledger.suspensions import suspended_days
from settlement.rules.spans import NO_READING_DAYS, Calendar, Span, split_days
from settlement.rules.working import Held

_DATED = ("point_id", "contract_id", "district_id", "start_date", "until_date")
_PRICED = ("volts", "maximum_kw", "rated_kw", "supply_point_id", "discount_a", "discount_b", "plant")


@dataclass
class Bill:
    """One span of one plant, with what bears on it."""

    point_id: int
    number: str
    span: Span
    site_spans: list[tuple[int, Span]]
    """The spans of the site's supply point that share days with it, by point ID."""
    details: list[PlantDetail] = field(default_factory=list)
    shares: list[PlantShare] = field(default_factory=list)
    reliefs: list[PlantRelief] = field(default_factory=list)
    suspended: list[tuple[date, date]] = field(default_factory=list)

    @property
    def obligation_date(self) -> date:
        """約款18(3)ロ: the supply point's, where that is later."""
        return max([self.span.obligation_date, *(span.obligation_date for _, span in self.site_spans)])

    @property
    def edges(self) -> list[tuple[date, date]]:
        """The ranges at whose ends the charge may change, besides those of the terms."""
        dated = [*self.details, *self.shares]
        return [*((row.start_date, row.end_date or date.max) for row in dated), *self.suspended]


def read_bills(
    point_ids: Collection[int], schedules: Mapping[int, Schedule], first: date, end: date
) -> tuple[list[Bill], list[Held]]:
    """The spans whose obligation falls in a half-open range, and holds where reading days are missing."""
    numbers = dict(Point.objects.filter(pk__among=point_ids).values_list("pk", "number"))
    timelines = _timelines(ReceivingTerms, point_ids, *_PRICED)
    sites = _timelines(SupplyTerms, {t.supply_point_id for rows in timelines.values() for t in rows} - {None})
    exact = Calendar(schedules, first, end)
    early = Calendar(schedules, first - LONGEST_PERIOD, end)
    wide = Calendar(schedules, first - 2 * LONGEST_PERIOD, end + LONGEST_PERIOD)
    bills, held = [], []
    for point_id, timeline in timelines.items():
        held += [Held(contract, numbers[point_id], cause) for contract, cause in exact.unscheduled(timeline)]
        site_spans = {pk: wide.spans(sites[pk]) for pk in {terms.supply_point_id for terms in timeline} if pk in sites}
        for span in (early if site_spans else exact).spans(timeline):
            bill, uncovered = Bill(point_id, numbers[point_id], span, []), None
            for terms in span.terms:
                start, stop = max(span.first, terms.start_date), min(span.end, terms.until_date or span.end)
                if start < stop and (site := terms.supply_point_id) in site_spans:
                    found = [each for each in site_spans[site] if each.first < stop and start < each.end]
                    bill.site_spans += [(site, each) for each in found]
                    uncovered = uncovered or _first_uncovered(sites[site], found, start, stop)
            if first <= bill.obligation_date < end and uncovered:
                cause = NO_READING_DAYS(day=uncovered)
                held.append(Held(span.contract_id, bill.number, cause, span.period.first))
            elif first <= bill.obligation_date < end:
                bills.append(bill)
    _add_special_terms(bills)
    return bills, held


def _timelines(model: Any, point_ids: Collection[int], *fields: str) -> dict[int, list[Any]]:
    rows = model.objects.filter(point__among=point_ids).order_by("start_date")
    return dict(_by_point(rows.values_list(*_DATED, *fields, named=True)))


def _by_point(rows: Iterable[Any]) -> dict[int, list[Any]]:
    found = defaultdict(list)
    for row in rows:
        found[row.point_id].append(row)
    return found


def _first_uncovered(timeline: list[Any], spans: list[Span], first: date, end: date) -> date | None:
    """A day on which the site has supply but no metering period, so that its contract power is unknown."""
    for start, stop, is_covered in split_days(first, end, [(span.first, span.end) for span in spans]):
        for terms in () if is_covered else timeline:
            if terms.start_date < stop and start < (terms.until_date or date.max):
                return max(start, terms.start_date)
    return None


def _add_special_terms(bills: list[Bill]) -> None:
    if not bills:
        return
    ids = {bill.point_id for bill in bills}
    details = _by_point(PlantDetail.objects.filter(point__among=ids))
    shares = _by_point(PlantShare.objects.filter(point__among=ids).select_related("group__contract"))
    reliefs = _by_point(PlantRelief.objects.filter(point__among=ids))
    suspended = suspended_days(ids, min(b.span.first for b in bills), max(b.span.end for b in bills) + DAY)
    for bill in bills:
        bill.details, bill.shares, bill.reliefs = details[bill.point_id], shares[bill.point_id], reliefs[bill.point_id]
        bill.suspended = suspended.get(bill.point_id, [])
