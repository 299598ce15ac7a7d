import pytest
from django.core.exceptions import ValidationError

from contracts.core import approvals
from contracts.terms.messages import Refused
from settlement.balancing.models import GroupTerms, PlantDetail, TripCost
from tests import balancing_factories as b
from tests import factories as make
from tests.balancing_factories import JUNE, billed, held, instruct, once
from tests.billing_helpers import documents

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("english")]

SHORT, SURPLUS, MADE_UP = "imbalance_shortage", "imbalance_surplus", "dispatch_supply"


@pytest.fixture
def group():
    b.price(shortage=20, surplus=10, spot=5)
    return b.group("GA001", "generation")


@pytest.fixture
def plant(group):
    """At noon it makes 100 of its planned 400 kWh, while the group's other plant is 50 over its own 100."""
    point = b.member_plant(group, kwh=once(100))
    b.member_plant(group, 51, kwh=once(150))
    b.plan(group, once(500), plant={point: once(400)})
    return point


def detail(point, **fields):
    PlantDetail.objects.create(point=point, start_date=JUNE, **fields)


@pytest.mark.parametrize(
    ("cause", "fields", "expected"),
    [
        ("works", {}, {MADE_UP: 250 * 22}),
        ("trip", {}, {MADE_UP: 300 * 22, SURPLUS: -50 * 11}),
        ("bulk", {}, {MADE_UP: 300 * 22, SURPLUS: -50 * 11}),
        ("bulk", {"access": "non_firm"}, {MADE_UP: 1650, SURPLUS: -50 * 11}),  # 300 x 5 x 1.1
        ("bulk", {"access": "deemed_firm"}, {MADE_UP: 1650, SURPLUS: -50 * 11}),
        ("local", {"access": "non_firm"}, {MADE_UP: 250 * 22}),
        ("local", {"access": "deemed_firm", "dispatch_price": 8}, {MADE_UP: 300 * 8, SURPLUS: -50 * 11}),
        ("works", {"dispatch_price": 8}, {MADE_UP: 300 * 8, SURPLUS: -50 * 11}),
    ],
)
def test_the_cause_decides_whether_a_plant_stands_alone_and_at_what_price(group, plant, cause, fields, expected):
    detail(plant, **fields)
    instruct(group, plant, cause)
    assert billed(group) == expected


def test_an_instruction_given_before_the_gate_leaves_ordinary_imbalance(group, plant):
    instruct(group, plant, "bulk", notice=61)
    assert billed(group) == {SHORT: 250 * 22}


def test_with_two_causes_congestion_takes_its_curtailed_energy_first(group, plant):
    detail(plant, access="non_firm")
    instruct(group, plant, "bulk", kw=400, minutes=15)
    instruct(group, plant, "other")
    assert billed(group)[MADE_UP] == 550 + 200 * 22  # 400 kW for 15 minutes is 100 kWh, at 5.5.


def test_a_fit_group_is_made_up_at_the_avoided_cost(group, plant):
    GroupTerms.objects.create(group=group, start_date=JUNE, scheme="fit_wholesale")
    b.price(avoided=10)
    instruct(group, plant, "trip")
    assert billed(group)[MADE_UP] == 300 * 11


def test_a_plant_that_stands_alone_needs_its_own_plan(group, plant):
    other = b.plant(51, under=group.contract)
    instruct(group, other, "trip")
    assert f"No plan for plant {other}" in held(group)


def test_a_balancing_units_plan_is_its_output_until_it_fails(group, plant):
    detail(plant, is_balancing_unit=True)
    assert billed(group) == {SURPLUS: -50 * 11}
    instruct(group, plant, "unit_failure")
    assert billed(group) == {SHORT: 300 * 22, SURPLUS: -50 * 11}
    b.report(group, "協議値", plant, once(380))
    assert billed(group) == {SHORT: 20 * 22, SURPLUS: -50 * 11}


def test_a_stopped_interconnector_turns_a_retailers_shortage_into_make_up_supply(group):
    retail = b.group()
    b.site(retail, kwh=963)
    b.plan(retail, 990)
    instruct(retail, None, "interconnector", minutes=45)
    assert billed(retail) == {MADE_UP: 2 * 10 * 22, SHORT: 1438 * 10 * 22}


def test_an_instruction_must_name_one_of_the_groups_plants(group, plant):
    instruct(group, plant, "bulk").clean()
    with pytest.raises(ValidationError, match="in this group"):
        instruct(group, b.plant(60), "bulk").clean()


def pay(trip, support, **fields):
    costs = {"replacement_yen": 9000, "restart_yen": 2000, "saved_yen": 3000, "unit_price": 14}
    cost = TripCost(instruction=trip, support=support, **costs | fields)
    approvals.request(cost, by=make.staff("clerk"))
    approvals.approve(cost, by=make.staff("approver"))
    return documents()[-1]


@pytest.mark.parametrize(
    ("support", "fields", "paid"),
    [
        ("none", {}, 9000 + 2000 - 3000),
        ("none", {"limit_yen": 7500}, 7500),
        ("operator_fit", {}, 9000 - 300 * 11),
        ("other_fit", {}, 9000 + 2000 + 300 * 14 - 3000 - 300 * 11),
        ("fip", {}, 9000 + 2000 + 300 * 14 - 3000),
    ],
)
def test_an_approved_trip_is_paid_on_a_purchase_statement(group, plant, support, fields, paid):
    b.price(avoided=10)
    document = pay(instruct(group, plant, "trip"), support, **fields)
    assert (document.total, document.is_purchase) == (-paid, True)


def test_a_fit_trip_waits_for_the_avoided_cost(group, plant):
    with pytest.raises(Refused, match="avoided cost"):
        pay(instruct(group, plant, "trip"), "other_fit")


def test_the_approver_sees_each_part_of_the_payment(client, group, plant):
    b.price(avoided=10)
    pay(instruct(group, plant, "trip"), "operator_fit")
    client.force_login(make.staff("auditor"))
    page = client.get(f"/admin/balancing/tripcost/{TripCost.objects.get().pk}/change/").text
    assert all(figure in page for figure in ("9,000", "-3,300", "5,700"))
