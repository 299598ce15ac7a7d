"""OCCTO's W6 plans: 0250, demand and procurement (需要調達計画), and 0150, generation and sales (発電販売計画)."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

import numpy as np

from contracts.files import cells, occto
from contracts.files.blocks import MISSING, Integers
from contracts.files.errors import BadFile
from contracts.files.halfhours import micro_kwh
from contracts.files.sources import File
from contracts.terms.calendar import SLOTS
from contracts.terms.messages import say

DEMAND, GENERATION = "0250", "0150"


class Plan(NamedTuple):
    """One group's day. Each series is 48 millionths of a kWh, with `MISSING` where the file has none."""

    message: str
    sender: str
    group: str
    date: date
    planned: Integers
    """The group's demand, or its generation."""
    procurement: dict[str, Integers]
    sales: dict[str, Integers]
    """By the partner's code. In a generation plan these two are the sender's, across all its groups."""
    line: int


def is_plan(file: File) -> bool:
    return occto.message_code(file) in (DEMAND, GENERATION)


def read_plans(file: File) -> list[Plan]:
    read = _demand if occto.message_code(file) == DEMAND else _generation
    if not (plans := [plan for body in occto.bodies(file) for plan in read(body)]):
        raise BadFile(file.name, say("The message holds no plan."))
    return plans


def _demand(body: occto.Node) -> Iterator[Plan]:
    """Only the whole group's series are read: its members' add up to them."""
    series = (
        _series(body, (10, 11), "JP06376"),
        _trades(body, (14, 16, 17), "JP06369"),
        _trades(body, (18, 20, 21), "JP06319"),
    )
    group = body.read("JP06360", cells.plain)
    yield Plan(DEMAND, body.raw("JP06110"), group, body.read("JP06171", cells.day), *series, body.line)


def _generation(body: occto.Node) -> Iterator[Plan]:
    day, trades = (
        body.read("JP06171", cells.day),
        (_trades(body, (22, 24, 25), "JP06369"), _trades(body, (18, 20, 21), "JP06319")),
    )
    for group in body.rows(14):
        code, planned = group.read("JP06300", cells.plain), _series(group, (15,), "JP06307")
        yield Plan(GENERATION, body.raw("JP06110"), code, day, planned, *trades, group.line)


def _trades(node: occto.Node, lists: tuple[int, ...], tag: str) -> dict[str, Integers]:
    """A partner can be listed once for each of its contracts, and those add up."""
    trades: dict[str, Integers] = {}
    for partner in node.rows(*lists[:-1]):
        code, values = partner.read("JP06366", cells.plain), _series(partner, lists[-1:], tag)
        before = trades.get(code, np.zeros(SLOTS, np.int64))
        trades[code] = np.where(np.minimum(before, values) < 0, MISSING, before + values)
    return trades


def _series(node: occto.Node, lists: tuple[int, ...], tag: str) -> Integers:
    values = np.full(SLOTS, MISSING, np.int64)
    for row in node.rows(*lists):
        slot, value = row.slot(), row.read(tag, micro_kwh) if row.raw(tag) else MISSING
        if values[slot] not in (MISSING, value):
            raise row.refuse(tag, say("This half-hour is given twice, with different values."))
        values[slot] = value
    return values
