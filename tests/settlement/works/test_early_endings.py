from decimal import Decimal as D

import pytest

from contracts.applications import cases
from contracts.register.models import Point, ReceivingTerms
from contracts.register.services import save_terms
from contracts.terms.messages import Refused
from settlement.works import early_endings
from settlement.works.kinds import EARLY_ENDING
from settlement.works.short_use import ShortUse
from tests import applications_factories as apply
from tests import factories as make
from tests import special_factories as special
from tests.billing_helpers import amounts, settle

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("english")]

POINT = {"contract": "C-1", "point_number": make.point_number(1)}
POWER = {"service": "power_standard", "method": "breaker"}
# April and May have 61 days. At 0.5 kWh a half-hour they use 1,464 kWh.
KWH = 1464
HOME = 2 * 3 * D("152.24") + KWH * D("6.97")


@pytest.fixture(autouse=True)
def _in_june():
    with apply.on("2025-06-01"):
        yield


def billed(*rows):
    """A point with these rows of terms, and its charges for April and May issued."""
    for terms in rows or [{}]:
        point = make.supply_point(**terms)
    make.readings(point, "2025-03-01", "2025-07-01", "0.5")
    for month in ("2025-04-01", "2025-05-01"):
        make.monthly_value(point, month, active=0, reactive=0)
    settle("2025-05", "2025-06")
    return point


def ending(day="2025-06-01"):
    return apply.submitted("point_ending", **POINT, end_date=day)


def shown(application):
    return [cost.amount for cost in cases.costs(cases.examine(application)) if cost.label == EARLY_ENDING.label]


def test_lighting_that_ends_within_a_year_pays_a_tenth_more_as_the_applicant_was_shown():
    billed()
    application = ending()
    assert (shown(application), amounts("early_ending")) == ([int(HOME / 10)], [])
    apply.approved(application)
    assert amounts("early_ending") == [int(HOME / 10)]


def test_settling_alone_never_starts_it():
    billed({"end": "2025-06-01"})
    early_endings.catch_up()
    assert amounts("early_ending") == []
    apply.approved(apply.submitted("early_ending", **POINT, change_date="2025-06-01"))
    assert amounts("early_ending") == [int(HOME / 10)]


def test_staff_revise_it_with_an_exception_and_it_is_credited():
    billed()
    apply.approved(ending())
    apply.approved(apply.submitted("early_ending", **POINT, change_date="2025-06-01", exception="year"))
    assert amounts("early_ending") == []


def test_a_reduction_of_power_pays_a_fifth_more_on_the_part_given_up():
    billed({**POWER, "value": 20})
    apply.approved(
        apply.submitted("power_change", **POINT, start_date="2025-06-01", method="breaker", contract_value=15)
    )
    assert amounts("early_ending") == [int((2 * 20 * D("461.14") + KWH * D("4.54")) * 5 / 20 / 5)]


def test_after_an_increase_only_the_increase_is_surcharged_and_only_since_then():
    billed({**POWER, "value": 12, "start": "2024-04-01"}, {**POWER, "value": 20, "start": "2025-05-01"})
    assert shown(ending()) == [int((20 * D("461.14") + 744 * D("4.54")) * 8 / 20 / 5)]


@pytest.mark.parametrize(("start", "expected"), [("2024-06-01", []), ("2024-06-02", [int(HOME / 10)])])
def test_a_full_year_is_not_surcharged(start, expected):
    billed({"start": start})
    assert shown(ending()) == expected


def test_the_year_counts_supply_by_an_earlier_retailer():
    other = make.contract("C-9", of=make.party("40099"))
    billed({"under": other, "start": "2024-04-01", "end": "2025-04-01"}, {})
    assert shown(ending()) == []


@pytest.mark.parametrize("exception", ["kept", "year", "disaster"])
def test_an_exception_leaves_nothing_to_pay(exception):
    billed()
    apply.approved(ending(), exception=exception)
    assert amounts("early_ending") == []


def test_equipment_that_stays_is_no_exception_at_high_voltage():
    billed({"service": "high_standard", "method": "agreed", "value": 600})
    with pytest.raises(Refused, match="low-voltage"):
        apply.approved(ending(), exception="kept")


