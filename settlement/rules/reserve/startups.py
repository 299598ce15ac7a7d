"""起動費 (運用規程39(2)): the starts that were planned, against those that the instructions led to."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from settlement.rules.reserve.prices import StopCase


class Start(NamedTuple):
    slot: int
    stopped: int
    """Half-hours since the generator last ran."""
    is_known: bool
    """False where the record does not reach back that far, so that `stopped` is only the least it can be."""


def starts(running: Sequence[bool | None], first: int = 0) -> Iterator[Start]:
    """Each half-hour from `first` on that runs after one that did not. None is a half-hour with no record."""
    stopped, is_known = 0, False
    for slot, is_running in enumerate(running):
        if is_running and slot >= first and (stopped or not is_known):
            yield Start(slot, stopped, is_known)
        if is_running is False:
            stopped += 1
        else:
            stopped, is_known = 0, bool(is_running)


def stop_case(cases: Sequence[StopCase], start: Start) -> StopCase | None:
    """The case for the hours stopped, or None if the record is too short to tell."""
    reached = [case for case in cases if 2 * case.from_hours <= start.stopped]
    is_certain = start.is_known or (start.stopped and len(reached) == len(cases))
    return reached[-1] if reached and is_certain else None
