"""Whether a half-hour counts as adjustment (運用規程8), and on which pattern (運用規程24(5), (6))."""

from collections.abc import Collection
from enum import StrEnum
from typing import NamedTuple

from contracts.terms.messages import Message, say
from settlement.rules.reserve.resources import Function, Kind, Stated, is_primary_only


class Order(StrEnum):
    """What the operator instructed (運用規程26-34)."""

    OUTPUT = "output"
    FREQUENCY = "frequency"
    AS_PLANNED = "as_planned"
    START = "start"
    STOP = "stop"
    OVERPOWER = "overpower"
    VOLTAGE = "voltage"
    FLOW = "flow"
    PUMP = "pump"
    BLACK_START = "black_start"
    REDISPATCH = "redispatch"


ORDER_LABELS = {
    Order.OUTPUT: say("Change output (運用規程27)"),
    Order.FREQUENCY: say("Secondary reserve 1 in service (運用規程8(1)(6))"),
    Order.AS_PLANNED: say("Run as planned (運用規程8(1)(6))"),
    Order.START: say("Start or keep running (運用規程26(6), 32(1))"),
    Order.STOP: say("Stop (運用規程26(6)-(8), 32(2))"),
    Order.OVERPOWER: say("Overpower or peak mode (運用規程33)"),
    Order.VOLTAGE: say("Voltage control (運用規程29)"),
    Order.FLOW: say("Power flow control (運用規程30)"),
    Order.PUMP: say("Pumping for system security (運用規程31)"),
    Order.BLACK_START: say("Black start (運用規程28)"),
    Order.REDISPATCH: say("Redispatch (運用規程34)"),
}
EMERGENCY_LABELS = {
    "scarcity": say("Supply is tight (運用規程32(1)(1))"),
    "market_short": say("The market supplied too little reserve (運用規程32(1)(2))"),
    "n_1": say("Overload after an N-1 fault (運用規程32(1)(3))"),
    "n_2": say("An island after an N-2 fault (運用規程32(1)(4))"),
    "blackout": say("Recovery from a blackout (運用規程32(1)(5))"),
    "works": say("Stability during tests or short works (運用規程32(1)(6))"),
    "lightning": say("Heavy flows during lightning, or security pumping (運用規程32(1)(7))"),
    "light_load": say("Voltage on a day of unusually light load (運用規程32(1)(8))"),
    "congestion": say("Unforeseen congestion (運用規程32(1)(9))"),
    "dispatch": say("A stop for a dispatch instruction (運用規程32(2))"),
}
TROUBLE = "trouble"
EXCLUSION_LABELS = {
    "no_plan": say("A plan was not submitted (運用規程8(1)(2))"),
    TROUBLE: say("Breakdown or other trouble (運用規程8(1)(4), 35)"),
    "unable": say("The operator judged the function unavailable (運用規程8(1)(5))"),
    "contrary": say("The response was plainly against the instruction (運用規程8(1)(7))"),
    "two_patterns": say("Two patterns were used at once, wilfully or by gross neglect (運用規程8(1)(9))"),
}
PRIMARY_ONLY = say("Primary reserve alone (運用規程8(1)(1))")
NOTHING_OFFERED = say("No reserve was offered (運用規程8(1)(3))")
NO_INSTRUCTION = say("No instruction to adjust (運用規程8(1)(6))")
NO_PATTERN = say("The reserve plan names no pattern (運用規程8(1)(8))")
WRONG_PATTERN = say("The baseline is for another pattern than the market's award (運用規程24(5))")


class Patterns(NamedTuple):
    """The pattern numbers that a half-hour's records name."""

    award: int | None = None
    baseline: int | None = None
    offer: int | None = None

    @property
    def chosen(self) -> int | None:
        return self.award or self.baseline or self.offer


def function_for(order: Order) -> Function:
    return Function(order.value) if order.value in set(Function) else Function.BALANCING


def left_out(
    stated: Stated, *, orders: Collection[str], exclusion: str | None, is_offered: bool, patterns: Patterns
) -> Message | None:
    """Why the half-hour has no adjustment energy, or None if it has."""
    moving = set(orders) - {Order.AS_PLANNED}
    if is_primary_only(stated.products):
        return PRIMARY_ONLY
    if exclusion:
        return EXCLUSION_LABELS[exclusion]
    if not moving:
        return NO_INSTRUCTION
    if moving == {Order.FREQUENCY} and not is_offered:
        return NOTHING_OFFERED
    if patterns.award and patterns.baseline not in (None, patterns.award):
        return WRONG_PATTERN
    if stated.kind in (Kind.GENERATOR_LIST, Kind.NEGAPOSI_LIST) and not patterns.chosen:
        return NO_PATTERN
    return None


def counts_generation(kind: Kind, patterns: Patterns) -> bool:
    """運用規程8(1)(8): a baseline's pattern number does not stand in for a list's generators."""
    return not kind.is_list or bool(patterns.award or patterns.offer)
