"""Adjustment energy in one half-hour (運用規程37), and its price (運用規程39(1))."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from contracts.terms.messages import phrase
from contracts.terms.rounding import Exact, half_up
from settlement.rules.reserve.prices import Prices, slices
from settlement.rules.reserve.resources import Kind, Stated
from settlement.rules.working import MissingInput

NO_V4 = phrase("reserve.no_v4", "Scarcity energy has no V4 price.")


class Metered(NamedTuple):
    """One point in one half-hour, in kWh."""

    generates: bool
    actual: Exact
    planned: Exact
    """The generation plan, the baseline, or a storage plant's plan to charge."""
    reduction: Exact = 0
    """需要抑制計画: demand response that was already sold, and so is not the operator's."""
    loss_percent: Exact = 0

    @property
    def sent(self) -> Fraction:
        """Demand is grossed up for losses, as the baseline is."""
        return Fraction(self.actual) / (1 - Fraction(self.loss_percent) / 100)

    @property
    def adjustment(self) -> Fraction:
        """Positive for more generation or less demand."""
        if self.generates:
            return Fraction(self.actual) - Fraction(self.planned)
        return Fraction(self.planned) - self.sent - Fraction(self.reduction)


class Move(NamedTuple):
    """From one place on the price bands to another."""

    start: int
    end: int

    @property
    def kwh(self) -> int:
        return self.end - self.start


class Priced(NamedTuple):
    is_up: bool
    column: str
    """V1, V2 or V4."""
    band: int
    from_kwh: int
    price: Decimal
    is_default: bool
    kwh: int

    @property
    def amount(self) -> Decimal:
        return self.price * self.kwh


def moves(kind: Kind, points: Sequence[Metered]) -> list[Move]:
    """A list moves from zero by its points' sum, rounded once (運用規程43(1)).

    A plant moves from its plan. Charging lies below zero, and is reckoned apart from discharge (運用規程37(2)).
    """
    if kind.is_list:
        return [Move(0, half_up(sum(point.adjustment for point in points)))]
    starts = [half_up(point.planned) * (1 if point.generates else -1) for point in points]
    return [Move(start, start + half_up(point.adjustment)) for start, point in zip(starts, points, strict=True)]


def price_column(stated: Stated, *, is_up: bool, is_cleared: bool) -> str:
    """運用規程39(1)イ, ロ. `is_cleared`: in the balancing market, for more than primary reserve."""
    if is_up:
        return "V2" if stated.offers_down and not is_cleared else "V1"
    return "V1" if stated.offers_up else "V2"


def priced(
    stated: Stated, move: Move, prices: Prices, *, is_cleared: bool = False, is_scarce: bool = False
) -> Iterator[Priced]:
    """Band by band. Under overpower or peak mode, what lies above the declared output takes V4 (運用規程37(1))."""
    is_up = move.kwh > 0
    low, high = sorted(move)
    normal_top = high
    if is_up and is_scarce and stated.declared_kw:
        normal_top = min(high, max(low, half_up(Fraction(stated.declared_kw, 2))))
    column = price_column(stated, is_up=is_up, is_cleared=is_cleared)
    for number, band, kwh in slices(prices.bands, low, normal_top):
        price = band.v1 if column == "V1" else band.v2
        yield Priced(is_up, column, number, band.from_kwh, price, prices.is_default, kwh)
    if high > normal_top:
        if prices.v4 is None:
            raise MissingInput(NO_V4)
        yield Priced(True, "V4", 0, 0, prices.v4, prices.is_default, high - normal_top)
