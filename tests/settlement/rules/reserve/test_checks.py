from datetime import date
from decimal import Decimal as D

import pytest

from contracts.terms.services import Voltage
from settlement.rules.reserve import resources
from settlement.rules.reserve.prices import LOWEST_KWH, Band, Prices, StopCase, price_problems
from settlement.rules.reserve.resources import Site, pattern_problems, resource_problems
from tests.reserve_factories import stated

pytestmark = pytest.mark.usefixtures("english")
ONE_CASE = [StopCase(0, 1000)]
DEMAND = {"kind": "demand_list", "offers_down": False}


def bands(*rows):
    return [Band(floor, D(price), D(price)) for floor, price in rows]


def site(name, kw=1000, generates=False, voltage=Voltage.HIGH, place=None, **more):
    return Site(name, generates, voltage, kw, place or name, **more)


def only(problems):
    (problem,) = problems
    return str(problem)


@pytest.mark.parametrize(
    ("changes", "article"),
    [
        ({"capacity_kw": 999}, "運用規程7(1)"),
        ({"offers_up": False, "offers_down": False}, "運用規程4(2)"),
        ({"products": []}, "運用規程4(3)"),
        ({"kind": "generator_list", "functions": ["balancing", "overpower"]}, "運用規程4(4)"),
        ({"functions": ["balancing", "overpower"]}, "運用規程37(1)"),
        ({"link": "simple", "capacity_kw": 100_000}, "運用規程10"),
        ({"link": "simple", "capacity_kw": 5000, "products": ["secondary_1"]}, "運用規程10"),
        ({"link": "offline"}, "運用規程10"),
    ],
)
def test_a_resource_is_refused_with_the_article_that_it_breaks(changes, article):
    assert article in only(message for _, message in resource_problems(stated(**changes)))


def test_exactly_1000_kw_is_enough():
    assert not list(resource_problems(stated(capacity_kw=1000)))


def test_one_resources_patterns_may_share_sites():
    patterns = {n: [site(name) for name in names] for n, names in enumerate(["ABCDE", "ABE", "ABD", "AC", "AE"], 1)}
    assert not list(pattern_problems(stated(**DEMAND), patterns, {}))


def test_patterns_3_to_5_of_the_guides_second_grid_code_overlap_the_first():
    patterns = {
        n: [site(name) for name in names]
        for n, names in enumerate(["EFGHIJ", "EFGH", "ABEF", "CEFG", "CHIJ", "HIJ"], 1)
    }
    problems = list(pattern_problems(stated(**DEMAND), patterns, set("ABCD")))
    assert {problem.values["number"] for problem in problems} == {3, 4, 5}
    assert all("運用規程13(6)" in str(problem) for problem in problems)


@pytest.mark.parametrize(
    ("changes", "patterns", "article"),
    [
        (DEMAND, {500: [site("A")]}, "運用規程13(1)"),
        (DEMAND, {1: [site("A", 500), site("B", 499)]}, "運用規程7(1)"),
        (DEMAND, {1: [site("A", voltage=Voltage.LOW)]}, "low voltage"),
        (DEMAND, {1: [site("A"), site("B", 10, True)]}, "運用規程13(2)"),
        ({"kind": "demand_list"}, {1: [site("A", is_storage=True), site("B")]}, "運用規程4(2)"),
        ({"kind": "generator_list"}, {1: [site("A", 1000, True)]}, "13(8)"),
        (
            {"kind": "negaposi_list", "offers_down": False},
            {1: [site("A", 500), site("G", 500, True, place="A"), site("B", 10)]},
            "13(8)",
        ),
        ({}, {1: [site("A", 600, True), site("B", 600, True)]}, "one receiving point"),
    ],
)
def test_a_pattern_is_refused_with_the_article_that_it_breaks(changes, patterns, article):
    assert article in only(pattern_problems(stated(**changes), patterns, {}))


def test_demand_that_is_all_storage_may_offer_down_reserve_up_to_pattern_499():
    assert not list(pattern_problems(stated(kind="demand_list"), {499: [site("A", is_storage=True)]}, {}))


def test_black_start_has_six_months_and_flow_control_needs_no_check_of_its_own():
    items = resources.checks_for(["balancing", "flow", "redispatch", "black_start"])
    assert {item: resources.check_due_date(item, date(2025, 4, 10)).month for item in items} == {
        "metering": 7,
        "communications": 7,
        "security": 7,
        "balancing": 7,
        "black_start": 10,
    }


def test_a_band_below_half_the_minimum_output_may_be_dearer_than_the_next():
    prices = Prices(bands((0, 24), (10_000, 10), (20_000, 11)), ONE_CASE)
    assert not list(price_problems(stated(minimum_kw=20_000), prices, 1))
    assert "10,000" in only(price_problems(stated(minimum_kw=0), prices, 1))


@pytest.mark.parametrize(
    ("changes", "prices", "pattern", "cause"),
    [
        ({}, Prices(bands((0, 10), (5, 10)), ONE_CASE), 1, "must be above"),
        ({}, Prices(bands((1, 10)), ONE_CASE), 1, "starts at 0"),
        ({}, Prices(bands((0, 10), (0, 11)), ONE_CASE), 1, "start above"),
        ({}, Prices(bands(*((i, i) for i in range(21))), ONE_CASE), 1, "20 output bands"),
        ({}, Prices(bands((0, "10.001")), ONE_CASE), 1, "運用規程14(8)"),
        ({}, Prices(bands((0, 10)), ONE_CASE), 11, "1 to 10"),
        ({}, Prices(bands((0, 10)), [StopCase(i, 1) for i in range(11)]), 1, "1 to 10 lengths"),
        ({}, Prices(bands((0, 10)), [StopCase(4, 1)]), 1, "start at 0 hours"),
        ({}, Prices(bands((0, 10)), ONE_CASE, D(50)), 1, "運用規程14(3)"),
        (DEMAND, Prices(bands((0, 10))), 1, "-9,999,999"),
        (DEMAND, Prices(bands((LOWEST_KWH, 9), (5, 10))), 1, "-9,999,999"),
        (DEMAND, Prices(bands((LOWEST_KWH, 9), (0, 10)), ONE_CASE), 1, "V3 is only"),
    ],
)
def test_prices_are_refused_with_the_rule_that_they_break(changes, prices, pattern, cause):
    assert cause in only(price_problems(stated(**changes), prices, pattern))
