"""A resource's day as its provider sees it: plan, instruction, output and price, half-hour by half-hour."""

from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction

from contracts.register.models import Point
from contracts.terms.calendar import DAY, SLOTS, slot_label
from contracts.terms.messages import Message
from contracts.terms.rounding import half_up
from settlement.reserve.models import Instruction, Resource
from settlement.reserve.timeline import Timeline
from settlement.rules.reserve.energy import Metered, Move, Priced
from settlement.rules.reserve.prices import Prices
from settlement.rules.reserve.resources import Kind
from settlement.rules.working import MissingInput


@dataclass
class HalfHour:
    """Energy is whole kWh: demand for a demand list, and otherwise generation less demand."""

    slot: int
    starts_at: datetime
    instruction: Instruction | None
    left_out: Message | None
    planned: int | None = None
    instructed: int | None = None
    actual: int | None = None
    prices: Prices | None = None
    moves: list[Move] = field(default_factory=list)
    priced: list[Priced] = field(default_factory=list)
    problem: Message | None = None
    """The missing fact that holds the resource back."""

    @property
    def label(self) -> str:
        return slot_label(self.slot)

    @property
    def adjustment(self) -> int | None:
        return sum(move.kwh for move in self.moves) if self.moves else None

    @property
    def amount(self) -> Decimal | None:
        """Before taxes, and positive when the provider pays."""
        return (
            sum((-each.amount if each.is_up else each.amount for each in self.priced), Decimal())
            if self.priced
            else None
        )


def half_hours(resource: Resource, day: date) -> list[HalfHour]:
    timeline = Timeline(resource, day, day + DAY)
    return [_half_hour(timeline, slot) for slot in range(SLOTS)]


def _half_hour(timeline: Timeline, slot: int) -> HalfHour:
    instruction = next(reversed(timeline.instructions.get(slot, ())), None)
    found = HalfHour(slot, timeline.instant(slot), instruction, timeline.left_out(slot))
    if not timeline.is_in_term(slot):
        return found
    sign = -1 if timeline.kind is Kind.DEMAND_LIST else 1
    with suppress(MissingInput):
        found.planned = sign * sum(_sign(point) * timeline.planned(point, slot) for point in timeline.points(slot))
    with suppress(MissingInput):
        found.actual = sign * half_up(sum(_actual(timeline, point, slot) for point in timeline.points(slot)))
    with suppress(MissingInput):
        found.prices = timeline.prices(slot)
    if instruction and instruction.target_kw is not None:
        kwh = half_up(Fraction(instruction.target_kw, 2))
        if not timeline.kind.is_list:
            found.instructed = kwh
        elif found.planned is not None:
            found.instructed = found.planned + sign * kwh
    if not found.left_out:
        try:
            found.moves = timeline.moves(slot)
            found.priced = timeline.priced(slot)
        except MissingInput as gap:
            found.problem = gap.cause
    return found


def _sign(point: Point) -> int:
    return 1 if point.kind == Point.Kind.RECEIVING else -1


def _actual(timeline: Timeline, point: Point, slot: int) -> Fraction:
    kwh = timeline.book.reading(point, slot)
    if point.kind == Point.Kind.RECEIVING:
        return Fraction(kwh)
    return -Metered(False, kwh, 0, 0, timeline.book.loss_percent(point, timeline.day(slot))).sent
