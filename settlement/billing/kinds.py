"""The kinds of charge, and the series of documents that carry them. An app registers its own."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING, Any

from contracts.core.fields import choices_of
from contracts.terms import calendar
from contracts.terms.messages import Message

if TYPE_CHECKING:
    from settlement.billing.models import Invoice


@dataclass(frozen=True)
class Series:
    """A contract's charges of one series and one obligation date share a document."""

    code: str
    label: Message
    due_date: Callable[[date], date] = calendar.due_date
    correction_due_date: Callable[[date], date] = calendar.due_date
    """Counted from the day on which a correction is issued."""
    is_purchase: bool = False
    """The operator is the buyer, so the document is a purchase statement (仕入明細書)."""
    interest_base: "Callable[[Invoice], int] | None" = None
    """The yen that late interest runs on, where that is not the interest-earning charges net of their tax."""


@dataclass(frozen=True)
class Kind:
    code: str
    label: Message
    series: Series
    is_taxed: bool = True
    earns_interest: bool = True


KINDS: dict[str, Kind] = {}
SERIES: dict[str, Series] = {}


def register_kinds(*kinds: Kind) -> None:
    for kind in kinds:
        KINDS[kind.code] = kind
        SERIES[kind.series.code] = kind.series


def kind_choices() -> list[tuple[str, Any]]:
    return choices_of({code: kind.label for code, kind in KINDS.items()})


def series_choices() -> list[tuple[str, Any]]:
    return choices_of({code: series.label for code, series in SERIES.items()})
