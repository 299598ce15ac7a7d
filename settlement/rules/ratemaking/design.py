"""算定規則25: unit prices that recover each class's cost within the cap."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from typing import NamedTuple

from contracts.terms.messages import Message, say
from contracts.terms.tariff import Edition
from settlement.rules.ratemaking import vocabulary as v
from settlement.rules.ratemaking.figures import Book, Flaw
from settlement.rules.ratemaking.inputs import Forecast, Inputs, PriceKey, Purpose
from settlement.rules.ratemaking.prices import WITH_TAX, Role, as_decimal, down_to_sen, roles, to_sen

Pool = tuple[str, bool]
"""A side, and whether these are its energy charges or its basic charges."""

PART_LABELS = {False: say("Basic charges"), True: say("Energy charges")}
_NO_FORECAST = Forecast(Fraction(0))


class Origin(Enum):
    PROPOSED = "proposed"
    SET = "set"
    DERIVED = "derived"


class Rate(NamedTuple):
    role: Role
    origin: Origin
    quantity: Fraction
    unrounded: Fraction
    untaxed: Fraction
    taxed: Fraction

    def revenue(self, price: Fraction | None = None) -> Fraction:
        return (-1 if self.role.is_discount else 1) * self.quantity * (self.untaxed if price is None else price)


@dataclass(frozen=True)
class Proposal:
    cap: int
    rates: Mapping[PriceKey, Rate]
    targets: Mapping[Pool, Fraction]

    def revenue(self, side: str | None = None, is_energy: bool | None = None) -> Fraction:
        """算定規則25(10): prices before tax × forecasts."""
        return sum((rate.revenue() for rate in self._of(side, is_energy)), Fraction(0))

    def rounding(self, side: str | None = None) -> Fraction:
        """What rounding the prices to a sen takes from revenue, or adds to it."""
        return sum((rate.revenue() - rate.revenue(rate.unrounded) for rate in self._of(side)), Fraction(0))

    @property
    def billed(self) -> Fraction:
        """What the prices with tax bring in, less the tax. Adding the tax rounds them once more."""
        return sum((rate.revenue(rate.taxed) for rate in self.rates.values()), Fraction(0)) / WITH_TAX

    @property
    def prices(self) -> dict[PriceKey, Decimal]:
        """As an edition holds them."""
        return {key: as_decimal(rate.taxed) for key, rate in self.rates.items() if rate.role.is_listed}

    @property
    def failures(self) -> list[Message]:
        found = []
        if (excess := max(self.revenue(), self.billed) - self.cap) > 0:
            found.append(say("Revenue exceeds the cap by %(excess)s yen (算定規則25(1)).", excess=-(-excess // 1)))
        one_sen = sum(rate.quantity for rate in self._of("generation")) / Fraction(100)
        if abs(self.revenue("generation", False) - self.revenue("generation", True)) > one_sen:
            found.append(
                say("The generation side's basic and energy charges must recover equal halves (算定規則25(3)).")
            )
        if self._deepest_discount() > self.rates["generation", "basic"].taxed:
            found.append(say("The generation discounts together exceed the basic price that they come off."))
        for side in v.CLASSES:
            if min(self.revenue(side, False), self.revenue(side, True)) <= 0:
                problem = say("%(side)s needs both a basic and an energy charge (算定規則25(6)).", side=v.LABELS[side])
                found.append(problem)
        return found

    def _deepest_discount(self) -> Fraction:
        """A plant can have one discount of kind A and one of kind B (約款22)."""
        deepest: dict[str, Fraction] = {}
        for (_, item), rate in self.rates.items():
            if rate.role.side == "generation" and rate.role.is_discount:
                deepest[item[0]] = max(rate.taxed, deepest.get(item[0], rate.taxed))
        return sum(deepest.values(), Fraction(0))

    def _of(self, side: str | None, is_energy: bool | None = None) -> list[Rate]:
        rates = self.rates.values()
        return [rate for rate in rates if side in (None, rate.role.side) and is_energy in (None, rate.role.is_energy)]


def propose(book: Book, inputs: Inputs, edition: Edition, before: Proposal | None = None) -> Proposal:
    """Scale the edition's prices, or the changed proposal's, by one factor for each pool."""
    described = roles(edition)
    _check_forecasts(inputs, described)
    targets = _targets(book, inputs, before)
    quantities = {key: inputs.forecasts.get(key, _NO_FORECAST).quantity for key in described}
    carried = dict(quantities)
    for key, role in described.items():
        for parent, factor in (role.follows or {}).items():
            carried[parent] += quantities[key] * factor
    rates: dict[PriceKey, Rate] = {}
    for pool, target in targets.items():
        free, rest = {}, target
        for key, role in described.items():
            if (role.side, role.is_energy) != pool or role.follows:
                continue
            earlier = before.rates.get(key) if before else None
            chosen = inputs.forecasts.get(key, _NO_FORECAST).set_price
            weight = -carried[key] if role.is_discount else carried[key]
            if chosen is None:
                free[key] = earlier.unrounded if earlier else Fraction(edition.price(*key)), weight
                continue
            untaxed = to_sen(chosen / WITH_TAX)
            rates[key] = Rate(role, Origin.SET, quantities[key], untaxed, untaxed, chosen)
            rest -= max(weight * untaxed, weight * chosen / WITH_TAX)
        scale = _scale(pool, rest, free, is_set=any(carried[k] for k, r in rates.items() if r.role[:2] == pool))
        for key, (price, _) in free.items():
            unrounded = price * scale if scale is not None else price if before else price / WITH_TAX
            rates[key] = _proposed(described[key], quantities[key], unrounded)
    for key, role in described.items():
        if role.follows:
            rates[key] = _derived(role, quantities[key], [(rates[k], factor) for k, factor in role.follows.items()])
    return Proposal(inputs.cap, {key: rates[key] for key in described}, targets)


def _check_forecasts(inputs: Inputs, described: Mapping[PriceKey, Role]) -> None:
    for key, forecast in inputs.forecasts.items():
        if key not in described:
            raise Flaw(say("The tariff has no such price to set."), "forecasts", *key, "item")
        if described[key].follows and forecast.set_price is not None:
            raise Flaw(say("This price follows from others, and cannot be set."), "forecasts", *key, "set_price")


def _targets(book: Book, inputs: Inputs, before: Proposal | None) -> dict[Pool, Fraction]:
    if before and inputs.purpose in (Purpose.TAXES, Purpose.LEVIES):
        return {
            (side, is_energy): target + (book.yen("difference", side) if is_energy else 0)
            for (side, is_energy), target in before.targets.items()
        }
    targets = {}
    for side in v.SIDES:
        cost = book.yen("total", side)
        share = Fraction(1, 2) if side == "generation" else inputs.basic_shares.get(side)
        basic = Fraction(cost - book.yen("total", "variable", side)) if share is None else cost * share
        targets[side, False], targets[side, True] = basic, cost - basic
    return targets


def _scale(
    pool: Pool, rest: Fraction, free: Mapping[PriceKey, tuple[Fraction, Fraction]], *, is_set: bool
) -> Fraction | None:
    """The factor at which the free prices recover the rest, or None if no free price has a forecast."""
    names = {"side": v.LABELS[pool[0]], "part": PART_LABELS[pool[1]], "rest": int(rest)}
    place = ("forecasts", *next(iter(free), ()), "quantity")
    yields = sum(price * weight for price, weight in free.values())
    if yields <= 0 and (is_set or not rest):
        return None
    if yields <= 0:
        raise Flaw(
            say("%(side)s, %(part)s: %(rest)s yen is to be recovered, but there is no forecast.", **names), *place
        )
    if rest < 0:
        raise Flaw(
            say("%(side)s, %(part)s: %(rest)s yen is to be recovered, which gives negative prices.", **names), *place
        )
    return rest / yields


def _proposed(role: Role, quantity: Fraction, unrounded: Fraction) -> Rate:
    """Cut down to a sen. Adding the tax rounds half up, unless that would recover more than the cost."""
    untaxed = down_to_sen(unrounded)
    taxed = min(to_sen(untaxed * WITH_TAX), down_to_sen(unrounded * WITH_TAX))
    return Rate(role, Origin.PROPOSED, quantity, unrounded, untaxed, taxed)


def _derived(role: Role, quantity: Fraction, parents: list[tuple[Rate, Fraction]]) -> Rate:
    """別表第3 works before tax and rounds half up at each step. A temporary markup is not rounded (約款20(3))."""
    unrounded = sum((rate.unrounded * factor for rate, factor in parents), Fraction(0))
    untaxed = sum((rate.untaxed * factor for rate, factor in parents), Fraction(0))
    if role.is_listed:
        return Rate(role, Origin.DERIVED, quantity, unrounded, to_sen(untaxed), to_sen(to_sen(untaxed) * WITH_TAX))
    taxed = sum((rate.taxed * factor for rate, factor in parents), Fraction(0))
    return Rate(role, Origin.DERIVED, quantity, unrounded, untaxed, taxed)
