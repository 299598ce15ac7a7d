"""算定規則32: the monthly adjustment for the price of the fuel that supplies the islands."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from contracts.terms.calendar import add_months
from contracts.terms.messages import Refused, say
from settlement.rules.ratemaking import vocabulary as v
from settlement.rules.ratemaking.figures import Flaw
from settlement.rules.ratemaking.prices import to_sen

CEILING = Fraction(3, 2)


class Fuel(NamedTuple):
    unit_heat: Fraction
    """MJ in a litre of oil, or in a kilogram of another fuel."""
    total_heat: Fraction
    """MJ that the islands will burn over the period."""
    base_price: Fraction
    """The mean import price of the three months published when the cap was applied for."""


@dataclass(frozen=True)
class IslandFuel:
    fuels: Mapping[str, Fuel]

    def __post_init__(self) -> None:
        if "oil" not in self.fuels:
            raise Flaw(say("Oil's heat value is needed to convert the other fuels (算定規則32(2))."), "fuels", "oil")
        for code, fuel in self.fuels.items():
            if not fuel.unit_heat or not self.total_heat:
                column = "total_heat" if fuel.unit_heat else "unit_heat"
                raise Flaw(say("A heat value cannot be zero: the formula divides by it."), "fuels", code, column)

    @property
    def total_heat(self) -> Fraction:
        return sum((fuel.total_heat for fuel in self.fuels.values()), Fraction(0))

    def coefficient(self, code: str) -> Fraction:
        """換算係数, 32(2)."""
        fuel = self.fuels[code]
        return self.fuels["oil"].unit_heat / fuel.unit_heat * fuel.total_heat / self.total_heat

    @property
    def base_price(self) -> Fraction:
        """離島基準平均燃料価格, 32(2)."""
        return sum((fuel.base_price * self.coefficient(code) for code, fuel in self.fuels.items()), Fraction(0))

    def litres_per_kwh(self, sold_kwh: Fraction) -> Fraction:
        """What the filed 離島基準調整単価 rests on, 32(4)."""
        return self.total_heat / self.fuels["oil"].unit_heat / sold_kwh

    def actual_price(self, month: date, prices: Mapping[tuple[str, date], Fraction]) -> Fraction:
        """離島実績平均燃料価格, 32(3): from five months before to three months before."""
        total = Fraction(0)
        for code in (code for code, fuel in self.fuels.items() if fuel.total_heat):
            for earlier in (add_months(month, -back) for back in (5, 4, 3)):
                if (code, earlier) not in prices:
                    problem = say("The import price of %(fuel)s for %(month)s is missing (算定規則32(3)).")
                    raise Refused(problem(fuel=v.LABELS[code], month=f"{earlier:%Y/%m}"))
                total += prices[code, earlier] * self.coefficient(code) / 3
        return total

    def adjustment(self, actual_price: Fraction, unit_price: Fraction) -> Fraction:
        """Yen a kWh, 32(1). A rise counts only up to half the base price."""
        return to_sen((min(actual_price, self.base_price * CEILING) - self.base_price) * unit_price / 1000)
