"""The prices at which a group's half-hours are settled (約款23-26, 附則5, 6)."""

from decimal import Decimal
from functools import cache

from contracts.register.models import BalancingGroup
from contracts.terms.calendar import SLOTS
from contracts.terms.messages import phrase
from settlement.balancing.imbalance.period import Period
from settlement.balancing.models import GroupTerms, PriceDay
from settlement.balancing.models.base import during
from settlement.rules.balancing.dispatch import Pricing
from settlement.rules.balancing.imbalance import Flow, Rate

Kind = PriceDay.Kind
Scheme = GroupTerms.Scheme

_PUBLISHED = phrase("rate.published", "published imbalance price")
_AVOIDED = phrase("rate.avoided", "avoided cost")
_ISLAND = phrase("rate.island", "remote island price")
_CONTRACT = phrase("rate.contract", "contract price of %(price)s yen/kWh")
_LOADED = {
    Kind.SHORTAGE: (_PUBLISHED, True, ""),
    Kind.SURPLUS: (_PUBLISHED, True, ""),
    Kind.SPOT: (phrase("rate.spot", "day-ahead area price"), True, ""),
    Kind.AVOIDED: (_AVOIDED, True, "附則5(5)"),
    Kind.AVOIDED_OWN: (_AVOIDED, True, "附則5(5)"),
    Kind.RISK: (phrase("rate.risk", "imbalance risk unit price"), False, ""),
    Kind.FORECAST: (phrase("rate.forecast", "forecast error unit price"), False, ""),
}
_BOTH_FEES = ((Flow.RISK, Kind.RISK), (Flow.FORECAST, Kind.FORECAST))
_FEES: dict[str, tuple[tuple[Flow, Kind], ...]] = {
    Scheme.FIT_OWN: _BOTH_FEES,
    Scheme.FIT_NETWORK: _BOTH_FEES,
    Scheme.FIT_SELF_PLANNED: ((Flow.RISK_PAID, Kind.RISK),),
}
_AVOIDING: dict[str, Kind] = {
    Scheme.FIT_OWN: Kind.AVOIDED_OWN,
    Scheme.FIT_WHOLESALE: Kind.AVOIDED,
    Scheme.FIT_NETWORK: Kind.AVOIDED,
}


class Rates:
    """Gives the same `Rate` each time for the same price, so that a charge has one line for it."""

    def __init__(self, period: Period, group: BalancingGroup) -> None:
        self.period = period
        self.terms = list(group.terms.filter(during(period.first, period.end)))
        self._schemes = [
            next((each.scheme for each in self.terms if each.holds_on(day)), Scheme.ORDINARY)
            for day in period.book.days
        ]
        self._loaded, self._island, self._contract = cache(self._load), cache(self._on_island), cache(self._agreed)

    def imbalance(self, slot: int, kind: Kind) -> Rate:
        scheme = self._schemes[slot // SLOTS]
        return self._island(kind) if scheme == Scheme.ISLAND else self._loaded(_AVOIDING.get(scheme, kind))

    def dispatch(self, slot: int, pricing: Pricing = Pricing.IMBALANCE, contract_price: Decimal | None = None) -> Rate:
        """An island's price overrides all (附則6(2)), and a special group's all but the spot price (附則5(5)ニ)."""
        scheme = self._schemes[slot // SLOTS]
        if pricing is Pricing.SPOT and scheme != Scheme.ISLAND:
            return self._loaded(Kind.SPOT)
        if pricing is Pricing.CONTRACT and scheme != Scheme.ISLAND and scheme not in _AVOIDING:
            return self._contract(contract_price)
        return self.imbalance(slot, Kind.SHORTAGE)

    def fees(self, slot: int) -> list[tuple[Flow, Rate]]:
        return [(flow, self._loaded(kind)) for flow, kind in _FEES.get(self._schemes[slot // SLOTS], ())]

    def _load(self, kind: Kind) -> Rate:
        label, excludes_tax, article = _LOADED[kind]
        return Rate(label, self.period.prices(kind), excludes_tax, article)

    def _on_island(self, kind: Kind) -> Rate:
        editions = map(self.period.tariff.on, self.period.book.days)
        prices = [edition.price("island_imbalance", kind) if edition else None for edition in editions]
        return Rate(_ISLAND, [price for price in prices for _ in range(SLOTS)], False, "附則6")

    def _agreed(self, price: Decimal | None) -> Rate:
        return Rate(_CONTRACT(price=price), [price] * self.period.size, False)
