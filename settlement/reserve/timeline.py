"""A resource's half-hours: what was offered, instructed and metered, and what 運用規程8 and 37 make of it."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, datetime
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeVar

from django.db.models import Q

from contracts.register import queries
from contracts.register.models import Point
from contracts.terms.calendar import DAY, SLOTS
from contracts.terms.half_hours import instant_of, midnight, slots_touched, when
from contracts.terms.messages import Message, phrase
from settlement.reserve.models import Baseline, Exclusion, Instruction, MarketAward, Offer, PriceSheet, Resource, Span
from settlement.reserve.points import PointBook
from settlement.rules.reserve import energy, treatment
from settlement.rules.reserve.energy import Metered, Move, Priced
from settlement.rules.reserve.prices import Prices
from settlement.rules.reserve.resources import Kind
from settlement.rules.working import MissingInput

S = TypeVar("S", bound=Span)

AT = phrase("reserve.at", "%(time)s: %(cause)s")
NO_BASELINE = phrase("reserve.no_baseline", "%(point)s has no baseline or plan to charge.")
NO_SITES = phrase("reserve.no_sites", "No registered pattern is named for this half-hour.")
NO_PRICES = phrase("reserve.no_prices", "Operating pattern %(number)s has no prices, and no default prices.")
OUT_OF_TERM = phrase("reserve.out_of_term", "Outside the term of the contract")


class Timeline:
    """Slots count from midnight of `first`. What needs a missing fact raises `MissingInput`, with the time."""

    def __init__(self, resource: Resource, first: date, end: date) -> None:
        self.resource, self.first, self.end = resource, first, end
        self.kind = Kind(resource.kind)
        self.size = (end - first).days * SLOTS

    def day(self, slot: int) -> date:
        return self.first + slot // SLOTS * DAY

    def instant(self, slot: int) -> datetime:
        return instant_of(self.first, slot)

    def missing(self, slot: int, cause: Message) -> MissingInput:
        return MissingInput(AT(time=when(self.instant(slot)), cause=cause))

    @cached_property
    def instructions(self) -> dict[int, list[Instruction]]:
        return self._by_slot(self._rows(Instruction))

    @cached_property
    def exclusions(self) -> dict[int, Exclusion]:
        return self._newest(self._rows(Exclusion))

    @cached_property
    def offers(self) -> dict[int, Offer]:
        return self._newest(self._rows(Offer))

    @cached_property
    def awards(self) -> dict[int, list[MarketAward]]:
        return self._by_slot(self._rows(MarketAward))

    @cached_property
    def book(self) -> PointBook:
        points = {site.point for pattern in self._patterns for site in pattern.sites.all()}
        return PointBook(points, self.first, self.end, queries.tariff())

    def is_in_term(self, slot: int) -> bool:
        return self.resource.start_date <= self.day(slot) < self.resource.until_date

    def left_out(self, slot: int) -> Message | None:
        if not self.is_in_term(slot):
            return OUT_OF_TERM
        exclusion, offer = self.exclusions.get(slot), self.offers.get(slot)
        return treatment.left_out(
            self.resource,
            orders=[instruction.order for instruction in self.instructions.get(slot, ())],
            exclusion=exclusion.ground if exclusion else None,
            is_offered=bool(offer and offer.offers_anything),
            patterns=self.pattern_numbers(slot),
        )

    @cached_property
    def counted(self) -> list[int]:
        """The half-hours that have adjustment energy."""
        return [slot for slot in sorted(self.instructions) if not self.left_out(slot)]

    def pattern_numbers(self, slot: int) -> treatment.Patterns:
        if not self.kind.is_list:
            return treatment.Patterns(offer=1)
        awarded = [award.pattern_number for award in self.awards.get(slot, ()) if award.pattern_number]
        offer = self.offers.get(slot)
        return treatment.Patterns(
            awarded[-1] if awarded else None, self._baselines[1].get(slot), offer.pattern_number if offer else None
        )

    def points(self, slot: int) -> list[Point]:
        numbers, day = self.pattern_numbers(slot), self.day(slot)
        for pattern in self._patterns:
            if pattern.number == numbers.chosen and (pattern.holds_on(day) or not self.kind.is_list):
                has_plants = treatment.counts_generation(self.kind, numbers)
                return [
                    site.point for site in pattern.sites.all() if has_plants or site.point.kind == Point.Kind.SUPPLY
                ]
        raise self.missing(slot, NO_SITES)

    def planned(self, point: Point, slot: int) -> int:
        if point.kind == Point.Kind.RECEIVING:
            return self.book.generation_plan(point, slot)
        if (kwh := self.baseline(point, slot)) is None:
            raise MissingInput(NO_BASELINE(point=point.number))
        return kwh

    def baseline(self, point: Point, slot: int, measure: str = Baseline.Measure.BASELINE) -> int | None:
        return self.baseline_of(self.pattern_numbers(slot).chosen, point, slot, measure)

    def baseline_of(self, pattern_number: int | None, point: Point, slot: int, measure: str) -> int | None:
        return self._baselines[0].get((pattern_number, point.pk, measure, slot))

    def metered(self, slot: int) -> dict[Point, Metered]:
        points = self.points(slot)
        try:
            return {point: self._metered(point, slot) for point in points}
        except MissingInput as gap:
            raise self.missing(slot, gap.cause) from None

    def moves(self, slot: int) -> list[Move]:
        return energy.moves(self.kind, list(self.metered(slot).values()))

    def prices(self, slot: int) -> Prices:
        """運用規程14(6): the newest that were registered for the half-hour, or else the newest default."""
        number = self.instructions[slot][-1].operating_pattern if slot in self.instructions else 1
        for sheet, slots, prices in self._sheets:
            if sheet.operating_pattern == number and slot in slots:
                return prices
        raise self.missing(slot, NO_PRICES(number=number))

    def priced(self, slot: int) -> list[Priced]:
        moves = [move for move in self.moves(slot) if move.kwh]
        is_cleared = any(not award.is_primary_only for award in self.awards.get(slot, ()))
        is_scarce = any(each.order == treatment.Order.OVERPOWER for each in self.instructions.get(slot, ()))
        return [
            item
            for move in moves
            for item in energy.priced(
                self.resource, move, self.prices(slot), is_cleared=is_cleared, is_scarce=is_scarce
            )
        ]

    def _metered(self, point: Point, slot: int) -> Metered:
        planned, actual = self.planned(point, slot), self.book.reading(point, slot)
        if point.kind == Point.Kind.RECEIVING:
            return Metered(True, actual, planned)
        reduction = self.baseline(point, slot, Baseline.Measure.REDUCTION) or 0
        return Metered(False, actual, planned, reduction, Fraction(self.book.loss_percent(point, self.day(slot))))

    @cached_property
    def _patterns(self) -> list[Any]:
        current = Q(end_date=None) | Q(end_date__gt=self.first)
        return list(self.resource.patterns.filter(current).prefetch_related("sites__point"))

    @cached_property
    def _sheets(self) -> list[tuple[PriceSheet, range, Prices]]:
        sheets = sorted(self._rows(PriceSheet), key=lambda sheet: (sheet.ends_at is None, -sheet.pk))
        return [(sheet, self._slots(sheet), sheet.prices) for sheet in sheets]

    @cached_property
    def _baselines(self) -> tuple[dict[tuple[int | None, int, str, int], int], dict[int, int]]:
        """Each value by pattern, point, measure and slot, and the pattern of each slot's newest baseline."""
        values: dict[tuple[int | None, int, str, int], int] = {}
        numbers = {}
        for row in self.resource.baselines.filter(date__gte=self.first, date__lt=self.end).order_by("pk"):
            for slot, kwh in enumerate(row.kwh, start=(row.date - self.first).days * SLOTS):
                if kwh is not None:
                    values[row.pattern_number, row.point_id, row.measure, slot] = kwh
                    if row.measure == Baseline.Measure.BASELINE:
                        numbers[slot] = row.pattern_number
        return values, numbers

    def _rows(self, model: type[S]) -> list[S]:
        reaching = Q(ends_at=None) | Q(ends_at__gt=midnight(self.first))
        rows = model._default_manager.filter(reaching, resource=self.resource, starts_at__lt=midnight(self.end))
        found = list(rows.order_by("pk"))
        for row in found:
            row.resource = self.resource
        return found

    def _slots(self, row: Span) -> range:
        return slots_touched(self.first, self.size, row.starts_at, row.ends_at)

    def _by_slot(self, rows: Iterable[S]) -> dict[int, list[S]]:
        found = defaultdict(list)
        for row in rows:
            for slot in self._slots(row):
                found[slot].append(row)
        return dict(found)

    def _newest(self, rows: Iterable[S]) -> dict[int, S]:
        return {slot: row for row in rows for slot in self._slots(row)}
