"""How files label a half-hour: by its start, its end, its range, or its number from 1 to 48."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from contracts.files.cells import plain
from contracts.terms.calendar import SLOTS, slot_label

START_LABELS = [slot_label(slot) for slot in range(SLOTS)]

_TIME = r"(\d{1,2})(?::(\d\d)(?::00(?:\.0+)?)?(?:\+09:?00)?|時(?:(\d{1,2})分)?)"
_TIMES = re.compile(rf"([-~]?){_TIME}(?:([-~ー]|から)(?:{_TIME})?)?", re.ASCII)
_NUMBERED = re.compile(r"(?:コマ|slot_?|第)?(\d{1,2})(?:コマ目?)?", re.ASCII)


class Label(NamedTuple):
    kind: Literal["slot", "time"]
    """A range or a number names its slot. A bare time may be a start or an end."""
    position: int
    """The slot from 0, or the time in half-hours since midnight."""


@lru_cache(maxsize=8192)
def read_label(text: str) -> Label | None:
    text = re.sub(r"\s|\(kwh\)|\[kwh\]", "", plain(text).casefold())
    if match := _NUMBERED.fullmatch(text):
        return Label("slot", int(match[1]) - 1) if 1 <= int(match[1]) <= SLOTS else None
    if not (match := _TIMES.fullmatch(text)):
        return None
    first, odd = divmod(int(match[2]) * 60 + int(match[3] or match[4] or 0), 30)
    if odd or first > SLOTS or int(match[3] or match[4] or 0) >= 60:
        return None
    if match[1]:
        return None if match[5] else Label("slot", (first - 1) % SLOTS)
    if not match[5]:
        return Label("time", first)
    minutes = (int(match[6]) * 60 + int(match[7] or match[8] or 0) - first * 30) % 1440 if match[6] else 30
    return Label("slot", first) if first < SLOTS and minutes in (29, 30) else None


def slot_columns(header: Sequence[str]) -> list[int] | None:
    """Where each of the 48 half-hours stands in a header, if each is there once."""
    labels = {index: label for index, cell in enumerate(header) if (label := read_label(cell))}
    if len(labels) != SLOTS or len({label.kind for label in labels.values()}) > 1:
        return None
    positions = [label.position for label in labels.values()]
    if next(iter(labels.values())).kind == "time" and (SLOTS in positions or positions == [*range(1, SLOTS), 0]):
        positions = [(position - 1) % SLOTS for position in positions]
    if len(set(positions)) != SLOTS:
        return None
    return [index for _, index in sorted(zip(positions, labels, strict=True))]
