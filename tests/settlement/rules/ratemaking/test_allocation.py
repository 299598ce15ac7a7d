from fractions import Fraction
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from settlement.rules.ratemaking import vocabulary as v
from settlement.rules.ratemaking.allocation import allocate, allocate_change
from settlement.rules.ratemaking.bases import SPLITS
from settlement.rules.ratemaking.classes import ARTICLES
from settlement.rules.ratemaking.figures import GIVEN, Flaw, apportion
from settlement.rules.ratemaking.inputs import Purpose
from tests import ratemaking_factories as made

pytestmark = pytest.mark.usefixtures("english")


@pytest.fixture(scope="module")
def book():
    return allocate(made.inputs())


def cells(book, stage):
    return [[book.yen(stage, nature, code) for code in v.CLASSES] for nature in v.NATURES]


def test_odd_yen_go_to_the_largest_remainders_and_ties_to_the_first():
    assert apportion(100, [1, 1, 1]) == [34, 33, 33]
    assert apportion(-100, [1, 1, 1]) == [-34, -33, -33]
    assert apportion(10, [1, 2, 4]) == [1, 3, 6]  # 1.43, 2.86, 5.71


def test_overhead_is_spread_over_the_seven_departments(book):
    # Overhead of 130,000 goes 5:30:15:40:10.
    expected = [0, 33000 + 6500, 0, 200000 + 39000, 100000 + 19500, 260000 + 52000, 40000 + 13000]
    assert [book.yen("department", code) for code in v.DEPARTMENTS[:7]] == expected


def test_the_functions_split_into_fixed_and_variable_cost(book):
    assert [[book.yen("nature", f, nature) for nature in v.NATURES[:2]] for f in v.NETWORK_FUNCTIONS] == [
        [20150, 23350],
        [25000, 25000],
        [237500, 7500],
        [68850, 2850],
        [45900, 1900],
        [177000, 10200],
        [59000, 3400],
        [24750, 1750],
    ]
    assert [book.yen("function", code) for code in ("customer", "general_sales")] == [78300, 10600]
    assert book.yen("function") == 823000


def test_the_ratios_are_exact(book):
    assert book["ratio", "generation"].value == Fraction(1700 - 300 - 100, 1700 - 100 + 2000)
    assert [book["ratio", "three_classes", code].value for code in v.CLASSES] == [
        Fraction(1459, 6800),
        Fraction(9727, 30600),
        Fraction(5723, 12240),
    ]
    assert book["ratio", "two_classes", "high"].value == (2 * Fraction(500, 1700) + Fraction(104, 219)) / 3


def test_the_generation_side_takes_its_share_of_fixed_transmission_and_receiving(book):
    # 237,500 and 68,850, each x 13/36.
    assert [figure.value for figure in book["generation",].sources] == [85764, 24863]
    assert book.yen("total", "generation") == 110627 + 1792


@pytest.mark.parametrize(
    ("stage", "expected", "total"),
    [
        ("art13", [[56992, 163425, 327106], [16322, 26702, 32926], [1566, 6264, 70470]], 812400),
        ("art14", [[0, 0, 0], [27875, 34843, 37282], [0, 0, 0]], 100000),
        ("art15", [[0, 0, 0], [4860, 6240, 6900], [0, 0, 0]], 18000),
        ("art16", [[-3218, -4768, -7014], [-3240, -4160, -4600], [-60, -240, -2700]], -30000),
        ("art17", [[0, 0, 0], [810, 1040, 1150], [0, 0, 0]], 3000),
        ("art18", [[861, 2468, 4941], [247, 403, 497], [24, 94, 1065]], 10600),
        ("art19", [[-2207, -2586, -4207], [0, 0, 0], [0, 0, 0]], -9000),
        ("art20", [[455, 1303, 2610], [15, 25, 31], [11, 45, 505]], 5000),
        ("art21", [[-612, -1805, -3641], [-525, -729, -831], [-17, -69, -771]], -9000),
        ("art22", [[1653, 4999, 10115], [1467, 2036, 2320], [48, 193, 2169]], 25000),
        ("art22_2", [[874, 2641, 5344], [775, 1075, 1226], [25, 102, 1146]], 15000),
        ("total", [[54798, 165677, 335254], [48606, 67475, 76901], [1597, 6389, 71884]], 941000),
    ],
)
def test_each_article_fills_the_nine_cells(book, stage, expected, total):
    assert cells(book, stage) == expected
    assert book.yen(stage) == total


