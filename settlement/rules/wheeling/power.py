"""Contract power (約款19(2), 20(2)), the periods whose peaks set it, and the power factor (別表5)."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from math import isqrt
from typing import NamedTuple

from contracts.terms.calendar import DAY
from contracts.terms.equipment import parse_equipment
from contracts.terms.messages import phrase
from contracts.terms.rounding import Exact, half_up
from contracts.terms.services import Method, Pricing, Service, Voltage
from settlement.rules.spans import NO_READING_DAYS, Calendar, Span
from settlement.rules.usage import MICRO, units, whole
from settlement.rules.wheeling.facts import Facts, Peak, Portion, Stretch, Terms
from settlement.rules.working import KVA, KW, Factor, MissingInput

EARLIER_PERIODS = 11
NEUTRAL_POWER_FACTOR = 85
HALF_KW = Decimal("0.5")

AMPERES = phrase("power.amperes", "Contract current of %(amperes)s A, with 10 A counted as 1 kVA")
METERED_PEAK = phrase(
    "power.peak", "The 12-month maximum demand is %(kw)s kW, in the period from %(day)s (約款19(2)イ)"
)
RECORDED_PEAK = phrase(
    "power.recorded", "The 12-month maximum demand is %(kw)s kW, as recorded for the period from %(day)s (約款19(2)イ)"
)
AGREED_REDUCTION = phrase("power.reduced", "Reduced by agreement to %(kw)s kW on %(day)s (約款19(2)イ(イ)c)")
POWER_FACTOR = phrase("power_factor", "Power factor of %(percent)s%% (約款19(3)ニ)")
AGREED_POWER_FACTOR = phrase("power_factor.agreed", "Power factor set at %(percent)s%% (約款33(8))")
NO_POWER_FACTOR = phrase(
    "hold.power_factor", "The power factor needs the active and reactive energy of the period from %(day)s."
)
NO_HISTORY = phrase(
    "hold.history",
    "The 12-month peak needs the period from %(period)s, which has no recorded maximum demand "
    "and lacks readings from %(day)s.",
)


class Window(NamedTuple):
    """The supplied days of one period that count toward the twelve-month peak."""

    period_date: date
    first: date
    end: date


def contract_power(terms: Terms, measured: Peak | None) -> Portion:
    if terms.method != Method.MEASURED or terms.service.pricing is Pricing.FLAT:
        return _stated_power(terms.service, terms.method, terms.contract_value)
    assert measured is not None
    is_tiny = terms.service.voltage is Voltage.LOW and measured.power <= MICRO // 2
    origin = AGREED_REDUCTION if measured.is_agreed else RECORDED_PEAK if measured.is_recorded else METERED_PEAK
    note = origin(kw=units(measured.power), day=measured.period_date)
    return Portion(HALF_KW if is_tiny else max(whole(measured.power), 1), KW, (note,))


@lru_cache(maxsize=4096)
def _stated_power(service: Service, method: str, value: Decimal | None) -> Portion:
    if value is None:
        return Portion(0, KW, ())
    if method == Method.AMPERE:
        return Portion(value / 10, KVA, (AMPERES(amperes=value),))
    unit = KVA if service.is_lighting and (method == Method.BREAKER or service.is_temporary) else KW
    return Portion(HALF_KW if service.voltage is Voltage.LOW and value <= HALF_KW else half_up(value), unit, ())


def site_kw(stretch: Stretch, measured: Peak | None) -> Exact:
    """約款22(2): what a plant's own site has contracted, with 10 A and 1 kVA each counted as 1 kW."""
    terms = stretch.terms
    if stretch.portions:
        return sum(Fraction(portion.quantity) for portion in stretch.portions)
    if terms.service.pricing is Pricing.FLAT and terms.service.is_lighting:
        watts = sum(load.watts for load in parse_equipment(terms.equipment))
        return half_up(Fraction(watts, 1000)) if terms.service.is_temporary else 0
    return contract_power(terms, stretch.measured or measured).quantity


def supplied_since(timeline: Sequence[Terms], day: date) -> date:
    """The start of the point's unbroken supply, through any change of retailer."""
    for terms in reversed(timeline):
        if terms.start_date <= day and (terms.until_date is None or terms.until_date >= day):
            day = terms.start_date
    return day


def last_reduction(timeline: Sequence[Terms], end: date) -> tuple[date, Decimal] | None:
    """約款19(2)イ(イ)c: the day and the power of the latest agreed reduction before `end`."""
    agreed = [(t.reduced_date, t.reduced_kw) for t in timeline if t.reduced_date and t.reduced_kw]
    return max((reduction for reduction in agreed if reduction[0] < end), default=None)


def peak_windows(timeline: Sequence[Terms], span: Span, calendar: Calendar) -> list[Window]:
    """This period up to the span's end, then the eleven before it, or as many as the supply has had."""
    since = supplied_since(timeline, span.first)
    if reduction := last_reduction(timeline, span.end):
        since = max(since, reduction[0])
    windows = [Window(span.period.first, max(span.period.first, since), span.end)]
    while len(windows) <= EARLIER_PERIODS and (end := windows[-1].first) > since:
        district_id = next(terms.district_id for terms in reversed(timeline) if terms.start_date < end)
        if not (period := calendar.period_on(district_id, end - DAY)):
            raise MissingInput(NO_READING_DAYS(day=end - DAY))
        windows.append(Window(period.first, max(period.first, since), end))
    return windows


def average_power_factor(active: Exact, reactive: Exact) -> int:
    """別表5, rounded half up to 1% by 約款6(5). The square root is taken in integers, so a half is never missed."""
    if not active:
        return NEUTRAL_POWER_FACTOR
    (a, b), (c, d) = active.as_integer_ratio(), reactive.as_integer_ratio()
    p, q = a * d, c * b
    return (isqrt(40000 * p * p // (p * p + q * q)) + 1) // 2


def power_factor(facts: Facts, stretch: Stretch, *, is_used: bool) -> Factor:
    """1% off the basic charge for each 1% above 85, and 1% on for each below."""
    if is_used and stretch.power_factor is not None:
        return Factor(AGREED_POWER_FACTOR(percent=stretch.power_factor), _factor(stretch.power_factor).value)
    if not is_used or facts.active_kwh == 0:
        return _factor(NEUTRAL_POWER_FACTOR)
    if facts.active_kwh is None or facts.reactive_kvarh is None:
        raise MissingInput(NO_POWER_FACTOR(day=facts.span.period.first))
    return _factor(average_power_factor(facts.active_kwh, facts.reactive_kvarh))


@lru_cache(maxsize=128)
def _factor(percent: int) -> Factor:
    return Factor(POWER_FACTOR(percent=percent), Decimal(100 + NEUTRAL_POWER_FACTOR - percent) / 100)
