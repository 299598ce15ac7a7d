"""What each of an edition's prices is to rate design, and the prices that follow from others."""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from contracts.terms.rounding import TAX_PERCENT, Exact, half_up
from contracts.terms.services import SERVICES, Pricing
from contracts.terms.tariff import Edition
from settlement.rules.ratemaking.inputs import PriceKey

WITH_TAX = Fraction(100 + TAX_PERCENT, 100)
ENERGY_ONLY_HOURS = 61
"""別表第3."""

_BY_VOLTAGE = ("standby_a", "standby_b", "peak_shift")
_ENERGY_ITEMS = ("energy", "daytime", "night")


class Role(NamedTuple):
    side: str
    """A demand class, or the generation side."""
    is_energy: bool
    is_discount: bool = False
    follows: Mapping[PriceKey, Fraction] | None = None
    """For a derived price: the prices that it is made of, each with its factor."""
    is_listed: bool = True
    """Whether an edition holds it. A temporary service's basic rate is worked out when it is billed."""


def roles(edition: Edition) -> dict[PriceKey, Role]:
    """The 基準託送供給料金 among an edition's prices. Fees and imbalance prices are not set this way."""
    found = {}
    for service, items in edition.prices.items():
        for item in items:
            is_energy = item.endswith(_ENERGY_ITEMS)
            if service in SERVICES:
                found[service, item] = Role(SERVICES[service].voltage.value, is_energy, follows=_energy_only(service))
            elif service in _BY_VOLTAGE:
                found[service, item] = Role(item, False, service == "peak_shift")
            elif service.startswith("generation"):
                found[service, item] = Role("generation", is_energy, "discount" in service + item)
        if rule := edition.rules["temporary_basic"].get(service):
            follows = {(rule["service"], rule["item"]): Fraction(rule["markup"])}
            found[service, "basic"] = Role(SERVICES[service].voltage.value, False, follows=follows, is_listed=False)
    return found


def _energy_only(service: str) -> dict[PriceKey, Fraction] | None:
    """別表第3: the basic rate ÷ 61 + the energy rate. At low voltage the basic rate is that of measured power."""
    if SERVICES[service].pricing is not Pricing.ENERGY_ONLY:
        return None
    standard = service.replace("_energy", "_standard")
    return {(standard, "basic"): Fraction(1, ENERGY_ONLY_HOURS), (standard, "energy"): Fraction(1)}


def to_sen(value: Exact) -> Fraction:
    return Fraction(half_up(value * 100), 100)


def down_to_sen(value: Fraction) -> Fraction:
    return Fraction(int(value * 100), 100)


def as_decimal(sen: Fraction) -> Decimal:
    return Decimal(int(sen * 100)).scaleb(-2)
