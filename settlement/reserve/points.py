"""What the register, the meters and the balancing groups hold about a resource's points."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.db.models import Q

from contracts.core.hooks import Hook
from contracts.register.models import BalancingGroup, Point, ReceivingTerms, SupplyTerms
from contracts.register.queries import in_force
from contracts.terms.calendar import DAY, SLOTS
from contracts.terms.messages import phrase
from contracts.terms.rounding import MICRO
from contracts.terms.services import SERVICES
from contracts.terms.tariff import Tariff
from settlement.balancing.plan_book import PlanBook
from settlement.metering.packing import Integers
from settlement.metering.queries import half_hours
from settlement.rules.balancing.plans import Item, Key, Values
from settlement.rules.usage import whole_kwh
from settlement.rules.working import MissingInput

NO_READING = phrase("reserve.no_reading", "%(point)s has no reading.")
NO_TERMS = phrase("reserve.no_terms", "%(point)s is under no supply contract (運用規程11).")
NO_PLAN = phrase("reserve.no_plan", "%(point)s has no generation plan of its own.")
NO_LOSS_RATE = phrase("reserve.no_loss_rate", "No edition of the tariff gives a loss rate for this day.")

restated_readings: Hook[[Collection[int], date, date], Mapping[int, Integers]] = Hook()
"""Given point IDs and a range of days, the half-hours of those that are not settled on their stored readings."""


class PointBook:
    """Read once, when first asked. Slots count from midnight of `first`, and a gap raises `MissingInput`."""

    def __init__(self, points: Collection[Point], first: date, end: date, tariff: Tariff) -> None:
        self.points, self.first, self.end, self.tariff = list(points), first, end, tariff
        self._plans: dict[int, Values] = {}

    def reading(self, point: Point, slot: int) -> int:
        """運用規程36, 43(1): whole kWh, as the wheeling tariff meters them above low voltage."""
        if (kwh := self._readings[point.pk][slot]) < 0:
            raise MissingInput(NO_READING(point=point.number))
        return kwh

    def loss_percent(self, point: Point, day: date) -> Decimal:
        if not (edition := self.tariff.on(day)):
            raise MissingInput(NO_LOSS_RATE)
        return edition.rules["loss_percent"][SERVICES[self._terms_on(point, day).service].voltage]

    def generation_plan(self, point: Point, slot: int) -> int:
        """The plan that imbalance is settled on, so that the two agree to the kWh."""
        terms = self._terms_on(point, self.first + slot // SLOTS * DAY)
        if terms.pk not in self._plans:
            self._plans[terms.pk] = self._plan_under(terms, point)
        if (kwh := self._plans[terms.pk][slot]) is None:
            raise MissingInput(NO_PLAN(point=point.number))
        return kwh

    def _plan_under(self, terms: ReceivingTerms, point: Point) -> Values:
        """The plant's own line of its group's plan, or the group's whole plan where it stands alone."""
        book = self._plan_book
        first_group = BalancingGroup.objects.filter(contract=terms.contract_id).order_by("pk").first()
        if not (group := terms.group or first_group):
            return [None] * book.size
        own = book.part(group, Key(Item.PLANT, point.number))
        members = Q(group=group) | Q(group=None, contract=terms.contract_id) if group == first_group else Q(group=group)
        others = ReceivingTerms.objects.filter(members, in_force(self.first, self.end)).exclude(point=point)
        shared = [(start, until or date.max) for start, until in others.values_list("start_date", "until_date")]
        is_alone = [not any(start <= day < until for start, until in shared) for day in book.days]
        return [whole if is_alone[slot // SLOTS] else own[slot] for slot, whole in enumerate(book.settled(group).plan)]

    def _terms_on(self, point: Point, day: date) -> Any:
        for terms in self._terms[point.pk]:
            if terms.start_date <= day < (terms.until_date or date.max):
                return terms
        raise MissingInput(NO_TERMS(point=point.number))

    @cached_property
    def _plan_book(self) -> PlanBook:
        return PlanBook(self.first, self.end)

    @cached_property
    def _terms(self) -> dict[int, list[Any]]:
        found = defaultdict(list)
        model: Any
        for model in (SupplyTerms, ReceivingTerms):
            for terms in model.objects.filter(in_force(self.first, self.end), point__in=self.points):
                found[terms.point_id].append(terms)
        return found

    @cached_property
    def _readings(self) -> dict[int, list[int]]:
        ids = sorted(point.pk for point in self.points)
        read = half_hours(ids, self.first, self.end)
        for restated in restated_readings(ids, self.first, self.end):
            for point_id, own in restated.items():
                read[ids.index(point_id)] = own
        values = whole_kwh(read) // MICRO
        return dict(zip(ids, values.reshape(len(ids), -1).tolist(), strict=True))