def test_standby_that_is_dropped_is_surcharged_alone():
    high = {"service": "high_standard", "method": "agreed", "value": 600, "standby_b_kw": D(100)}
    billed({**high, "standby_a_kw": D(200)})
    apply.approved(apply.submitted("standby", **POINT, start_date="2025-06-01", standby_b_kw=100))
    assert amounts("early_ending") == [int(2 * 200 * D("87.62") / 5)]


def test_an_agreed_reduction_of_measured_power_uses_the_power_that_was_billed():
    billed({"method": "measured", "value": None})  # A peak of 1 kW.
    change = apply.submitted("power_change", **POINT, start_date="2025-06-01", method="measured", reduced_kw="0.5")
    assert shown(change) == [int((2 * D("230.67") + KWH * D("6.97")) / 2 / 10)]


def test_a_future_ending_is_billed_on_its_day_and_follows_the_last_charge(django_capture_on_commit_callbacks):
    billed()
    apply.approved(ending("2025-07-01"))
    early_endings.catch_up()
    assert amounts("early_ending") == []
    with apply.on("2025-07-01"):
        early_endings.catch_up()
        assert amounts("early_ending") == [int(HOME / 10)]
        with django_capture_on_commit_callbacks(execute=True):
            settle("2025-07")
    assert amounts("early_ending") == [int((HOME + 3 * D("152.24") + 720 * D("6.97")) / 10)]


def test_works_are_settled_as_temporary_works_less_the_contribution():
    billed()
    figures = {"equipment_cost": 100_000, "labour_cost": 60_000, "removal_cost": 20_000, "paid": 35_200}
    apply.approved(ending(), has_works=True, **figures)
    assert amounts("early_ending") == [int(HOME / 10) + 180_000 - 95_000 - 35_200]


def test_a_plant_pays_removal_less_salvage_for_the_part_given_up():
    point = Point.objects.create(number=make.point_number(2), kind="receiving")
    contract = make.contract("G-1", kind="generation")
    terms = {"start_date": make.day("2025-04-01"), "volts": 6000, "maximum_kw": D(1000), "district": make.district()}
    save_terms(ReceivingTerms(point=point, contract=contract, **terms))
    change = {"contract": "G-1", "point_number": point.number, "start_date": "2025-06-01", "reason": "縮小"}
    figures = {"removal_cost": 500_000, "salvage": 100_000, "works_percent": 40}
    apply.approved(apply.submitted("receiving_change", **change, maximum_kw=600), has_works=True, **figures)
    assert amounts("early_ending") == [400_000 * 40 // 100]


def test_ending_a_contract_settles_each_young_point():
    billed()
    make.supply_point(2, start="2024-04-01")
    apply.approved(apply.submitted("contract_ending", contract="C-1", end_date="2025-06-01", understands=True))
    assert amounts("early_ending") == [int(HOME / 10)]


def test_both_retailers_of_a_split_site_pay_and_together_pay_what_one_would():
    site = {"service": "high_standard", "method": "agreed", "value": 600}
    day = {"first_slot": 16, "end_slot": 44, "contract_kw": D(600)}
    night = {"first_slot": 44, "end_slot": 16, "contract_kw": D(400)}
    point = make.supply_point(**site)
    special.split(point, "hours", night, day, start="2025-04-01", end="2025-06-01")
    make.readings(point, "2025-04-01", "2025-05-01", 100)
    make.monthly_value(point, "2025-04-01", active=0, reactive=0)
    settle("2025-05")
    apply.approved(ending())
    single = (600 * D("653.87") + 30 * 48 * 100 * D("1.84")) / 5
    assert len(amounts("early_ending")) == 2
    assert abs(sum(amounts("early_ending")) - single) < 2  # Each drops its own fraction of a yen.


def test_an_agreed_reduction_at_a_split_site_is_refused_and_not_guessed():
    site = {"service": "high_standard", "method": "measured", "value": None}
    point = make.supply_point(**site)
    day, night = {"first_slot": 16, "end_slot": 44}, {"first_slot": 44, "end_slot": 16}
    special.split(point, "hours", night, day, start="2025-04-01", end="2025-06-01")
    june = make.day("2025-06-01")
    make.supply_point(**site, start=june, reduced_date=june, reduced_kw=D(100))
    with pytest.raises(Refused, match="約款54"):
        ShortUse(make.contract(), point, june, point.supply_terms.get(start_date=june), {}).lines()
