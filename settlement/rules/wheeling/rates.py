"""A metered service's unit prices under an edition, with the words and articles that go with them."""

from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from contracts.terms.messages import Message, phrase
from contracts.terms.services import Method, Pricing, Service, Voltage
from contracts.terms.tariff import Edition
from settlement.rules.working import Factor

BASIC = phrase("basic", "Basic charge (%(service)s)")
ENERGY = phrase("energy", "Energy charge (%(service)s)")
DAYTIME = phrase("daytime", "Daytime energy charge (%(service)s)")
NIGHT = phrase("night", "Night energy charge (%(service)s)")
MARKUP = phrase("markup", "Temporary service mark-up")


class Rate(NamedTuple):
    label: Message
    article: str
    price: Decimal
    factors: tuple[Factor, ...] = ()


@lru_cache(maxsize=1024)
def basic_rate(service: Service, method: str, edition: Edition) -> Rate:
    label, article = BASIC(service=service.label), _clause(service, "a")
    if parent := edition.rules["temporary_basic"].get(service.code):
        price = edition.price(parent["service"], parent["item"])
        return Rate(label, article, price, (Factor(MARKUP, parent["markup"]),))
    item = "basic_breaker" if method in (Method.AMPERE, Method.BREAKER) else "basic"
    return Rate(label, article, edition.price(service.code, item))


@lru_cache(maxsize=1024)
def energy_rates(service: Service, edition: Edition) -> tuple[Rate, ...]:
    """One rate, or the daytime and the night rate."""
    article = _clause(service, "b") if service.has_basic_charge else f"{service.article}c"
    items = {"daytime": DAYTIME, "night": NIGHT} if service.pricing is Pricing.TIME_OF_USE else {"energy": ENERGY}
    return tuple(
        Rate(label(service=service.label), article, edition.price(service.code, item)) for item, label in items.items()
    )


def _clause(service: Service, letter: str) -> str:
    if service.is_temporary and service.voltage is not Voltage.LOW:
        return f"{service.article}(ハ){letter}"
    return f"{service.article}c({letter})"
