"""What a month is expected to cost: for one application, and for a whole contract (予想月額料金, 約款36)."""

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from django.db.models import Exists, OuterRef, Q

from contracts.applications import cases
from contracts.applications.models import WITH_STAFF, State
from contracts.applications.registry import Case, Cost, TermsChange
from contracts.core import clock
from contracts.register.models import Contract, SupplyTerms
from contracts.terms.calendar import DAY
from contracts.terms.messages import Refused, say
from contracts.terms.rounding import Exact
from settlement.billing.kinds import KINDS
from settlement.billing.models import Charge
from settlement.metering import queries as metering
from settlement.rules.usage import MICRO
from settlement.rules.working import Line
from settlement.wheeling.estimates import MONTH_DAYS, monthly_estimate

AVERAGED_MONTHS = 3
NEW_POINTS = ("supply_point", "switch_in")
CHANGES = ("power_change", "service_change", "standby")
_PRICED_TEXTS = ("service", "method", "equipment")
_PRICED_NUMBERS = ("contract_value", "standby_a_kw", "standby_b_kw", "expected_kwh", "expected_kw")


def _month(terms: SupplyTerms, change: TermsChange, kwh: Exact, peak_kw: Exact) -> tuple[int, list[Line]]:
    charges = monthly_estimate(terms, kwh=kwh, peak_kw=peak_kw, on=change.day)
    return sum(charge.amount for charge in charges), [line for charge in charges for line in charge.lines]


def _recent_use(terms: SupplyTerms) -> tuple[int, Exact]:
    """A month's energy at the pace of the last 30 days read, and the peak, within a year under this contract."""
    today = clock.today()
    own = SupplyTerms.objects.filter(point=terms.point_id, contract=terms.contract_id).earliest("start_date")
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
    """Before and after, on the same use."""
    if len(case.changes) != 1 or case.kind.code not in (*NEW_POINTS, *CHANGES):
        return
    change, label = case.changes[0], say("Estimated monthly charge")
    before, after = change.before, change.after
    assert isinstance(after, SupplyTerms)
    if isinstance(before, SupplyTerms):
        kwh, peak_kw = _recent_use(before)
    else:
        kwh, peak_kw = case.values.get("expected_kwh") or 0, case.values.get("expected_kw") or 0
    try:
        amount, lines = _month(after, change, kwh, after.contract_value or peak_kw)
        present = isinstance(before, SupplyTerms) and _month(before, change, kwh, peak_kw)[0]
    except Refused as refusal:
        yield Cost(label, None, note=refusal.message)
        return
    note = say("For 30 days and %(kwh)s kWh, with tax, at a power factor of 85%% and half in the daytime.", kwh=kwh)
    yield Cost(label, amount, lines, note)
    if before:
        yield Cost(say("The same month on the present terms"), present)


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
    for (service, method, equipment, *numbers), times in alike.items():
        value, standby_a, standby_b, kwh, peak_kw = (Decimal(text) if text else None for text in numbers)
        terms = SupplyTerms(
            service=service,
            method=method,
            equipment=equipment,
            contract_value=value,
            standby_a_kw=standby_a,
            standby_b_kw=standby_b,
        )
        charges = monthly_estimate(terms, kwh=kwh or 0, peak_kw=peak_kw or 0, on=clock.today())
        total, count = total + times * sum(charge.amount for charge in charges), count + times
    if count:
        yield Cost(say("%(count)s points that are applied for, or not yet billed", count=count), total)


def _increases(contract: Contract) -> Iterator[Cost]:
    for application in contract.applications.filter(kind__in=CHANGES, state__in=WITH_STAFF):
        try:
            after, *before = (cost.amount or 0 for cost in monthly_charges(cases.examine(application)))
        except cases.Unacceptable:
            continue
        if after > sum(before):
            yield Cost(say("The increase that %(number)s asks for", number=application.number), after - sum(before))
