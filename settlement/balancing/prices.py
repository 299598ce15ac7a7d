"""Storing and reading half-hourly prices."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal

from contracts.core import changes, clock
from contracts.imports.models import LoadedFile
from contracts.register.models import BalancingGroup
from contracts.register.queries import operator
from contracts.terms.calendar import SLOTS, days_between
from settlement.balancing.models import PriceDay

Prices = list[Decimal | None]


def store(
    days: Mapping[tuple[str, date], Sequence[Decimal | None]],
    *,
    published_at: datetime | None = None,
    loaded_file: LoadedFile | None = None,
) -> None:
    """Add the operator's area's prices by kind and day. Every group is then settled again from the first day."""
    area, published_at = operator().area, published_at or clock.now()
    PriceDay.objects.bulk_create(
        PriceDay(
            kind=kind,
            area=area,
            date=day,
            published_at=published_at,
            values=[None if price is None else str(price) for price in prices],
            loaded_file=loaded_file,
        )
        for (kind, day), prices in days.items()
    )
    if days:
        changes.record(BalancingGroup.objects.values_list("code", flat=True), min(day for _, day in days))


def half_hourly(kind: str, first: date, end: date) -> Prices:
    """One price for each half-hour from `first` up to `end`, and None where none is loaded."""
    rows = PriceDay.objects.filter(kind=kind, area=operator().area, date__gte=first, date__lt=end)
    latest = dict(rows.order_by("published_at", "pk").values_list("date", "values"))
    return [
        None if price is None else Decimal(price)
        for day in days_between(first, end)
        for price in latest.get(day, [None] * SLOTS)
    ]
