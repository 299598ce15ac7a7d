"""What the stored facts give for each point and period, by the sources that a run uses. Nothing is stored."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from datetime import date
from itertools import chain
from typing import Any, NamedTuple

from contracts.core import clock
from contracts.register import queries as register
from contracts.register.models import Point, ReceivingTerms, SupplyTerms
from contracts.terms.calendar import add_months, month_of
from contracts.terms.messages import Message
from settlement.billing.parts import PointSource
from settlement.billing.sources import SOURCES, Scope
from settlement.rules.spans import Calendar, Span
from settlement.rules.working import Due
from settlement.wheeling import hooks
from settlement.wheeling.pricing import Pricer

NO_DISTRICT = 0
"""For a contract's stay at a split site that another contract has. The site's own terms give its periods."""


class Stay(NamedTuple):
    contract_id: int
    district_id: int
    start_date: date
    until_date: date | None


@dataclass
class Place:
    point_id: int
    number: str
    kind: str
    timeline: list[Stay] = field(default_factory=list)


@dataclass(eq=False)
class Expected:
    """A point's charges under one contract in one metering period."""

    place: Place
    span: Span
    dues: list[Due] = field(default_factory=list)
    hold: Message | None = None

    @property
    def amount(self) -> int:
        return sum(due.amount for due in self.dues)


class Reckoner:
    """With `contract_ids`, it sees nothing of a point's time under any other contract."""

    def __init__(self, contract_ids: Collection[int] | None) -> None:
        self.contract_ids, self.schedules = contract_ids, register.schedules()
        self.scope = Scope(month_of(clock.today()), clock.today())

    def places(self, numbers: Collection[str]) -> dict[str, Place]:
        found: dict[str, Place] = {}
        model: Any
        for model in (SupplyTerms, ReceivingTerms):
            rows = model.objects.filter(point__number__among=numbers).order_by("start_date")
            if self.contract_ids is not None:
                rows = rows.filter(contract__in=self.contract_ids)
            for pk, number, kind, *stay in rows.values_list("point", "point__number", "point__kind", *Stay._fields):
                found.setdefault(number, Place(pk, number, kind)).timeline.append(Stay(*stay))
        if self.contract_ids is not None:
            for pk, number, contract_id, start, until in chain(*hooks.shared(self.contract_ids, numbers)):
                place = found.setdefault(number, Place(pk, number, Point.Kind.SUPPLY))
                if all(stay.contract_id != contract_id or stay.district_id == NO_DISTRICT for stay in place.timeline):
                    place.timeline.append(Stay(contract_id, NO_DISTRICT, start, until))
        return found

    def periods(self, places: Collection[Place], first: date, end: date) -> Iterator[Expected]:
        """Those whose obligation arises in the range, still to be priced."""
        calendar = Calendar(self.schedules, first, end)
        special = Pricer(self.scope.tariff).special_spans([place.point_id for place in places], first, end)
        for place in places:
            for span in special[place.point_id] if place.point_id in special else calendar.spans(place.timeline):
                if self.contract_ids is None or span.contract_id in self.contract_ids:
                    yield Expected(place, span)

    def price(self, periods: Collection[Expected]) -> None:
        months: dict[tuple[str, date], set[int]] = {}
        index: dict[tuple[int, str], list[Expected]] = {}
        for each in periods:
            index.setdefault((each.span.contract_id, each.place.number), []).append(each)
            # 約款18(3)ロ: a plant's obligation can wait for that of its site's supply point.
            for later in range(2 if each.place.kind == Point.Kind.RECEIVING else 1):
                month = add_months(month_of(each.span.obligation_date), later)
                months.setdefault((each.place.kind, month), set()).add(each.place.point_id)
        for (kind, month), point_ids in months.items():
            for source in SOURCES.values():
                if not isinstance(source, PointSource) or source.point_kind != kind:
                    continue
                outcome = source.price(self.scope, point_ids, month, add_months(month, 1))
                for due in outcome.due:
                    for each in index.get((due.contract_id, due.subject), ()):
                        if each.span.first <= due.first_date < each.span.end:
                            each.dues.append(due)
                for held in outcome.held:
                    for each in index.get((held.contract_id, held.subject), ()):
                        if held.period_date == each.span.period.first:
                            each.hold = held.cause
