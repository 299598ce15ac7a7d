from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest

from contracts.terms.messages import Refused
from settlement.rules.ratemaking import tables
from settlement.rules.ratemaking import vocabulary as v
from settlement.rules.ratemaking.figures import Figure, Flaw
from settlement.rules.ratemaking.fuel import Fuel, IslandFuel
from settlement.rules.ratemaking.inputs import Purpose
from settlement.rules.ratemaking.study import work_through
from tests import ratemaking_factories as made

pytestmark = pytest.mark.usefixtures("english")


def outcome(**changes):
    return work_through(made.inputs(**changes), made.EDITION)


def untaxed(proposal, service, *items):
    return [proposal.rates[service, item].untaxed for item in items]


def sen(*prices):
    return [Fraction(price) for price in prices]


def test_basic_rates_recover_fixed_and_customer_cost_and_energy_rates_the_variable():
    proposal = outcome().proposal
    assert untaxed(proposal, "extra_high_standard", "basic", "energy") == sen("187.98", "0.60")  # 56,395 / 300
    assert untaxed(proposal, "high_standard", "basic", "energy") == sen("344.13", "0.67")
    assert untaxed(proposal, "lighting_standard", "basic", "energy") == sen("339.28", "0.71")
    assert untaxed(proposal, "generation", "basic", "energy") == sen("43.23", "0.22")  # 56,209.5 each
    assert [proposal.revenue(side) for side in v.SIDES] == [104394, 239065, 483106, 111199]
    assert [proposal.rounding(side) for side in v.SIDES] == [-607, -476, -933, -1220]
    assert proposal.prices["lighting_standard", "basic"] == Decimal("373.20")  # 373.21 would recover more than the cost
    assert proposal.prices["high_standard", "energy"] == Decimal("0.74")  # 0.67 x 1.1 = 0.737
    assert not proposal.failures


def test_energy_only_rates_follow_from_the_two_part_rates():
    proposal = outcome().proposal
    services = ("extra_high_energy", "high_energy", "lighting_energy")
    assert [proposal.rates[service, "energy"].untaxed for service in services] == sen("3.68", "6.31", "6.27")


def test_the_formula_gives_the_tariffs_published_energy_only_prices():
    families = ("lighting", "power", "high", "extra_high")
    keys = [(f"{family}_standard", item) for family in families for item in ("basic", "energy")]
    prices = outcome(prices={key: made.EDITION.price(*key) for key in keys}).proposal.prices
    assert [str(prices[f"{family}_energy", "energy"]) for family in families] == ["10.76", "16.54", "12.55", "7.85"]


def test_a_filed_share_sets_what_basic_charges_recover():
    proposal = outcome(basic_shares={"high": Fraction(1, 4)}).proposal
    assert untaxed(proposal, "high_standard", "basic", "energy") == sen("119.77", "1.79")  # 239,541 / 4 / 500


def test_sales_at_derived_prices_count_towards_their_parents():
    proposal = outcome(quantities={("high_energy", "energy"): 6100, ("high_temporary", "basic"): 50}).proposal
    # 172,066 / (500 + 6,100 / 61 + 50 x 1.2), and 67,475 / (100,000 + 6,100).
    assert untaxed(proposal, "high_standard", "basic", "energy") == sen("260.70", "0.63")


def test_the_generation_sides_basic_rate_pays_for_its_discounts():
    discount = ("generation_discount", "a_1")
    proposal = outcome(quantities={discount: 130}, prices={discount: "11"}).proposal
    assert untaxed(proposal, "generation", "basic") == sen("44.23")  # (56,209.5 + 130 x 10) / 1,300


def test_revenue_above_the_cap_fails():
    # 400 x 500 in place of 344.13 x 500 adds 27,935, and there was 3,236 to spare.
    failures = outcome(prices={("high_standard", "basic"): 440}).proposal.failures
    assert [str(failure) for failure in failures] == ["Revenue exceeds the cap by 24,699 yen (算定規則25(1))."]


@pytest.mark.parametrize(
    ("prices", "cause"),
    [
        ({("generation", "energy"): 0}, "equal halves"),
        ({("high_standard", "energy"): 0}, "both a basic and"),
        ({("generation_discount", "a_1"): 24, ("generation_discount", "b_2"): 28}, "exceed the basic price"),
    ],
)
def test_prices_that_break_a_rule_of_design_fail(prices, cause):
    (failure,) = outcome(prices=prices).proposal.failures
    assert cause in str(failure)


def test_a_cost_with_no_forecast_to_recover_it_is_refused():
    with pytest.raises(Flaw, match="67,475 yen is to be recovered"):
        outcome(quantities={("high_standard", "energy"): 0})


def test_a_change_in_tax_moves_energy_rates_alone_on_the_earlier_forecasts():
    before = outcome()
    inputs = made.change(Purpose.TAXES, {"development_tax": 10000}, quantities={("high_standard", "energy"): 1})
    after = work_through(inputs, made.EDITION, before)
    assert untaxed(after.proposal, "high_standard", "basic", "energy") == sen("344.13", "0.70")  # 70,959 / 100,000
    assert after.revenue_change("high") == 3000
    assert (after.cost_of("development_tax"), after.cost_of("fuel")) == (110000, 20000)
    assert [table.form for table in tables.forms(after, str)] == [f"様式第{n}" for n in range(9, 14)]


def test_new_forecasts_redo_the_design_on_the_same_cost():
    inputs = made.change(Purpose.FORECASTS, {}, quantities={("high_standard", "basic"): 1000})
    after = work_through(inputs, made.EDITION, outcome())
    assert untaxed(after.proposal, "high_standard", "basic") == sen("172.06")  # 172,066 / 1,000
    assert after.book.yen("total") == 941000


def test_island_fuel_is_converted_to_oil_and_averaged_over_three_months():
    island = IslandFuel({"oil": Fuel(*sen(38, 300, 40000)), "coal": Fuel(*sen(19, 100, 20000))})
    assert island.base_price == 40000 * Fraction(3, 4) + 20000 * 2 * Fraction(1, 4)
    prices = {(fuel, date(2026, m, 1)): Fraction(1000 * m) for fuel in ("oil", "coal") for m in range(1, 5)}
    assert island.actual_price(date(2026, 6, 1), prices) == 2000 * Fraction(5, 4)
    with pytest.raises(Refused, match="Oil for 2026/05"):
        island.actual_price(date(2026, 8, 1), prices)


@pytest.mark.parametrize(("actual", "expected"), [(70000, "0.06"), (50000, "0.03"), (10000, "-0.09")])
def test_the_island_adjustment_stops_rising_at_one_and_a_half_times_the_base(actual, expected):
    island = IslandFuel({"oil": Fuel(*sen(38, 1, 40000))})
    assert island.adjustment(Fraction(actual), Fraction("0.003")) == Fraction(expected)


@pytest.mark.parametrize("purpose", Purpose)
def test_every_figure_on_a_form_can_be_opened(purpose):
    found = outcome()
    if purpose != Purpose.INITIAL:
        found = work_through(made.change(purpose, {}), made.EDITION, found)
    cells = [cell for table in tables.forms(found, str) for row in (*table.rows, table.total) for cell in row]
    figures = [cell for cell in cells if isinstance(cell, Figure)]
    assert figures and all(found.book[figure.key] is figure for figure in figures)
