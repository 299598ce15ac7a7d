"""OCCTO's W4 half-hour energy (30分電力量) and W5 confirmed usage (確定使用量).

These layouts are known from other programs' parsers, and have not been tried on a real file.
"""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from contracts.files import cells, occto
from contracts.files.blocks import ABSENT, MISSING
from contracts.files.halfhours import micro_kwh
from contracts.files.sources import File
from contracts.terms.calendar import SLOTS
from contracts.terms.messages import say

ONE_SLOT, ONE_DAY, CONFIRMED = ("0110", "1110"), ("0120", "1120"), ("1210", "1220")
POINT_TAG = "JP06400"


class PointDay(NamedTuple):
    number: str
    date: date
    values: list[int]
    line: int


def is_usage(file: File) -> bool:
    return occto.message_code(file) in (*ONE_SLOT, *ONE_DAY, *CONFIRMED)


def read_usage(file: File) -> list[PointDay]:
    """A value counts only where its status says that it was collected or provided."""
    code = occto.message_code(file)
    days: dict[tuple[str, date], PointDay] = {}
    for body in occto.bodies(file):
        for number, day, slot, node, tag in _confirmed(body) if code in CONFIRMED else _live(body, code):
            if (number, day) not in days:
                days[number, day] = PointDay(number, day, [ABSENT] * SLOTS, node.line)
            values, value = days[number, day].values, node.read(tag, micro_kwh) if tag else MISSING
            if min(value, values[slot]) >= 0 and value != values[slot]:
                raise node.refuse(tag, say("This half-hour is given twice, with different values."))
            values[slot] = max(value, values[slot])
    return list(days.values())


_Entry = tuple[str, date, int, occto.Node, str]
"""The point, day and slot, and the element and tag of the value. No tag is a missing value."""


def _live(body: occto.Node, code: str) -> Iterator[_Entry]:
    day = body.read("JP06116", cells.day)
    for holder in [body] if code in ONE_SLOT else body.rows(10):
        slot = holder.slot()
        for point in holder.rows(10 if code in ONE_SLOT else 11):
            tags = [tag for tag in ("JP06123", "JP06125") if point.raw(tag) and point.raw("JP06122") == "0"]
            yield point.read(POINT_TAG, cells.point_number), day, slot, point, tags[0] if tags else ""


def _confirmed(body: occto.Node) -> Iterator[_Entry]:
    """The whole meter's energy, before any allocation between suppliers."""
    for point in body.rows(10):
        if point.raw("JP06405") == "1":
            continue
        number = point.read(POINT_TAG, cells.point_number)
        for listed in point.rows(13):
            day = listed.read("JP06423", cells.day)
            for half_hour in listed.rows(14):
                yield number, day, half_hour.slot(), half_hour, "JP06424" if half_hour.raw("JP06424") else ""
