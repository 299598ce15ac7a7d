"""What a month would cost on terms that have no readings yet."""

from datetime import date
from decimal import Decimal

from contracts.register import queries as register
from contracts.register.models import SupplyTerms
from contracts.terms.calendar import DAY
from contracts.terms.messages import Refused
from contracts.terms.periods import Period
from contracts.terms.rounding import Exact
from contracts.terms.services import SERVICES, Pricing
from settlement.rules.spans import NO_EDITION, Span
from settlement.rules.usage import MICRO, Usage
from settlement.rules.wheeling import charges
from settlement.rules.wheeling.facts import Facts, Peak, Stretch, Terms
from settlement.rules.working import Due

MONTH_DAYS = 30
DAYTIME_PERCENT = 50


def monthly_estimate(terms: SupplyTerms, *, kwh: Exact, peak_kw: Exact = 0, on: date | None = None) -> list[Due]:
    """Price 30 days by the real rule, at the prices of `on` or of the terms' start. The terms need not be saved.

    It takes a power factor of 85% and half of the energy in the daytime. `peak_kw` sets a measured contract power.
    """
    first = on or terms.start_date
    end = first + MONTH_DAYS * DAY
    if not (edition := register.tariff().on(first)):
        raise Refused(NO_EDITION(day=first))
    service = SERVICES[terms.service]
    quantities = (terms.contract_value, terms.standby_a_kw, terms.standby_b_kw, terms.peak_shift_kw)
    stated = Terms(0, 0, first, None, service, terms.method, *quantities, terms.equipment)
    energy = int(kwh * MICRO)
    usage = None if service.pricing is Pricing.FLAT else Usage(energy, energy * DAYTIME_PERCENT // 100, 0, True)
    span = Span(0, Period(first, end, end, MONTH_DAYS), first, end, end, [stated], "")
    stretch = Stretch(first, end, stated, edition, usage=usage)
    return charges.price(Facts(0, "", span, [stretch], Peak(int(peak_kw * MICRO), first), active_kwh=Decimal(0)))
