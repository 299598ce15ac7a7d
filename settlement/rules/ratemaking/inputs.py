"""What a study holds, as the rules take it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

from contracts.terms.messages import say

PriceKey = tuple[str, str]
"""A service and an item of an edition's prices."""


class Purpose(StrEnum):
    INITIAL = "initial"
    ITEMS = "items"
    FORECASTS = "forecasts"
    TAXES = "taxes"
    LEVIES = "levies"


PURPOSE_LABELS = {
    Purpose.INITIAL: say("Rates for a regulatory period (articles 8 to 25)"),
    Purpose.ITEMS: say("Change in some cost items (article 30)"),
    Purpose.FORECASTS: say("Change in forecasts or design (article 30-2)"),
    Purpose.TAXES: say("Change in fuel or development tax (article 31)"),
    Purpose.LEVIES: say("Change in levies or outside costs (article 31-2)"),
}


class BasisKey(NamedTuple):
    split: str
    kind: str
    subject: str
    """A cost item, a driver or a measure of demand. Empty stands for every item."""


class Forecast(NamedTuple):
    quantity: Fraction
    """What the price will be charged on over the whole period."""
    set_price: Fraction | None = None
    """The analyst's own price with tax, in place of the proposed one."""


@dataclass(frozen=True)
class Inputs:
    """Amounts are yen before tax over the whole regulatory period, and revenues are negative."""

    cap: int
    costs: Mapping[str, int]
    booked: Mapping[str, Mapping[str, int]]
    """Each basic item by department, 算定規則8(2)."""
    bases: Mapping[BasisKey, Mapping[str, Fraction]]
    demand: Mapping[str, Mapping[str, Fraction]]
    """By measure and class."""
    generation: Mapping[str, Fraction]
    forecasts: Mapping[PriceKey, Forecast] = field(default_factory=dict)
    basic_shares: Mapping[str, Fraction] = field(default_factory=dict)
    """The part of a class's cost that basic charges recover, where that is not its fixed and customer cost."""
    purpose: Purpose = Purpose.INITIAL
    later_sold_kwh: Fraction | None = None
    """The forecast at the time of a change of levy, where the proviso of 算定規則31の2(4) applies."""
