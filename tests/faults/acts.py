"""What staff would do in the admin, for a scene's `shell`."""

from datetime import date

from contracts.register.models import PriceRevision
from settlement.ratemaking import impact
from tests import factories


def start_impact():
    day = date(2026, 4, 1)
    PriceRevision.objects.create(effective_date=day, service="lighting_standard", item="basic_breaker", unit_price=999)
    impact.start_for_revision(day, date(2025, 7, 1), by=factories.staff("analyst"))
