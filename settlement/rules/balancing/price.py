"""算定規則27条: one half-hour's imbalance price, from the instructions and the reserve margin. Yen/kWh without tax."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

from contracts.terms.calendar import SLOTS
from contracts.terms.messages import Message, phrase, say
from contracts.terms.rounding import half_up
from settlement.rules.working import MissingInput

WEEK = 7


class Signal(StrEnum):
    """What a row of the file states. The values are the file's own words."""

    UP = "上げ"
    DOWN = "下げ"
    UP_IDLE = "上げ未指令"
    DOWN_IDLE = "下げ未指令"
    MARGIN = "予備率"
    USE_RESTRICTED = "使用制限"
    ROLLING_BLACKOUT = "計画停電"
    PLANTS_CURTAILED = "電源抑制"
    RENEWABLES_CURTAILED = "再エネ抑制"
    MARKET_HALTED = "市場停止"
    UNDELIVERED = "受渡不能"


class Input(NamedTuple):
    signal: Signal
    price: Decimal = Decimal(0)
    quantity: Decimal = Decimal(0)
    """kWh instructed, or for the margin, per cent."""
    interval: int = 1
    """指令時間帯: which dispatch interval of the half-hour."""


class Worked(NamedTuple):
    price: Decimal
    basis: Message


_NORMAL = phrase("price.normal", "Balancing energy, 27(1)一")
_SCARCITY = phrase("price.scarcity", "Scarcity curve, 27(1)二")
_RESTRICTED = phrase("price.restricted", "Use restricted, 27(1)三")
_BLACKOUT = phrase("price.blackout", "Rolling blackout, 27(1)四")
_PLANTS = phrase("price.plants", "Plants curtailed, 27(2)")
_RENEWABLES = phrase("price.renewables", "Solar or wind curtailed, 27(3)")
_HALTED = phrase("price.halted", "Spot market halted, 27(4)")


def terms_on(dated: Sequence[Mapping[str, Any]], day: date) -> Mapping[str, Any]:
    """The minister's amounts in force on the day. The first set stands for all days before it."""
    return max((terms for terms in dated if terms["from"] <= day), key=lambda terms: terms["from"], default=dated[0])


def work_out(
    inputs: Sequence[Input], terms: Mapping[str, Any], *, is_capped: bool, spot: Sequence[Decimal | None]
) -> Worked:
    """`spot` is the area price that 27(4) takes or averages, where the inputs say that the market stopped."""
    signals = {row.signal for row in inputs}
    up, down = ([row for row in inputs if row.signal is signal and row.quantity] for signal in (Signal.UP, Signal.DOWN))
    is_long = _volume(down) > _volume(up)
    if signals & {Signal.MARKET_HALTED, Signal.UNDELIVERED}:
        if not spot or None in spot:
            raise MissingInput(say("The spot prices that stand in for the halted market are missing."))
        return _rounded(Fraction(sum(filter(None, spot))) / len(spot), _HALTED)
    if is_long and Signal.RENEWABLES_CURTAILED in signals:
        return _rounded(Fraction(terms["renewables_curtailed"]), _RENEWABLES)
    if is_long and Signal.PLANTS_CURTAILED in signals:
        return _rounded(Fraction(min(row.price for row in down)), _PLANTS)
    margin = next((row.quantity for row in inputs if row.signal is Signal.MARGIN), None)
    if margin is None:
        raise MissingInput(say("The reserve margin is missing."))
    scarcity = scarcity_price(terms["curve"], margin)
    candidates = [
        (_normal_price(inputs, up, down), _NORMAL),
        (min(scarcity, Fraction(terms["threshold"]["cap"])) if is_capped else scarcity, _SCARCITY),
    ]
    if Signal.USE_RESTRICTED in signals:
        candidates.append((Fraction(terms["use_restricted"]), _RESTRICTED))
    if Signal.ROLLING_BLACKOUT in signals:
        candidates.append((Fraction(terms["rolling_blackout"]), _BLACKOUT))
    return _rounded(*max(candidates, key=lambda candidate: candidate[0]))


def scarcity_price(curve: Sequence[Sequence[int | Decimal]], margin: Decimal) -> Fraction:
    """Straight lines between the curve's points, and level beyond them."""
    points = [(Fraction(percent), Fraction(price)) for percent, price in curve]
    at = max(Fraction(margin), points[0][0])
    for (left, high), (right, low) in pairwise(points):
        if at <= right:
            return high + (low - high) * (at - left) / (right - left)
    return points[-1][1]


def is_past_threshold(terms: Mapping[str, Any], spot: Sequence[Decimal | None]) -> bool:
    """累積価格閾値 on the day after `spot`, which is whole days. It lifts after a week with no price at the cap."""
    if not (threshold := terms.get("threshold")):
        return False
    is_on = False
    for end in range(SLOTS, len(spot) + 1, SLOTS):
        week = [price for price in spot[max(end - WEEK * SLOTS, 0) : end] if price and price >= threshold["cap"]]
        is_on = bool(week) and (is_on or sum(p >= threshold["spot"] for p in week) >= threshold["half_hours"])
    return is_on


def _normal_price(inputs: Sequence[Input], up: list[Input], down: list[Input]) -> Fraction:
    if bool(up) != bool(down):
        intervals = defaultdict(list)
        for row in up or down:
            intervals[row.interval].append(row)
        marginal = max if up else min
        weighted = sum(marginal(row.price for row in rows) * _volume(rows) for rows in intervals.values())
        return Fraction(weighted) / Fraction(_volume(up or down))
    if _volume(up) != _volume(down):
        # The dearest ups cancel against the cheapest downs; the next one in the larger stack sets the price.
        is_short, cancelled = _volume(up) > _volume(down), min(_volume(up), _volume(down))
        for row in sorted(up if is_short else down, key=lambda row: row.price, reverse=is_short):
            if (cancelled := cancelled - row.quantity) < 0:
                return Fraction(row.price)
    idle_up, idle_down = ([r.price for r in inputs if r.signal is s] for s in (Signal.UP_IDLE, Signal.DOWN_IDLE))
    if not idle_up or not idle_down:
        raise MissingInput(say("With no net instruction, the price needs the offers that were not called."))
    return Fraction(min(idle_up) + max(idle_down)) / 2


def _volume(rows: Sequence[Input]) -> Decimal:
    return sum((row.quantity for row in rows), Decimal(0))


def _rounded(price: Fraction, basis: Message) -> Worked:
    return Worked(Decimal(half_up(price * 100)).scaleb(-2), basis)