def test_extra_return_follows_the_ordinary_return(book):
    assert [book.yen("art20", "item", part) for part in ("network", "customer", "general_sales")] == [4350, 550, 100]
    assert [book.yen("art20", "network", nature) for nature in v.NATURES[:2]] == [4290, 60]


def test_every_figure_opens_to_filed_figures_and_ends_at_inputs(book):
    for figure in book.values():
        assert figure.label and figure.article.startswith("算定規則")
        assert all(book[source.key].value == source.value for source in figure.sources)
        assert figure.sources or figure.how == GIVEN or not figure.value


def test_direct_amounts_come_before_the_driver():
    book = allocate(made.inputs(more_bases={("split_substation", "direct", "repairs"): (7500, 0)}))
    assert book.yen("function", "receiving", "repairs") == 7500 + (47500 - 7500) * 60 // 100


def test_a_filed_basis_replaces_the_driver_and_the_figure_cites_its_paragraph():
    book = allocate(made.inputs(more_bases={("split_overhead", "own", "return"): (0, 0, 0, 1, 0, 1, 0)}))
    share = book["split_overhead", "return", "transmission"]
    assert (share.value, share.article) == (30000, "算定規則8(4)")


def test_filed_values_replace_demand_and_the_weights_of_sundry_revenue():
    filed = {
        ("split_demand", "own", "sold_kwh"): (1, 1, 2),
        ("split_sundry", "own", ""): (1, 0, 0),
        ("split_sundry_class", "own", "fixed"): (0, 1, 2),
    }
    book = allocate(made.inputs(more_bases=filed))
    assert cells(book, "art14")[1] == [25000, 25000, 50000]
    assert cells(book, "art21") == [[0, -3000, -6000], [0, 0, 0], [0, 0, 0]]


def test_in_the_transitional_years_only_their_fixed_cost_is_shared():
    generation = {**made.inputs().generation, "transitional_transmission": 36000, "transitional_receiving": 0}
    book = allocate(made.inputs(generation=generation))
    assert (book.yen("generation"), book.yen("demand_side", "all_transmission")) == (13000, 237500 - 13000)


@pytest.mark.parametrize(
    ("changes", "place", "cause"),
    [
        ({"cap": 941001}, ("study", "cap"), "add up to 941,000"),
        ({"booked": made.BOOKED | {"fuel": {"thermal": 1}}}, ("costs", "fuel", "amount"), "departments add up to 1"),
        ({"costs": {}}, ("costs", "officers", "amount"), "is missing"),
        ({"costs": made.inputs().costs | {"power_sold": 1}}, ("costs", "power_sold", "amount"), "negative amount"),
        (
            {"more_bases": {("split_lines", "driver", "book_cost"): (0, 0)}},
            ("bases", "split_lines", "driver", "book_cost"),
            "adds up to zero",
        ),
        ({"more_bases": {("split_revenue", "own", ""): None}}, ("costs", "wheeling_revenue", "amount"), "filed basis"),
        ({"more_bases": {("split_sales", "driver", "headcount"): None}}, ("costs", "return", "amount"), "By headcount"),
        (
            {"more_bases": {("split_traded", "own", ""): (1, 1, 1, 1)}},
            ("bases", "split_traded", "own", "", "island", "kind"),
            "does not allow",
        ),
        (
            {"more_bases": {("split_substation", "direct", "repairs"): (47501, 0)}},
            ("bases", "split_substation", "direct", "repairs"),
            "there is 47,500",
        ),
    ],
)
def test_a_flaw_says_where_it_is(changes, place, cause):
    with pytest.raises(Flaw, match=cause) as raised:
        allocate(made.inputs(**changes))
    assert raised.value.place == place


