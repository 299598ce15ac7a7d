"""Where other apps add to a supply point's facts."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from datetime import date
from typing import TYPE_CHECKING, NamedTuple, Protocol

from contracts.core.hooks import Hook
from contracts.terms.periods import Schedule
from settlement.metering.packing import Integers
from settlement.rules.spans import Calendar, Span
from settlement.rules.wheeling.facts import Facts, Terms
from settlement.rules.wheeling.power import Window

if TYPE_CHECKING:
    from settlement.wheeling.pricing import Pricer
    from settlement.wheeling.sites import Site

Reader = Callable[[date, date], Integers]
"""Gives a half-open range of days as millionths of a kWh by day and slot, with `MISSING` where there is no value."""


class SharedDays(NamedTuple):
    """A contract's days at a point that it shares with another (約款15(2))."""

    point_id: int
    number: str
    contract_id: int
    start_date: date
    until_date: date | None


class Measures(Protocol):
    """One point's special measures. `Pricer` asks in the order written here."""

    def schedules(self, timeline: Sequence[Terms], usual: Mapping[int, Schedule]) -> Mapping[int, Schedule] | None:
        """The point's own periods by district, if they are not the usual ones."""

    def obligation_date(self, usual: date) -> date:
        """At most a month later."""

    def others(self, span: Span) -> list[Span]:
        """The parts of a span on which other contracts share the supply."""

    def prepare(self, facts: Facts) -> None:
        """Cut the stretches where a measure starts or ends."""

    @property
    def reader(self) -> Reader | None:
        """The point's half-hours, if they are not simply its stored readings."""

    def is_estimated(self, first: date, end: date) -> bool:
        """Whether any of the reader's half-hours in a range was agreed and not metered."""

    def recorded_peak(self, day: date, power: int) -> int:
        """A recorded maximum demand, in millionths of a kW, as it counts at the supply voltage."""

    def ordinary_peak(self, window: Window, power: int) -> int:
        """The part of a period's maximum demand that sets a measured contract power."""

    def set_power(self, facts: Facts) -> None:
        """Give the stretches the power that is charged. It needs no energy."""

    def amend(self, facts: Facts, site: "Site", calendar: Calendar, pricer: "Pricer") -> None:
        """Complete facts that have their readings, power included. May raise `MissingInput`."""


suspensions: Hook[[Collection[int]], Mapping[int, Sequence[tuple[date, date]]]] = Hook()
"""Given a chunk's point IDs, each suspended point's half-open ranges of days (約款45). `date.max` is no end yet."""

measures: Hook[[Collection[int]], Mapping[int, Measures]] = Hook()
"""Given a chunk's point IDs, the measures of those that have any."""

shared: Hook[[Collection[int], Collection[str]], Iterable[SharedDays]] = Hook()
"""Given contract IDs and point numbers, the days on which those contracts share those points."""

postponed: Hook[[date], Iterable[str]] = Hook()
"""The numbers of the points that may have an obligation postponed into a month."""
