from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from contracts.terms.rounding import half_up
from contracts.terms.services import SERVICES
from settlement.rules.balancing.demand_response import respond
from settlement.rules.balancing.dispatch import PLANT_CAUSES, split_shortfall
from settlement.rules.balancing.energy import Claim, divide_plant, flat_rate_kwh, with_losses
from settlement.rules.balancing.gaps import name_half_hours
from settlement.rules.balancing.plans import apportion

kwh = st.integers(0, 10**6)


@given(st.integers(0, 10**16), st.integers(0, 10**16), st.integers(-(10**16), 10**16))
def test_losses_in_integers_equal_exact_fractions(low, high, other):
    exact = (low / Fraction(931, 1000) + high / Fraction(963, 1000) + other) / 10**6
    losses = {"low": Decimal("6.9"), "high": Decimal("3.7")}
    assert with_losses({"low": [low], "high": [high], "": [other]}, losses, 10**6) == [half_up(exact)]


@given(kwh, st.lists(kwh, min_size=1, max_size=4))
def test_dividing_a_plant_loses_no_energy(metered, planned):
    shares = divide_plant(metered, [Claim(planned=each) for each in planned])
    assert sum(shares) == metered and min(shares) >= 0


@given(kwh, st.dictionaries(st.sampled_from(sorted(PLANT_CAUSES)), kwh, min_size=1))
def test_splitting_a_shortfall_among_causes_loses_no_energy(short, causes):
    assert sum(split_shortfall(short, causes).values()) == short


@given(kwh, kwh, kwh, st.booleans())
def test_aggregator_and_retailer_together_answer_for_the_whole_demand(demand, baseline, plan, is_capped):
    response = respond(demand=demand, baseline=baseline, plan=plan, is_capped=is_capped)
    assert response.retailer_demand + response.shortage - response.surplus == demand


@pytest.mark.parametrize(
    ("service", "equipment", "closing", "expected"),
    [
        ("lighting_flat", "電灯35W 電灯35W 機器50VA", date(2026, 1, 5), 58),  # 80 W x 472 h + 20
        ("lighting_flat", "電灯101W", date(2028, 3, 5), 83),  # 200 W x 415 h
        ("lighting_temporary_flat", "電灯100W 電灯60W", date(2026, 1, 5), 80),
    ],
)
def test_a_flat_rate_points_energy_follows_its_equipment(service, equipment, closing, expected):
    assert flat_rate_kwh(SERVICES[service], equipment, 0, closing) == expected


def test_a_deemed_plan_goes_whole_to_one_idle_group_and_cannot_be_shared_among_two():
    assert (apportion(9, [0]), apportion(9, [0, 0]), apportion(0, [0, 0])) == ([9], None, [0, 0])


def test_missing_half_hours_are_named_as_runs():
    assert (
        name_half_hours(date(2025, 6, 1), [0, *range(47, 96)])
        == "2025/06/01 0:00-0:30, 2025/06/01 23:30-2025/06/02 24:00"
    )
