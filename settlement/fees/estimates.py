"""What a month is expected to cost: for one application, and for a whole contract (予想月額料金, 約款36)."""

from collections import Counter
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any

from django.db.models import Exists, OuterRef, Q

from contracts.applications import cases
from contracts.applications.models import WITH_STAFF, State
from contracts.applications.registry import Case, Cost
from contracts.core import clock
from contracts.register import queries as register
from contracts.register.models import Contract, ReceivingTerms, SupplyTerms
from contracts.terms.calendar import DAY
from contracts.terms.messages import Refused, say
from contracts.terms.rounding import Exact
from settlement.billing.kinds import KINDS
from settlement.billing.models import Charge
from settlement.metering import queries as metering
from settlement.rules import generation
from settlement.rules.spans import NO_EDITION
from settlement.rules.usage import MICRO, Usage
from settlement.rules.working import Line, yen
from settlement.wheeling.estimates import MONTH_DAYS, monthly_estimate
from settlement.wheeling.pricing import Pricer

AVERAGED_MONTHS = 3
NEW_POINTS = ("supply_point", "switch_in")
PRICED_ONE_BY_ONE = ("power_change", "service_change", "standby", "receiving_point", "receiving_change")
_PRICED_TEXTS = ("service", "method", "equipment")
_PRICED_NUMBERS = ("contract_value", "standby_a_kw", "standby_b_kw", "expected_kwh", "expected_kw")


def _supply_month(terms: SupplyTerms, day: date, kwh: int, peak_kw: Exact) -> tuple[int, list[Line]]:
    reduced_kw = terms.reduced_kw if terms.reduced_date == day else None
    charges = monthly_estimate(terms, kwh=kwh, peak_kw=reduced_kw or peak_kw, on=day)
    return sum(charge.amount for charge in charges), [line for charge in charges for line in charge.lines]


def _plant_month(terms: ReceivingTerms, day: date, kwh: int, peak_kw: Exact) -> tuple[int, list[Line]]:
    """約款22, on the plant exporting its maximum, net of what its site has contracted lately."""
    if not (edition := register.tariff().on(day)):
        raise Refused(NO_EDITION(day=day))
    end, today, plant = day + MONTH_DAYS * DAY, clock.today(), ReceivingTerms.Plant
    site = terms.supply_point_id
    powers = Pricer().site_power([site], today - 2 * MONTH_DAYS * DAY, today + DAY)[0].get(site, []) if site else []
    stretch = generation.Stretch(
        day,
        end,
        edition,
        terms.volts,
        terms.maximum_kw,
        Usage(kwh * MICRO, 0, 0, True),
        energy=kwh * MICRO,
        rated_kw=terms.rated_kw,
        site_kw=max(powers).kw if powers else 0,
        discount_a=terms.discount_a,
        discount_b=terms.discount_b,
        is_island=terms.plant == plant.ISLAND,
        power_share=int(terms.plant != plant.TRANSITIONAL),
        energy_share=int(terms.plant in (plant.GENERAL, plant.ISLAND)),
    )
    if not generation.is_charged(stretch, min(terms.maximum_kw, terms.rated_kw or terms.maximum_kw)):
        return 0, []
    lines = generation.charge_lines(generation.Month(day, end, MONTH_DAYS, is_used=True), [stretch])
    return yen(lines), list(lines)


def _recent_use(terms: SupplyTerms | ReceivingTerms) -> tuple[int, Exact]:
    """A month's energy at the pace of the last 30 days read, and the peak, within a year under this contract."""
    today = clock.today()
    own = type(terms).objects.filter(point=terms.point_id, contract=terms.contract_id).earliest("start_date")
    first = max(own.start_date, today - 365 * DAY)
    if first >= today:
        return 0, 0
    days = metering.half_hours([terms.point_id], first, today)[0]
    read = days[(days >= 0).all(axis=1)]
    if not len(read):
        return 0, 0
    recent = read[-MONTH_DAYS:]
    return int(recent.sum()) * MONTH_DAYS // (len(recent) * MICRO), Fraction(2 * int(read.max()), MICRO)


