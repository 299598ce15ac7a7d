"""計画差対応電力 (約款23-26, 附則5, 6): from each half-hour's energy and price to a month's charges."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from contracts.terms.calendar import BusinessDays, add_months
from contracts.terms.messages import Message, phrase
from contracts.terms.rounding import TAX_PERCENT
from settlement.rules.balancing.plans import Role
from settlement.rules.working import KWH, Factor, Line

MONTHS_LATER = 2
_TAXED = Decimal(100 + TAX_PERCENT) / 100
WITH_TAX = Factor(phrase("imbalance.with_tax", "With consumption tax"), _TAXED)

_HALF_HOURS = phrase(
    "imbalance.half_hours", "The sum of %(count)s half-hours, each at its own price. Plans and imbalance lists them."
)
_FLOOR = phrase("imbalance.floor", "A negative total counts as zero")
_PRICED = phrase("imbalance.priced", "%(energy)s (%(price)s)")


class Flow(StrEnum):
    """A kind of charge that is summed over half-hours."""

    SHORTAGE = "imbalance_shortage"
    SURPLUS = "imbalance_surplus"
    DISPATCH = "dispatch_supply"
    RISK = "imbalance_risk"
    RISK_PAID = "imbalance_risk_paid"
    FORECAST = "forecast_error"

    @property
    def sign(self) -> int:
        return -1 if self in (Flow.SURPLUS, Flow.RISK_PAID) else 1


FLOW_LABELS = {
    Flow.SHORTAGE: phrase("kind.imbalance_shortage", "Imbalance shortage"),
    Flow.SURPLUS: phrase("kind.imbalance_surplus", "Imbalance surplus"),
    Flow.DISPATCH: phrase("kind.dispatch_supply", "Make-up supply under dispatch"),
    Flow.RISK: phrase("kind.imbalance_risk", "Imbalance risk fee"),
    Flow.RISK_PAID: phrase("kind.imbalance_risk_paid", "Imbalance risk fee paid by the operator"),
    Flow.FORECAST: phrase("kind.forecast_error", "Renewable forecast error fee"),
}
_ARTICLES = {
    Role.GENERATION: {
        Flow.SHORTAGE: "約款23(2)イ",
        Flow.SURPLUS: "約款23(2)ロ",
        Flow.DISPATCH: "約款26(2)",
        Flow.RISK: "附則5(5)ホ",
        Flow.FORECAST: "附則5(5)ホ",
        Flow.RISK_PAID: "附則5(6)ロ",
    },
    Role.DEMAND: {Flow.SHORTAGE: "約款24(2)イ", Flow.SURPLUS: "約款24(2)ロ", Flow.DISPATCH: "約款26(1)"},
    Role.REDUCTION: {Flow.SHORTAGE: "約款25(2)イ", Flow.SURPLUS: "約款25(2)ロ"},
}
SETTLED_ROLES = tuple(_ARTICLES)


@dataclass(frozen=True, eq=False)
class Rate:
    """A price for each half-hour of the period."""

    label: Message
    prices: Sequence[Decimal | None]
    excludes_tax: bool
    article: str = ""
    """The provision that puts it in place of the usual price."""

    def with_tax(self, slot: int) -> Decimal | None:
        price = self.prices[slot]
        return price * _TAXED if price is not None and self.excludes_tax else price


class Entry(NamedTuple):
    slot: int
    flow: Flow
    rate: Rate
    kwh: int

    @property
    def amount(self) -> Decimal:
        """Exact yen with tax, positive when the party owes them."""
        price = self.rate.with_tax(self.slot)
        assert price is not None
        return self.flow.sign * self.kwh * price


def obligation_date(month: date, business_days: BusinessDays) -> date:
    """約款34(3): the fifth business day of the second month after."""
    return business_days.nth_of_month(add_months(month, MONTHS_LATER), 5)


def charge_lines(role: Role, entries: Iterable[Entry]) -> dict[Flow, tuple[Line, ...]]:
    """One charge for each flow, with a line for each price that it was settled at."""
    grouped: dict[Flow, dict[Rate, list[Entry]]] = defaultdict(lambda: defaultdict(list))
    for entry in entries:
        if entry.kwh:
            grouped[entry.flow][entry.rate].append(entry)
    charges = {}
    for flow, by_rate in grouped.items():
        article = _ARTICLES[role][flow]
        lines = [_line(flow, article, rate, found) for rate, found in by_rate.items()]
        total = sum(line.amount for line in lines)
        if flow in (Flow.RISK, Flow.RISK_PAID) and total * flow.sign < 0:
            lines.append(Line(_FLOOR, article, sum(line.quantity for line in lines), KWH, None, stated=-total))
        charges[flow] = tuple(lines)
    return charges


def _line(flow: Flow, article: str, rate: Rate, entries: list[Entry]) -> Line:
    return Line(
        _PRICED(energy=FLOW_LABELS[flow], price=rate.label),
        ", ".join(filter(None, (article, rate.article))),
        sum(entry.kwh for entry in entries),
        KWH,
        None,
        (WITH_TAX,) if rate.excludes_tax else (),
        (_HALF_HOURS(count=len({entry.slot for entry in entries})),),
        stated=flow.sign * sum(entry.kwh * (rate.prices[entry.slot] or 0) for entry in entries),
    )
