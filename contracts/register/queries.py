from datetime import date
from pathlib import Path

from django.conf import settings
from django.db.models import Q

from contracts.register.models import BusinessDay, Operator, PriceRevision, ReadingDay
from contracts.terms.calendar import BusinessDays
from contracts.terms.messages import Message, phrase
from contracts.terms.periods import Schedule, ScheduledDay
from contracts.terms.tariff import SHIPPED, PriceChange, Tariff, read_tariff

PRICES_UNCONFIRMED = phrase(
    "tariff.unconfirmed",
    "The prices are known to hold only until %(day)s. Load the revision that followed, "
    "or confirm the prices on the grid operator's page.",
)


def operator() -> Operator:
    return Operator.objects.first() or Operator(pk=1)


def business_days() -> BusinessDays:
    return BusinessDays(dict(BusinessDay.objects.values_list("date", "is_open")))


def tariff() -> Tariff:
    """The shipped editions with every stored revision."""
    changes = PriceRevision.objects.values_list("effective_date", "service", "item", "unit_price")
    return read_tariff(Path(settings.TAKUSO_TARIFF_DIR or SHIPPED)).revised(PriceChange(*row) for row in changes)


def price_warning(last_date: date) -> Message | None:
    """A warning if charges up to that day rest on prices that no one has confirmed."""
    if edition := tariff().on(last_date):
        known_until = max(edition.known_until, operator().prices_confirmed_date or date.min)
        if last_date > known_until:
            return PRICES_UNCONFIRMED(day=known_until)
    return None


def schedules() -> dict[int, Schedule]:
    """Each district's metering periods, by district ID."""
    days: dict[int, list[ScheduledDay]] = {}
    rows = ReadingDay.objects.values_list("district_id", "base_date", "metering_date", "reading_date")
    for district_id, *dates in rows.order_by("metering_date"):
        days.setdefault(district_id, []).append(ScheduledDay(*dates))
    return {district_id: Schedule(found) for district_id, found in days.items()}


def in_force(first: date, end: date | None = None) -> Q:
    """A filter for the terms that hold on a day, or on any day of a half-open period."""
    started = Q(start_date__lt=end) if end else Q(start_date__lte=first)
    return started & (Q(until_date=None) | Q(until_date__gt=first))
