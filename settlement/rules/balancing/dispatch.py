"""給電指令時補給電力 (約款26, 31(20)ロ, 39), and what the operator pays for an N-1 trip (39(9), 附則18)."""

from collections.abc import Mapping
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

from contracts.terms.messages import Message, phrase
from settlement.rules.balancing.imbalance import WITH_TAX
from settlement.rules.working import KWH, YEN, Line


class Cause(StrEnum):
    FAULT = "fault"
    TRIP = "trip"
    WORKS = "works"
    LOW_DEMAND = "low_demand"
    TRANSFER = "transfer"
    BULK = "bulk"
    LOCAL = "local"
    OTHER = "other"
    INTERCONNECTOR = "interconnector"
    UNIT_FAILURE = "unit_failure"


CAUSE_LABELS = {
    Cause.FAULT: phrase("dispatch.fault", "Fault in the network, 39(2)イ"),
    Cause.TRIP: phrase("dispatch.trip", "N-1 trip, 39(2)イ"),
    Cause.WORKS: phrase("dispatch.works", "Work on the network, 39(2)ロ"),
    Cause.LOW_DEMAND: phrase("dispatch.low_demand", "Very low demand, 39(2)ハ"),
    Cause.TRANSFER: phrase("dispatch.transfer", "Transfer supply stopped for the area's own needs, 39(2)ニ"),
    Cause.BULK: phrase("dispatch.bulk", "Congestion in the bulk system, 39(2)ホ"),
    Cause.LOCAL: phrase("dispatch.local", "Congestion in the local system, 39(2)ヘ"),
    Cause.OTHER: phrase("dispatch.other", "Other needs of supply or safety, 39(2)ト"),
    Cause.INTERCONNECTOR: phrase("dispatch.interconnector", "Congestion on an interconnector, 39(4)"),
    Cause.UNIT_FAILURE: phrase("dispatch.unit_failure", "Failure of a balancing unit, 31(20)イ"),
}
PLANT_CAUSES = frozenset(Cause) - {Cause.TRANSFER, Cause.INTERCONNECTOR, Cause.UNIT_FAILURE}
"""Those for which 39(5) and (6) make up a plant's lost output."""


class Pricing(StrEnum):
    IMBALANCE = "imbalance"
    SPOT = "spot"
    CONTRACT = "contract"


def stands_alone(causes: Mapping[Cause, int], *, is_firm: bool, has_contract: bool) -> bool:
    """31(20)ロ(ロ): whether the curtailed plant is settled as a group of its own."""
    return has_contract or Cause.TRIP in causes or Cause.BULK in causes or (is_firm and Cause.LOCAL in causes)


def split_shortfall(kwh: int, curtailed: Mapping[Cause, int]) -> dict[Cause, int]:
    """31(20)ロ(ハ): local congestion, then bulk, each up to its curtailed kWh. The last cause takes the rest."""
    order = sorted(curtailed, key=lambda cause: (cause is not Cause.LOCAL, cause is not Cause.BULK, cause))
    shares = {}
    for cause in order:
        is_capped = cause in (Cause.LOCAL, Cause.BULK) and cause is not order[-1]
        shares[cause] = min(kwh, curtailed[cause]) if is_capped else kwh
        kwh -= shares[cause]
    return shares


def pricing(cause: Cause, *, is_firm: bool, has_contract: bool) -> Pricing:
    """26(2)ニ. A non-firm plant's own contract does not reach congestion, which it accepted on connecting."""
    if not is_firm and cause in (Cause.BULK, Cause.LOCAL):
        return Pricing.SPOT if cause is Cause.BULK else Pricing.IMBALANCE
    return Pricing.CONTRACT if has_contract else Pricing.IMBALANCE


class Support(StrEnum):
    """How the tripped plant's energy is sold, which decides the formula."""

    NONE = "none"
    OPERATOR_FIT = "operator_fit"
    OTHER_FIT = "other_fit"
    FIP = "fip"


SUPPORT_LABELS = {
    Support.NONE: phrase("trip.none", "Neither FIT nor FIP"),
    Support.OPERATOR_FIT: phrase("trip.operator_fit", "FIT, bought by the operator"),
    Support.OTHER_FIT: phrase("trip.other_fit", "FIT, bought by another"),
    Support.FIP: phrase("trip.fip", "Feed-in premium"),
}
AVOIDING = (Support.OPERATOR_FIT, Support.OTHER_FIT)
_ARTICLES = dict(zip(Support, ("約款39(9)", "附則18(1)", "附則18(2)", "附則18(3)"), strict=True))

_REPLACEMENT = phrase("trip.replacement", "Cost of replacing the lost energy")
_RESTART = phrase("trip.restart", "Cost of restarting")
_SAVED = phrase("trip.saved", "Generating cost saved")
_FIT_PRICE = phrase("trip.fit_price", "Lost energy at the FIT price")
_PREMIUM = phrase("trip.premium", "Lost premium")
_AVOIDED = phrase("trip.avoided", "Lost energy at the avoided cost")
_LIMIT = phrase("trip.limit", "Above what OCCTO accepts")
_FLOOR = phrase("trip.floor", "Savings above the costs, which are not charged")


class Trip(NamedTuple):
    """Yen with tax, but for `avoided_yen`."""

    support: Support
    kwh: int
    avoided_yen: Decimal
    """Each half-hour's lost energy at its 回避可能費用単価."""
    replacement_yen: int
    restart_yen: int
    saved_yen: int
    unit_price: Decimal
    """The FIT price, or the premium."""
    limit_yen: int | None


def trip_lines(trip: Trip) -> tuple[Line, ...]:
    """N-1電制オペレーション費用. It is negative, because the operator pays."""
    article = _ARTICLES[trip.support]

    def cost(label: Message, amount: int) -> Line:
        return Line(label, article, abs(amount), YEN, None, stated=amount)

    lines = [cost(_REPLACEMENT, -trip.replacement_yen)]
    if trip.support is not Support.OPERATOR_FIT:
        lines += [cost(_RESTART, -trip.restart_yen), cost(_SAVED, trip.saved_yen)]
    if label := {Support.OTHER_FIT: _FIT_PRICE, Support.FIP: _PREMIUM}.get(trip.support):
        lines.append(Line(label, article, trip.kwh, KWH, -trip.unit_price))
    if trip.support in AVOIDING:
        lines.append(Line(_AVOIDED, article, trip.kwh, KWH, None, (WITH_TAX,), stated=trip.avoided_yen))
    paid = -sum((line.amount for line in lines), Fraction(0))
    allowed = max(paid if trip.limit_yen is None else min(paid, Fraction(trip.limit_yen)), Fraction(0))
    if allowed != paid:
        lines.append(
            Line(_LIMIT if paid > 0 else _FLOOR, article, abs(paid - allowed), YEN, None, stated=paid - allowed)
        )
    return tuple(lines)