@given(st.integers(0, 2**32))
def test_every_stage_conserves_the_total_to_the_yen(seed):
    random = Random(seed)
    booked = {
        item: {code: (-1 if item in v.CREDITS else 1000) * random.randint(1, 10**9) for code in v.DEPARTMENTS}
        for item in ("return", "wages", "fuel", *random.sample(v.BASIC_ITEMS, 3))
    }
    costs = {
        item: sum(booked.get(item, {}).values())
        if item in v.BASIC_ITEMS
        else (-1 if item in v.CREDITS else 1) * random.randint(0, 10**10)
        for item in v.ITEMS
    }
    weights = {
        (name, "own", "") if split.own_article else (name, "driver", "cause"): [
            random.randint(1, 999) for _ in split.targets
        ]
        for name, split in SPLITS.items()
        if name != "split_demand"
    }
    cap = sum(costs.values())
    book = allocate(made.inputs(cap=cap, costs=costs, booked=booked, bases=made.bases(weights)))

    network = sum(costs[item] for item in v.NETWORK_ITEMS)
    natures = sum(book.yen("nature", f, nature) for f in v.NETWORK_FUNCTIONS for nature in v.NATURES[:2])
    assert book.yen("department") == sum(costs[item] for item in v.BASIC_ITEMS)
    assert book.yen("function") == network
    assert natures + book.yen("function", "customer") == book.yen("art13") == network - book.yen("art18")
    assert sum(book.yen(stage) for stage in ARTICLES) == book.yen("total") == cap


@pytest.mark.parametrize(
    ("purpose", "item", "expected"),
    [
        (Purpose.TAXES, "development_tax", [2788, 3484, 3728]),  # 80:100:107, energy sold
        (Purpose.LEVIES, "damages_levy", [2700, 3467, 3833]),  # 81:104:115, energy input
    ],
)
def test_a_change_in_tax_or_levy_is_variable_cost_on_the_original_ratio(book, purpose, item, expected):
    changed = allocate_change(made.change(purpose, {item: 10000}), book, book)
    assert cells(changed, "difference")[1] == expected
    assert changed.yen("total") == 951000
    assert allocate_change(made.change(purpose, {item: 10000}), book, changed).yen("total") == 961000


def test_the_proviso_scales_a_levy_to_the_original_forecast(book):
    inputs = made.change(Purpose.LEVIES, {"damages_levy": 10000, "fuel": 100}, later_sold_kwh=Fraction(574000))
    assert allocate_change(inputs, book, book).yen("difference") == 10000 * 287000 // 574000 + 100


def test_a_change_in_items_takes_the_original_runs_weights(book):
    changed = allocate_change(made.change(Purpose.ITEMS, {"business_tax": 25000, "extra_return": 5000}), book, book)
    assert cells(changed, "art22") == cells(book, "art22")
    assert cells(changed, "art20") == cells(book, "art20")
    assert (changed.yen("difference"), changed.yen("total")) == (30000, 971000)


@pytest.mark.parametrize(
    ("purpose", "item"), [(Purpose.TAXES, "repairs"), (Purpose.LEVIES, "depreciation"), (Purpose.FORECASTS, "fuel")]
)
def test_a_change_is_refused_in_an_item_that_its_article_does_not_list(book, purpose, item):
    with pytest.raises(Flaw, match="does not allow a change"):
        allocate_change(made.change(purpose, {item: 1}), book, book)


def test_with_no_chargeable_generation_the_classes_bear_everything():
    book = allocate(made.inputs(generation=dict.fromkeys(v.GENERATION_VALUES[:3], Fraction(0))))
    assert (book.yen("total", "generation"), book.yen("total")) == (0, 941000)
