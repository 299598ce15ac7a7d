"""The one-year locks on a point's service and on its way of setting contract power. They follow the point."""

from collections.abc import Callable
from datetime import date

from contracts.applications.kinds.common import year_from
from contracts.register.models import SupplyTerms
from contracts.terms.messages import Message, say
from contracts.terms.services import SERVICES, Method, Pricing, Voltage

_CHOSEN = (Pricing.TIME_OF_USE, Pricing.ENERGY_ONLY)


def service_lock(terms: SupplyTerms, service: str, day: date) -> Message | None:
    """約款19(3)ホ(ロ), (ハ): why `terms` cannot give way to that service on that day."""
    now, wanted = SERVICES[terms.service].pricing, SERVICES[service].pricing
    if now is wanted or Pricing.FLAT in (now, wanted):
        return None
    since, before = _held_since(terms, lambda row: SERVICES[row.service].pricing is now)
    if day >= (free := year_from(since)):
        return None
    if now in _CHOSEN:
        return say(
            "A time-of-use or energy-only service is kept for a year, until %(day)s (約款19(3)ホ(ロ)).", day=free
        )
    if before and SERVICES[before.service].pricing in _CHOSEN:
        return say("After a return to the standard service, it is kept until %(day)s (約款19(3)ホ(ハ)).", day=free)
    return None


def method_lock(terms: SupplyTerms, method: str, day: date) -> Message | None:
    """約款19(2)イ(ニ): at low voltage, a year between a measured peak and amperes or a breaker, either way."""
    service, is_measured = SERVICES[terms.service], terms.method == Method.MEASURED
    if service.voltage is not Voltage.LOW or not (terms.method and method):
        return None
    if is_measured == (method == Method.MEASURED):
        return None
    since, _before = _held_since(terms, lambda row: bool(row.method) and (row.method == Method.MEASURED) == is_measured)
    if day < (free := year_from(since)):
        return say("The way of setting contract power is kept for a year, until %(day)s (約款19(2)イ(ニ)).", day=free)
    return None


def _held_since(terms: SupplyTerms, is_same: Callable[[SupplyTerms], bool]) -> tuple[date, SupplyTerms | None]:
    """When the unbroken run of like terms began, and the terms that it replaced."""
    since = terms.start_date
    for row in SupplyTerms.objects.filter(point=terms.point_id, start_date__lt=since).order_by("-start_date"):
        if row.until_date != since:
            break
        if not is_same(row):
            return since, row
        since = row.start_date
    return since, None
