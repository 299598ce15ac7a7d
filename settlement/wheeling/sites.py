"""Supply points as the rule sees them."""

from collections import defaultdict
from collections.abc import Collection, Container, Mapping, Sequence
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

_DATED = ("contract_id", "start_date", "until_date", "district_id")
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


class StoredSites:
    """A chunk's terms as they are stored. Most points never need to become a `Site`.

    If the IDs are the keys of a mapping to the points' numbers, those are not read again.
    """

    def __init__(self, point_ids: Collection[int]) -> None:
        found = SupplyTerms.objects.filter(point__among=point_ids).order_by("point_id", "start_date")
        self._rows = fetch_rows(found.values_list("point_id", *_DATED, *_STATED))
        # Apart, because PostgreSQL would read every point to make the join.
        points = Point.objects.filter(pk__among=point_ids).values_list("pk", "number")
        self.numbers: Mapping[int, str] = point_ids if isinstance(point_ids, Mapping) else dict(fetch_rows(points))
        self._suspended = {pk: days for found in hooks.suspensions(point_ids) for pk, days in found.items()}
        self._measures = measures_of(point_ids)

    def sites(self, point_ids: Container[int]) -> list[Site]:
        sites: dict[int, Site] = {}
        for row in [row for row in self._rows if row[0] in point_ids]:
            pk, contract_id, start, until, district_id = row[:5]
            if pk not in sites:
                sites[pk] = Site(pk, self.numbers[pk], [], self._suspended.get(pk, ()), self._measures.get(pk))
            sites[pk].timeline.append(Terms(contract_id, district_id, start, until, *_stated(row[5:])))
        return list(sites.values())

    def steady_since(self, day: date) -> tuple[list[dict[int, int]], set[int]]:
        """Groups of points with one district and the same terms ever since the day, and the other points' IDs.

        A group gives each point's contract, by ID. A point whose supply had ended by the day is in neither.
        """
        groups: dict[object, dict[int, int]] = defaultdict(dict)
        others = self._suspended.keys() | self._measures.keys()
        for row in self._rows:
            pk, contract_id, start, until = row[:4]
            if until is None and start <= day and pk not in others:
                groups[row[4:]][pk] = contract_id
            elif until is None or until > day:
                others.add(pk)
        return list(groups.values()), others


def read_sites(point_ids: Collection[int]) -> list[Site]:
    stored = StoredSites(point_ids)
    return stored.sites(stored.numbers)


def measures_of(point_ids: Collection[int]) -> dict[int, hooks.Measures]:
    """Those of the points, supply or receiving, that have any."""
    return {point_id: measures for found in hooks.measures(point_ids) for point_id, measures in found.items()}


@lru_cache(maxsize=4096)
def _stated(stored: tuple[Any, ...]) -> tuple[Any, ...]:
    service, method, *texts, equipment, reduced_date = stored
    *quantities, reduced_kw = (None if text is None else Decimal(text) for text in texts)
    return SERVICES[service], method, *quantities, equipment, reduced_date, reduced_kw
