"""A source works out some kinds of charge for a month. The run does the rest: comparing, drafting and issuing."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any, ClassVar

from contracts.register import queries
from contracts.terms.calendar import DAY, add_months
from contracts.terms.messages import phrase
from contracts.terms.tariff import Tariff
from settlement.billing.kinds import Kind, register_kinds
from settlement.rules.working import Due, Held

RULE_FAILED = phrase("hold.failed", "The calculation failed, which is a fault in Takuso: %(error)s")


@dataclass
class Scope:
    """What a run asks of its sources: the charges whose obligation arises in `month`, on or before `as_of_date`."""

    month: date
    as_of_date: date
    changed: frozenset[str] | None = None
    """The subjects whose facts changed, or that were held, since the month's last run. None: assume all did."""
    last_as_of_date: date | None = None
    """That run's `as_of_date`. Obligations that arose after it are new, whatever `changed` says."""
    run_id: int | None = None

    @cached_property
    def end_date(self) -> date:
        """The first day whose obligations are out of scope."""
        return min(add_months(self.month, 1), self.as_of_date + DAY)

    @cached_property
    def tariff(self) -> Tariff:
        return queries.tariff()

    def includes(self, obligation_date: date) -> bool:
        return self.month <= obligation_date < self.end_date


@dataclass
class Outcome:
    """One part's answer. A charge issued for the month that is neither due nor held is credited in full."""

    due: list[Due] = field(default_factory=list)
    held: list[Held] = field(default_factory=list)
    subjects: Collection[str] | None = None
    """The subjects that this part answers for. None is all of the source's; empty is none of them."""
    partial: Any = None
    """JSON for a later phase to pick up through `queries.partials`, such as a share of a sum."""


class Source(ABC):
    name: ClassVar[str]
    kinds: ClassVar[tuple[Kind, ...]]
    phase: ClassVar[int] = 1
    """Every part of a lower phase has finished, and drafted its charges, before this source is planned."""
    lookback_days: ClassVar[int | None] = None
    """How long before the month a charge's period can open, if there is a bound. It spares reading older ones."""

    def plan(self, scope: Scope) -> Iterable[Any]:
        """Split the work into parts of a few seconds each, described in JSON. No two may share a subject."""
        return [None]

    @abstractmethod
    def work(self, scope: Scope, part: Any) -> Outcome:
        """Work out one part. It may be repeated, so it writes nothing that a repeat would double."""

    def rework(self, scope: Scope, subjects: Collection[str], first: date, last: date) -> Outcome | None:
        """These subjects' charges with period dates from `first` to `last`, in whichever month they now fall.

        A source whose charges can move between months answers this, so that one that moved is corrected and not
        credited, and so that no day stays billed under two periods.
        """
        return None


SOURCES: dict[str, Source] = {}


def register_source(source: Source) -> None:
    SOURCES[source.name] = source
    register_kinds(*source.kinds)
