"""Works out an estimate by one of 別表8's methods, for a clerk to see and a second person to approve."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from contracts.core import clock
from contracts.register import queries as register
from contracts.register.models import Contract, Point, SupplyTerms
from contracts.register.notices import notify
from contracts.terms.calendar import DAY, add_months
from contracts.terms.messages import Refused, phrase, say
from contracts.terms.periods import Period, Schedule
from contracts.terms.services import SERVICES, Pricing
from settlement.rules.spans import NO_READING_DAYS
from settlement.rules.special import energy, estimates
from settlement.rules.special.estimates import Agreed, Days
from settlement.rules.usage import Gap, Usage
from settlement.special import queries
from settlement.special.measures.metering import Metering, daily_sizes, digests, is_rounded, terms_during
from settlement.special.models import Estimate, Meter

Method = Estimate.Method
LONGEST_DAYS = 62
NEW_METER_DAYS = 31
FOR_WHOLE_DAYS = (Method.LOAD, Method.CHECK_METER, Method.ERROR, Method.TOTAL)
"""These give the days' whole energy, so any readings that the days do have are set aside."""

AGREED = phrase(
    "special.estimate.agreed", "The energy at %(point)s from %(first)s to %(last)s is agreed as %(kwh)s kWh (別表8)."
)


@dataclass
class Request:
    point: Point
    first_date: date
    last_date: date
    method: str
    reason: str = ""
    is_meter_wrong: bool = False
    load_kw: Decimal | None = None
    hours: Decimal | None = None
    error_percent: Decimal | None = None
    total_kwh: int | None = None
    daytime_kwh: int | None = None

    @property
    def days(self) -> Days:
        return self.first_date, self.last_date + DAY


def first_gap(point: Point, since: date) -> Days | None:
    """The first run of supplied days without full readings, in the weeks from a day."""
    end = min(since + LONGEST_DAYS * DAY, clock.today())
    if since >= end or not (timeline := terms_during(point.pk, since, end)):
        return None
    first, end = max(since, timeline[0].start_date), min(end, timeline[-1].until_date or end)
    values = queries.measures_of(point.pk).metering.read(first, end)
    if not (gap := energy.gap_in(values, first)):
        return None
    lacking = [day.min() < 0 for day in values[energy.rows(first, gap.first_date, None)]]
    return gap.first_date, gap.first_date + [*lacking, False].index(False) * DAY


def propose(request: Request) -> Estimate:
    """An unsaved estimate. Raises `Refused` if the method lacks what it needs."""
    point, (first, end) = request.point, request.days
    if not 0 < (end - first).days <= LONGEST_DAYS or end > clock.today():
        raise Refused(say("Choose from 1 to %(most)s days, all of them past.", most=LONGEST_DAYS))
    if not (timeline := terms_during(point.pk, first, end)):
        raise Refused(say("The point has no terms on these days."))
    metering = queries.measures_of(point.pk).metering
    measured = metering.measured(first, end)
    discards = request.is_meter_wrong or request.method in FOR_WHOLE_DAYS
    if not discards and not energy.gap_in(measured, first):
        raise Refused(say("These days have all their readings. Say so if the meter was wrong."))
    rounds = is_rounded(timeline[0])
    agreed = _agree(request, metering, timeline[0].district_id, rounds)
    has_bands = energy.daytime(first, end).any() and any(
        isinstance(terms, SupplyTerms) and SERVICES[terms.service].pricing is Pricing.TIME_OF_USE for terms in timeline
    )
    if has_bands and (agreed.daytime_kwh is None or agreed.daytime_kwh > agreed.kwh):
        raise Refused(say("At a time-of-use point, give the daytime part, up to the total (別表8(3))."))
    return Estimate(
        point=point,
        first_date=first,
        last_date=request.last_date,
        method=request.method,
        kwh=agreed.kwh,
        daytime_kwh=agreed.daytime_kwh if has_bands else None,
        working=agreed.working,
        reason=request.reason,
        is_rounded=rounds,
        discarded=digests(measured) if discards else None,
    )


def tell_parties(estimate: Estimate) -> None:
    point = estimate.point
    contract_ids = [terms.contract_id for terms in terms_during(point.pk, *estimate.days)]
    contract_ids += queries.measures_of(point.pk).splitter.contract_ids(*estimate.days)
    news = AGREED(point=point.number, first=estimate.first_date, last=estimate.last_date, kwh=estimate.kwh)
    for contract in Contract.objects.filter(pk__in=contract_ids):
        notify(contract.party, news)


def _agree(request: Request, metering: Metering, district_id: int, rounds: bool) -> Agreed:
    days = request.days
    match request.method:
        case Method.LOAD:
            if not request.load_kw or not request.hours or request.hours > 24 * (days[1] - days[0]).days:
                raise Refused(say("Give the load, and hours of use that fit within these days."))
            return estimates.by_load(request.load_kw, request.hours, request.daytime_kwh)
        case Method.TOTAL:
            if request.total_kwh is None:
                raise Refused(say("Give the metered total."))
            return estimates.by_total(request.total_kwh, request.daytime_kwh)
        case Method.ERROR:
            if not request.error_percent:
                raise Refused(say("Give the meter's error."))
            return estimates.by_meter(_usage(metering.measured(*days), days, rounds), request.error_percent)
        case Method.CHECK_METER:
            values, is_listed = metering.summed([Meter.Role.CHECK], *days)
            if not is_listed.all():
                raise Refused(say("The point has no check meter on these days."))
            return estimates.by_meter(_usage(values, days, rounds))
        case Method.NEW_METER:
            basis = _on_new_meter(metering, days[1])
        case _:
            basis = _past(request, register.schedules().get(district_id) or Schedule([]))
    timeline = terms_during(request.point.pk, min(basis[0], days[0]), max(basis[1], days[1]))
    sizes = daily_sizes(timeline, *basis), daily_sizes(timeline, *days)
    distinct = {*sizes[0], *sizes[1]}
    is_weighted = request.method != Method.NEW_METER and len(distinct) > 1 and all(distinct)
    return estimates.by_mean(
        _usage(metering.measured(*basis), basis, rounds), basis, days, sizes if is_weighted else None
    )


def _past(request: Request, schedule: Schedule) -> Days:
    def period_on(day: date) -> Period:
        if not (period := schedule.on(day)):
            raise Refused(NO_READING_DAYS(day=day))
        return period

    own = period_on(request.first_date)
    if request.method == Method.LAST_YEAR:
        return period_on(add_months(own.first + 15 * DAY, -12))[:2]
    first = own.first
    for _ in range(3 if request.method == Method.THREE_MONTHS else 1):
        first = period_on(first - DAY).first
    return first, own.first


def _on_new_meter(metering: Metering, first: date) -> Days:
    end = first + NEW_METER_DAYS * DAY
    if gap := energy.gap_in(metering.measured(first, end), first):
        end = gap.first_date
    if (end - first).days < estimates.LEAST_NEW_METER_DAYS:
        raise Refused(say("This needs ten unbroken days of readings from %(day)s (別表8(2)ハ).", day=first))
    return first, end


def _usage(values: energy.Values, days: Days, rounds: bool) -> Usage:
    found = energy.usage_of(values, days[0], is_rounded=rounds)
    if isinstance(found, Gap):
        raise Refused(say("This method needs readings that are not there. %(cause)s", cause=found.cause))
    return found
