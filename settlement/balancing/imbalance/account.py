"""A group's month while it is being worked out."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime
from fractions import Fraction

import numpy as np

from contracts.register.models import BalancingGroup
from contracts.terms.messages import phrase
from contracts.terms.rounding import half_up
from settlement.balancing.imbalance import members
from settlement.balancing.imbalance.period import Period
from settlement.balancing.imbalance.rates import Rates
from settlement.balancing.models import Instruction, PriceDay, ReportedEnergy
from settlement.metering.packing import Integers
from settlement.rules.balancing import deadlines
from settlement.rules.balancing.dispatch import Cause
from settlement.rules.balancing.gaps import Gaps
from settlement.rules.balancing.imbalance import Entry, Flow, Rate

_NO_PRICE = phrase("balancing.no_price", "No %(price)s")
_NO_DISTRIBUTOR = phrase("balancing.no_distributor", "No energy reported for the area of distributor %(code)s")
_NO_INSTRUCTED = phrase("balancing.no_instructed", "The instructed energy is unknown (%(cause)s)")


class Account:
    def __init__(self, period: Period, group: BalancingGroup) -> None:
        self.period, self.group = period, group
        self.first, self.end = period.days_of(group)
        self.slots = period.slots(self.first, self.end)
        self.gaps = Gaps(period.first)
        self.rates = Rates(period, group)
        self.submitted, self.plan, unknown = period.book.settled(group)
        self.actual: list[int] = [0] * period.size
        """The energy that is held against the plan."""
        self.entries: list[Entry] = []
        self.made_up: dict[int, dict[int, int]] = defaultdict(dict)
        """kWh supplied for a plant that stood alone, by point ID and slot."""
        self.unmetered: set[int] = set()
        """The slots whose `actual` is unknown."""
        for what, slot in unknown:
            self.gaps.add(what, [slot] if slot in self.slots else [])

    @property
    def has_plan(self) -> bool:
        return any(self.submitted[slot] is not None for slot in self.slots)

    def enter(self, slot: int, flow: Flow, rate: Rate, kwh: int) -> None:
        """A price is needed even for no energy, so that a month is never billed on part of its prices."""
        if rate.prices[slot] is None:
            self.gaps.add(_NO_PRICE(price=rate.label), [slot])
        elif kwh:
            self.entries.append(Entry(slot, flow, rate, kwh))

    def enter_imbalance(self, slot: int, short: int, *, is_made_up: bool = False) -> None:
        """A negative `short` is surplus. While the operator makes up for an instruction, 約款26 replaces 23 and 24."""
        flow = Flow.DISPATCH if is_made_up else Flow.SHORTAGE
        self.enter(slot, flow, self.rates.imbalance(slot, PriceDay.Kind.SHORTAGE), max(short, 0))
        self.enter(slot, Flow.SURPLUS, self.rates.imbalance(slot, PriceDay.Kind.SURPLUS), max(-short, 0))

    def instructed(self, *, but: set[int] | None = None) -> Integers:
        """The energy that the operator called for from the group's points, with up positive."""
        total = np.zeros(self.period.size, dtype=np.int64)
        if called := [each for each in self.period.instructed if each.point_id not in (but or ())]:
            terms = members.terms_of(self.period, self.group).filter(point__among={c.point_id for c in called})
            for stay in members.by_terms(self.period, terms):
                slots = self.period.slots(max(stay.first, self.first), min(stay.end, self.end))
                for each in called:
                    if each.point_id == stay.point_id and each.problem:
                        self.gaps.add(_NO_INSTRUCTED(cause=each.problem), slots)
                    elif each.point_id == stay.point_id:
                        total[slots.start : slots.stop] += each.energy.reshape(-1)[slots.start : slots.stop]
        return total

    def distributed(self) -> Integers:
        """附則17: the group's energy in a distributor's area, which the distributor reports with its own losses."""
        total = np.zeros(self.period.size, dtype=np.int64)
        for terms in self.rates.terms:
            if terms.distributor:
                reported = self.period.book.reported(self.group, ReportedEnergy.Kind.DISTRIBUTOR, terms.distributor)
                slots = self.period.slots(max(terms.start_date, self.first), min(terms.end_date or self.end, self.end))
                missing = [slot for slot in slots if reported[slot] is None]
                self.gaps.add(_NO_DISTRIBUTOR(code=terms.distributor), missing)
                self.unmetered.update(missing)
                total[slots.start : slots.stop] = [reported[slot] or 0 for slot in slots]
        return total

    def curtailments(self) -> Iterator[tuple[Instruction, int, int]]:
        """Each instruction that bears on the bill, with each slot that it touches and the kWh curtailed in it."""
        opens, closes = deadlines.start_of(self.first), deadlines.start_of(self.end)
        for instruction in self.group.instructions.filter(start_at__lt=closes, end_at__gt=opens).order_by("pk"):
            if instruction.is_made_up or instruction.cause == Cause.UNIT_FAILURE:
                for slot in range(self._slot_at(max(instruction.start_at, opens)), self.slots.stop):
                    start = deadlines.start_of(self.period.first, slot)
                    length = min(instruction.end_at, start + deadlines.HALF_HOUR) - max(instruction.start_at, start)
                    if (seconds := int(length.total_seconds())) <= 0:
                        break
                    yield instruction, slot, half_up(Fraction(instruction.curtailed_kw) * seconds / 3600)

    def _slot_at(self, at: datetime) -> int:
        return (at - deadlines.start_of(self.period.first)) // deadlines.HALF_HOUR
