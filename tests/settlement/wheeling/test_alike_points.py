"""Points that are priced together get what each would get by itself."""

import random
from datetime import date

import pytest

from contracts.register.models import District, PriceRevision, ReadingDay
from settlement.ledger.models import Suspension
from settlement.rules.wheeling import charges
from settlement.rules.working import SharedLines, encode_lines
from settlement.wheeling.pricing import Pricer
from tests import factories as f

pytestmark = pytest.mark.django_db

MAY, JUNE = date(2025, 5, 1), date(2025, 6, 1)
CONTRACTS = [
    ("lighting_standard", "ampere", 30),
    ("lighting_standard", "ampere", 40),
    ("lighting_standard", "breaker", 30),
    ("lighting_standard", "measured", None),
    ("lighting_timed", "ampere", 30),
    ("lighting_temporary", "ampere", 30),
    ("power_standard", "breaker", 30),
    ("power_energy", "breaker", 30),
]


def read_on(first, end, reading=None):
    """A district whose one period has these days."""
    made = District.objects.create(code=f"{first[5:]}{end[5:]}")
    for base, day, read in (("2025-04-01", first, first), ("2025-05-01", end, reading or end)):
        ReadingDay.objects.create(
            district=made, base_date=f.day(base), metering_date=f.day(day), reading_date=f.day(read)
        )
    return made


def unused(serial, **terms):
    point = f.supply_point(serial, **terms)
    f.readings(point, "2025-04-01", "2025-06-01", 0)
    return point


def amounts(*points):
    return [due.amount for due in Pricer().price([point.pk for point in points], MAY, JUNE).due]


def test_a_period_of_unusual_length_is_not_priced_like_the_others():
    usual, long = unused(1), unused(2, district=read_on("2025-04-01", "2025-05-07"))
    assert amounts(usual, long) == [228, int(228.36 * 36 / 30)]  # 約款33(1)ホ: over five days too long.


def test_a_period_under_newer_prices_is_not_priced_like_one_of_the_same_length_before_them():
    PriceRevision.objects.create(
        effective_date=date(2025, 4, 28), service="lighting_standard", item="basic_breaker", unit_price=200
    )
    before = unused(1, district=read_on("2025-04-01", "2025-04-28", reading="2025-05-01"))
    after = unused(2, district=read_on("2025-04-28", "2025-05-25"))
    assert amounts(before, after) == [228, 3 * 200 // 2]


def test_a_point_that_began_inside_an_early_period_is_not_priced_like_its_older_neighbour():
    ReadingDay.objects.filter(district=f.district(1), base_date=MAY).update(metering_date=date(2025, 4, 28))
    older, newer = unused(1), unused(2, start="2025-04-30")
    due = Pricer().price([older.pk, newer.pk], JUNE, date(2025, 7, 1)).due
    assert [charge.amount for charge in due] == [228, int(228.36 * 32 / 34)]


def test_a_suspended_home_is_charged_once_and_by_itself():
    usual, suspended = f.supply_point(1), f.supply_point(2)
    for point in (usual, suspended):
        f.readings(point, "2025-04-01", "2025-05-01", 0.25)
    Suspension.objects.create(point=suspended, contract=f.contract(), suspended_date=date(2025, 4, 16))
    # 約款47: half the basic charge for the 15 days of suspension, and no energy.
    assert amounts(usual, suspended) == [int(456.72 + 360 * 6.97), int(456.72 * (15 + 15 / 2) / 30 + 180 * 6.97)]


def test_high_voltage_is_rounded_in_each_half_hour_even_with_no_basic_charge():
    point = f.supply_point(service="high_energy", method="agreed", value=600)
    f.readings(point, "2025-04-01", "2025-05-01", 0.6)
    assert amounts(point) == [1440 * 1255 // 100]


def test_homes_alike_are_each_charged_for_their_own_kwh():
    # 30 A is 3 x 152.24 = 456.72 yen, halved to 228.36 with no use. April has 1,440 half-hours, at 6.97 yen a kWh.
    expected = {0: 228, 0.0001: 456, 0.25: int(456.72 + 360 * 6.97), 0.2504: int(456.72 + 361 * 6.97)}
    points = [f.supply_point(serial) for serial in range(8)]
    for point, kwh in zip(points, [*expected, *expected], strict=True):
        f.readings(point, "2025-04-01", "2025-05-01", kwh)
    due = Pricer().price([point.pk for point in points], MAY, JUNE).due
    assert [charge.amount for charge in due] == [*expected.values()] * 2
    assert due[2].lines is due[6].lines


@pytest.mark.parametrize("is_revised", [False, True])
def test_any_mix_of_points_gets_the_charges_and_holds_that_the_rule_gives_one_by_one(is_revised):
    chance, ids = random.Random(5), []
    if is_revised:  # It splits the periods that open on 10 April, and not those that open on the 1st.
        PriceRevision.objects.create(
            effective_date=date(2025, 5, 5), service="lighting_standard", item="energy", unit_price=7
        )
    for serial in range(90):
        service, method, value = chance.choice(CONTRACTS)
        point = f.supply_point(
            serial,
            under=f.contract(chance.choice(["C-1", "C-2"])),
            service=service,
            method=method,
            value=value,
            start=chance.choice(["2025-04-01"] * 6 + ["2025-04-02", "2025-04-20"]),
            end=chance.choice([None] * 8 + ["2025-05-01", "2025-05-07"]),
            district=f.district(chance.choice([1, 10])),
        )
        kwh, last = chance.choice([0, 0.0001, 0.25, 1]), chance.choice(["2025-05-10"] * 7 + ["2025-04-25"])
        f.readings(point, "2025-04-01", last, [kwh] * 24 + [chance.choice([0, kwh])] * 24)
        ids.append(point.pk)

    outcome = Pricer().price(ids, MAY, JUNE)

    facts, held = Pricer().facts(ids, MAY, JUNE)
    by_themselves = [due for each in facts for due in charges.price(each)]
    together = sorted(outcome.due, key=lambda due: due.subject)
    assert together == by_themselves
    assert [(due.amount, encode_lines(due.lines)) for due in together] == [
        (due.amount, encode_lines(due.lines)) for due in by_themselves
    ]
    assert sorted(outcome.held, key=lambda hold: hold.subject) == sorted(held, key=lambda hold: hold.subject)
    assert held
    assert 0 < sum(isinstance(due.lines, SharedLines) for due in together) < len(together)
