"""Builders for special measures. Sites are at high voltage, where a kW is 653.87 yen and a kWh 1.84."""

from datetime import datetime

from contracts.core import approvals
from contracts.terms.calendar import JAPAN, add_months, months_between
from settlement.special import estimating, models
from settlement.wheeling.pricing import Pricer
from tests import factories as make
from tests.applications_factories import official


def at(text):
    return datetime.fromisoformat(text).replace(tzinfo=JAPAN)


def site(kwh=10, *, serial=1, first="2025-06-01", end="2025-07-01", value=100, **terms):
    """Supplied from `first` on an agreed power, with readings and a power factor of 100 up to `end`."""
    terms = {"service": "high_standard", "method": "agreed", "start": first, **terms}
    point = make.supply_point(serial, value=value, **terms)
    make.readings(point, first, end, kwh)
    for month in months_between(make.day(first), make.day(end)):
        make.monthly_value(point, month, active=1000, reactive=0)
    return point


def rival(**options):
    return make.contract("C-2", of=make.party("40023"), **options)


def split(point, form, adjusted, other, *, start="2025-06-01", end=None, contracts=None):
    """The rival's share takes the adjustment."""
    row = models.Split.objects.create(point=point, form=form, start_date=make.day(start), end_date=make.day(end))
    for contract, terms in zip(contracts or (rival(), make.contract()), (adjusted, other), strict=True):
        fields = {"service": "high_standard", **terms}
        models.Share.objects.create(split=row, contract=contract, is_adjusted=terms is adjusted, **fields)
    return row


def meter(point, serial, role="point", fitted="2025-04-01", removed=None, **fields):
    times = {"installed_at": at(fitted), "removed_at": removed and at(removed)}
    return models.Meter.objects.create(point=point, serial=serial, role=role, **times, **fields)


def approve(item):
    return approvals.approve(approvals.request(item, by=official("clerk")), by=official("approver"))


def proposed(point, first, last, method, **more):
    return estimating.propose(estimating.Request(point, make.day(first), make.day(last), method, "故障", **more))


def disaster(*points, day="2025-06-11"):
    dates = dict.fromkeys(("disaster_date", "designated_date", "requested_date"), make.day(day))
    return approve(models.Disaster(name="架空豪雨", point_numbers="\n".join(p.number for p in points), **dates))


def outcome(point, month="2025-07"):
    first = make.day(f"{month}-01")
    return Pricer().price([point.pk], first, add_months(first, 1))


def dues(point, month="2025-07"):
    found = outcome(point, month)
    assert not found.held, str(found.held[0].cause)
    return found.due


def yen(point, month="2025-07"):
    return {due.kind: due.amount for due in dues(point, month)}


def quantities(due):
    return [line.quantity for line in due.lines]
