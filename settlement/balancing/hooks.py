"""Where other apps change the energy that a group's imbalance is settled on.

Each hook is asked about a half-open range of days within one month. Arrays are int64 [day, 48] of millionths of a
kWh. An app that changes an answer calls `changes.record` with the point's number, and with the number of any
other contract that takes or took its energy, so that their groups are settled again.
"""

from collections.abc import Callable, Iterable
from datetime import date
from typing import NamedTuple

from contracts.core.hooks import Hook
from contracts.terms.messages import Message
from settlement.metering.packing import Integers


class Instructed(NamedTuple):
    """調整電力量: energy that the operator called for and pays for, which is not also imbalance (約款31(20)-(25))."""

    point_id: int
    energy: Integers
    """Up (more output, or less demand) is positive and down negative. For demand, losses are already included."""
    problem: Message | None = None
    """Why the energy is not known yet. It holds the point's group back."""


class Restated(NamedTuple):
    """Half-hours that stand in for a point's meter, such as one retailer's part of a split supply (約款30(1)ロ).

    Once a point is restated, its readings count for no group: give one of these for each contract that takes energy.
    """

    point_id: int
    contract_id: int | None
    """Whose first group takes the energy, on the days that the point has terms. None is the point's own group."""
    read: Callable[[], Integers]
    """Gives every day of the range, before losses, with `MISSING` where a value is unknown."""


instructed_energy: Hook[[date, date], Iterable[Instructed]] = Hook()
restated_energy: Hook[[date, date], Iterable[Restated]] = Hook()
