"""The half-hours that a group's month lacks, and the words that name them."""

from collections.abc import Iterable
from datetime import date, timedelta

from contracts.terms.calendar import SLOTS, slot_label
from contracts.terms.messages import Message, phrase

MOST_RANGES = 4
MOST_CAUSES = 5

_GAP = phrase("balancing.gap", "%(what)s: %(when)s (%(count)s half-hours).")
_BOTH = phrase("balancing.both", "%(first)s %(second)s")
_MORE = phrase("balancing.more_gaps", "%(count)s more inputs are missing.")


def name_half_hours(first: date, slots: Iterable[int]) -> str:
    """Runs of half-hours, counted from the start of `first`, as in `2025/07/05 0:00-24:00`."""
    runs: list[list[int]] = []
    for slot in sorted(slots):
        if runs and runs[-1][1] == slot - 1:
            runs[-1][1] = slot
        else:
            runs.append([slot, slot])
    names = []
    for start, last in runs[:MOST_RANGES]:
        opens, closes = (f"{first + timedelta(slot // SLOTS):%Y/%m/%d}" for slot in (start, last))
        until = "" if opens == closes else f"{closes} "
        names.append(f"{opens} {slot_label(start % SLOTS)}-{until}{slot_label(last % SLOTS + 1)}")
    return ", ".join(names + ["…"] * (len(runs) > MOST_RANGES))


class Gaps:
    """Collects what is missing. A bill needs none; a running estimate leaves those half-hours out."""

    def __init__(self, first: date) -> None:
        self.first = first
        self.slots: set[int] = set()
        self._found: dict[str, tuple[Message, set[int]]] = {}

    def add(self, what: Message, slots: Iterable[int]) -> None:
        if missing := set(slots):
            self._found.setdefault(what.to_json(), (what, set()))[1].update(missing)
            self.slots |= missing

    def cause(self) -> Message | None:
        causes = [
            _GAP(what=what, when=name_half_hours(self.first, slots), count=len(slots))
            for what, slots in list(self._found.values())[:MOST_CAUSES]
        ]
        if len(self._found) > MOST_CAUSES:
            causes.append(_MORE(count=len(self._found) - MOST_CAUSES))
        joined = None
        for cause in causes:
            joined = _BOTH(first=joined, second=cause) if joined else cause
        return joined
