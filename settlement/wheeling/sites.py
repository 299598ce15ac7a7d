"""Supply points as the rule sees them."""

from collections.abc import Collection, Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Any

import msgspec

from contracts.core.database import fetch_rows
from contracts.register.models import Point, SupplyTerms
from contracts.terms.services import SERVICES, Pricing, Voltage
from settlement.rules.spans import Calendar, split_days
from settlement.rules.wheeling.facts import Terms
from settlement.wheeling import hooks

_DATED = ("contract_id", "district_id", "start_date", "until_date")
_STATED = (
    "service",
    "method",
    "contract_value",
    "standby_a_kw",
    "standby_b_kw",
    "peak_shift_kw",
    "reduced_kw",
    "equipment",
    "reduced_date",
)


class Site(msgspec.Struct, gc=False):
    point_id: int
    number: str
    timeline: list[Terms]
    suspended: Sequence[tuple[date, date]] = ()
    measures: hooks.Measures | None = None
    calendar: Calendar | None = None
    """Where the point's periods are not its district's."""

    def metered(self, first: date, end: date) -> list[tuple[int, date, date, bool]]:
        """Requests for the days of a range on which the point's meter counts."""
        found = []
        for terms in self.timeline:
            start, stop = max(first, terms.start_date), min(end, terms.until_date or end)
            if start < stop and terms.service.pricing is not Pricing.FLAT:
                pieces = split_days(start, stop, self.suspended) if self.suspended else [(start, stop, False)]
                is_rounded = terms.service.voltage is not Voltage.LOW
                found += [(self.point_id, a, b, is_rounded) for a, b, is_suspended in pieces if not is_suspended]
        return found


def read_sites(point_ids: Collection[int]) -> list[Site]:
    found = SupplyTerms.objects.filter(point__among=point_ids).order_by("point_id", "start_date")
    # Apart, because PostgreSQL would read every point to make the join.
    numbers = dict(fetch_rows(Point.objects.filter(pk__among=point_ids).values_list("pk", "number")))
    sites: dict[int, Site] = {}
    for row in fetch_rows(found.values_list("point_id", *_DATED, *_STATED)):
        terms = Terms(*row[1:5], *_stated(*row[5:]))
        if site := sites.get(row[0]):
            site.timeline.append(terms)
        else:
            sites[row[0]] = Site(row[0], numbers[row[0]], [terms])
    for suspended in hooks.suspensions(point_ids):
        for point_id in suspended.keys() & sites.keys():
            sites[point_id].suspended = suspended[point_id]
    for point_id, measures in measures_of(point_ids).items():
        if point_id in sites:
            sites[point_id].measures = measures
    return list(sites.values())


def measures_of(point_ids: Collection[int]) -> dict[int, hooks.Measures]:
    """Those of the points, supply or receiving, that have any."""
    return {point_id: measures for found in hooks.measures(point_ids) for point_id, measures in found.items()}


@lru_cache(maxsize=4096)
def _stated(service: str, method: str, *rest: Any) -> tuple[Any, ...]:
    *texts, equipment, reduced_date = rest
    *quantities, reduced_kw = (None if text is None else Decimal(text) for text in texts)
    return SERVICES[service], method, *quantities, equipment, reduced_date, reduced_kw