def monthly_charges(case: Case) -> Iterator[Cost]:
    """After the change and then before it, on the same use."""
    if case.kind.code not in (*NEW_POINTS, *PRICED_ONE_BY_ONE):
        return
    (day, before, after), label = case.changes[0], say("Estimated monthly charge")
    stated = case.values.get("expected_kwh") or 0, case.values.get("expected_kw") or 0
    kwh, peak_kw = _recent_use(before) if before else stated
    month: Any = _plant_month
    note = say("For 30 days and %(kwh)s kWh, with tax.", kwh=kwh)
    if isinstance(after, SupplyTerms):
        month = _supply_month
        note = say("For 30 days and %(kwh)s kWh, with tax, at a power factor of 85%% and half in the daytime.", kwh=kwh)
    try:
        amount, lines = month(after, day, kwh, peak_kw)
        yield Cost(label, amount, lines, note)
        if before:
            yield Cost(say("The same month on the present terms"), month(before, day, kwh, peak_kw)[0])
    except Refused as refusal:
        yield Cost(label, None, note=refusal.message)


def expected_charges(contract: Contract) -> Iterator[Cost]:
    yield from _billed_lately(contract)
    yield from _points_not_yet_billed(contract)
    yield from _increases(contract)


def _billed_lately(contract: Contract) -> Iterator[Cost]:
    """Only 料金 count, which are the charges that earn interest. What the operator pays out does not."""
    months: Counter[object] = Counter()
    issued = contract.invoices.filter(number__isnull=False, obligation_date__gt=clock.today() - 400 * DAY)
    for invoice in issued.select_related("corrects"):
        for code, total in invoice.by_kind.items():
            if KINDS[code].earns_interest and not invoice.is_purchase:
                months[invoice.original.obligation_date.replace(day=1)] += total["amount"]
    if latest := sorted(months.items())[-AVERAGED_MONTHS:]:
        label = say("Average of the last %(count)s months billed", count=len(latest))
        yield Cost(label, sum(amount for _month, amount in latest) // len(latest))


def _points_not_yet_billed(contract: Contract) -> Iterator[Cost]:
    """Points on like terms are priced once: a file may bring thousands."""
    billed = Exists(Charge.objects.filter(subject=OuterRef("point_number"), contract=contract))
    supplied = Exists(contract.supply_terms.filter(point__number=OuterRef("point_number")))
    coming = contract.applications.filter(
        Q(state__in=WITH_STAFF) | Q(supplied, ~billed, state=State.APPROVED), kind__in=NEW_POINTS
    )
    alike = Counter(
        tuple(data.get(name, "") for name in (*_PRICED_TEXTS, *_PRICED_NUMBERS))
        for data in coming.values_list("data", flat=True)
    )
    total, count = 0, 0
    for texts, times in alike.items():
        stated: dict[str, Any] = dict(zip((*_PRICED_TEXTS, *_PRICED_NUMBERS), texts, strict=True))
        stated |= {name: Decimal(stated[name] or 0) for name in _PRICED_NUMBERS}
        kwh, peak_kw = stated.pop("expected_kwh"), stated.pop("expected_kw")
        charges = monthly_estimate(SupplyTerms(**stated), kwh=kwh, peak_kw=peak_kw, on=clock.today())
        total, count = total + times * sum(charge.amount for charge in charges), count + times
    if count:
        yield Cost(say("%(count)s points that are applied for, or not yet billed", count=count), total)


def _increases(contract: Contract) -> Iterator[Cost]:
    for application in contract.applications.filter(kind__in=PRICED_ONE_BY_ONE, state__in=WITH_STAFF):
        try:
            after, *before = (cost.amount or 0 for cost in monthly_charges(cases.examine(application)))
        except cases.Unacceptable:
            continue
        if after > sum(before):
            yield Cost(say("The increase that %(number)s asks for", number=application.number), after - sum(before))
