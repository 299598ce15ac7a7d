"""What a plan holds, which version counts, and 別表7's treatment of plans that do not agree."""

from collections.abc import Iterable, Mapping, Sequence
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

from contracts.terms.calendar import SLOTS
from contracts.terms.messages import phrase
from contracts.terms.rounding import half_up

Values = list[int | None]
"""Whole kWh for consecutive half-hours. None is not given, which is not zero."""

_BLANK: Values = [None] * SLOTS
_EXCHANGES = ("JSPT", "J1HR")


class Role(StrEnum):
    """What a group balances. The values are those of its contract's kind."""

    DEMAND = "supply"
    GENERATION = "generation"
    REDUCTION = "demand_response"
    TRANSFER = "transfer"


class Item(StrEnum):
    OWN = "plan"
    PURCHASE = "purchase"
    SALE = "sale"
    PLANT = "plant"
    REDUCTION = "reduction"
    BASELINE = "baseline"


ITEM_LABELS = {
    Item.OWN: phrase("plan.own", "The group's plan"),
    Item.PURCHASE: phrase("plan.purchase", "Procurement plan"),
    Item.SALE: phrase("plan.sale", "Sales plan"),
    Item.PLANT: phrase("plan.plant", "Plan for one plant"),
    Item.REDUCTION: phrase("plan.reduction", "Reduction plan"),
    Item.BASELINE: phrase("plan.baseline", "Baseline"),
}
ITEM_NAMES = {
    Item.OWN: "計画",
    Item.PURCHASE: "調達",
    Item.SALE: "販売",
    Item.PLANT: "発電所別",
    Item.REDUCTION: "需要抑制",
    Item.BASELINE: "ベースライン",
}
OPPOSITE = {Item.PURCHASE: Item.SALE, Item.SALE: Item.PURCHASE}


class Key(NamedTuple):
    """One series of a plan. The code is a counterparty's BG code, a plant's point number or a baseline's code."""

    item: Item
    code: str = ""

    def __str__(self) -> str:
        return f"{self.item}:{self.code}"

    @classmethod
    def parse(cls, text: str) -> "Key":
        item, _, code = text.partition(":")
        return cls(Item(item), code)


OWN = Key(Item.OWN)
Series = dict[Key, Values]


class Version(NamedTuple):
    from_slot: int
    """The first half-hour that was still open when it came in."""
    series: Series
    is_checked: bool
    """Whether 別表7 applies: always to a party's own plan, and to the operator's where it gives trades."""


class Counted(NamedTuple):
    series: Series
    is_checked: list[bool]


def is_exchange(code: str) -> bool:
    return code.startswith(_EXCHANGES)


def at_the_gate(versions: Iterable[Version]) -> Counted:
    """For each half-hour of a day, the last version that came in before its gate. Give the oldest first."""
    series: Series = {OWN: [None] * SLOTS}
    is_checked = [False] * SLOTS
    for start, given, checked in versions:
        for key in {**series, **given}:
            series[key] = series.get(key, _BLANK)[:start] + given.get(key, _BLANK)[start:]
        is_checked[start:] = [checked] * (SLOTS - start)
    kept = {key: values for key, values in series.items() if key == OWN or values != _BLANK}
    return Counted(kept, is_checked)


def with_total(series: Series) -> Series:
    """A demand response group's own plan is the sum of its baselines' reductions (約款31(16))."""
    reductions = [values for key, values in series.items() if key.item is Item.REDUCTION]
    if not reductions:
        return series
    columns = zip(*reductions, strict=True)
    return series | {OWN: [None if None in column else sum(filter(None, column)) for column in columns]}


def agreed_trade(code: str, own: int, other: int) -> int:
    """別表7(1)イ, ロ: the cleared quantity for the exchange, otherwise the smaller of the two sides' plans."""
    return other if is_exchange(code) else min(own, other)


def deemed_plan(role: Role, submitted: int, trades: Mapping[Item, int]) -> int:
    """別表7(1)-(3): the plan that balances the trades."""
    bought = trades.get(Item.PURCHASE, 0) - trades.get(Item.SALE, 0)
    if role is Role.DEMAND:
        return bought
    return -bought if role is Role.GENERATION else submitted - bought


def apportion(deemed: int, submitted: Sequence[int]) -> list[int] | None:
    """別表7(1): share a deemed plan as the submitted ones were. None where several are zero, and give no ratio."""
    if total := sum(submitted):
        return [half_up(Fraction(deemed * each, total)) for each in submitted]
    return [deemed] * len(submitted) if len(submitted) == 1 or not deemed else None
