"""April 2025 is settled in June. Business tax is 1% both ways, unless a test says otherwise."""

from datetime import date

import pytest

from settlement.billing import proofs
from settlement.billing.models import Hold
from settlement.billing.queries import standing_charges
from settlement.reserve import operations, submissions
from settlement.reserve.models import CondenserCost, Exclusion, MarketAward, Offer, PriceSheet
from settlement.rules.reserve.charges import before_taxes
from tests import factories as make
from tests import reserve_factories as build
from tests.billing_helpers import amounts, documents, settle
from tests.reserve_factories import at, instruct, metered

pytestmark = pytest.mark.django_db
NOON = ("2025-04-10 12:00", "2025-04-10 12:30")


def generator(planned=20_000, special=None, serial=1, **terms):
    point = build.plant(serial)
    build.plan(point, "2025-04-01", "2025-05-01", planned)
    if isinstance(planned, list):
        make.readings(point, "2025-04-01", "2025-05-01", lambda day, slot: special.get((day.day, slot), planned[slot]))
    else:
        metered(point, planned, special)
    build.operator_tax()
    return build.resource(point, **{"code": f"G{serial}", "revenue_tax_percent": 1, **terms})


def net(kind):
    """Before taxes."""
    return sum(before_taxes(charge.lines) for charge in standing_charges().filter(kind=f"reserve_{kind}"))


def holds():
    return {hold.subject: str(hold.cause) for hold in Hold.objects.filter(source="reserve")}


def reserve_documents():
    return [each for each in documents() if each.series.startswith("reserve_")]


def test_the_guides_55000_kwh_and_a_start_go_on_one_purchase_statement():
    instruct(generator(0, {"04-10 12:00": 55_000}), *NOON, "start")
    settle("2025-06")
    assert amounts("reserve_up") == [-(770_000 + 7777 + 77_777)]
    (statement,) = reserve_documents()
    base = 770_000 + 7777 + 4_000_000 + 40_404  # Stopped for over 16 hours, and 4,000,000 / 99 of tax.
    assert (statement.total, statement.tax, statement.is_purchase) == (-(base + base // 10), -(base // 10), True)
    assert (statement.obligation_date, statement.due_date) == (date(2025, 6, 6), date(2025, 6, 30))
    assert not list(proofs.problems())


def test_up_and_down_are_separate_documents_and_uninstructed_half_hours_are_in_neither():
    resource = generator(special={"04-10 12:00": 30_000, "04-10 12:30": 10_100, "04-11 12:00": 50_000})
    instruct(resource, "2025-04-10 12:00", "2025-04-10 13:00")
    settle("2025-06")
    assert amounts("reserve_up") == [-(10_000 * 11 + 1111 + 11_111)]
    assert amounts("reserve_down") == [9900 * 10 + 1000 + 10_000]
    assert [each.is_purchase for each in reserve_documents()] == [False, True]


def test_all_of_a_providers_resources_are_added_up_before_the_yen_is_dropped():
    for serial in (1, 2):
        instruct(generator(special={"04-10 12:00": 20_001}, serial=serial, bands="0 10.50 10.50"), *NOON)
    settle("2025-06")
    assert net("up") == -21


@pytest.mark.parametrize(("primary_only", "price"), [(None, 9), (True, 9), (False, 12)])
def test_a_market_award_beyond_primary_reserve_moves_up_energy_to_v1(primary_only, price):
    resource = generator(special={"04-10 12:00": 20_100}, bands="0 12 9")
    instruct(resource, *NOON)
    if primary_only is not None:
        award = MarketAward(resource=resource, starts_at=at(NOON[0]), ends_at=at(NOON[1]), is_primary_only=primary_only)
        operations.record(award, by=None)
    settle("2025-06")
    assert net("up") == -100 * price


def test_each_half_hour_takes_its_own_registered_price_or_else_the_default():
    resource = generator(special={"04-10 12:00": 20_100, "04-10 12:30": 20_100}, bands="0 10 10")
    default = resource.pricesheets.get().prices
    prices = default._replace(bands=[default.bands[0]._replace(v2=default.bands[0].v2 + 5)])
    submissions.store(PriceSheet.of(prices, resource=resource, starts_at=at(NOON[0]), ends_at=at(NOON[1])))
    instruct(resource, "2025-04-10 12:00", "2025-04-10 13:00")
    settle("2025-06")
    assert net("up") == -(100 * 15 + 100 * 10)


def test_overpower_pays_v4_above_the_declared_output():
    terms = {"bands": "0 10 10", "overpower": True, "declared_kw": 44_000, "v4": 80}
    instruct(generator(special={"04-10 12:00": 23_000}, **terms), *NOON, "overpower")
    settle("2025-06")
    assert net("up") == -(2000 * 10 + 1000 * 80)


DAYTIME = [0] * 16 + [20_000] * 28 + [0] * 4


def test_running_through_the_night_gives_back_the_start_that_was_planned():
    night = {(10, slot): 20_000 for slot in range(44, 48)} | {(11, slot): 20_000 for slot in range(16)}
    instruct(generator(DAYTIME, night), "2025-04-10 22:00", "2025-04-11 08:00", "start")
    settle("2025-06")
    assert net("startup") == 3_500_000  # A stop of ten hours.
    assert amounts("reserve_startup") == [3_500_000 + 35_353 + 353_535]


def test_an_earlier_start_pays_the_difference_between_the_two_lengths_of_stop():
    early = {(11, slot): 20_000 for slot in range(10, 16)}
    instruct(generator(DAYTIME, early), "2025-04-11 05:00", "2025-04-11 08:00", "start")
    settle("2025-06")
    assert net("startup") == 3_500_000 - 3_000_000


def test_a_start_that_the_market_refunded_is_not_given_back_twice():
    night = {(10, slot): 20_000 for slot in range(44, 48)} | {(11, slot): 20_000 for slot in range(16)}
    resource = generator(DAYTIME, night)
    instruct(resource, "2025-04-10 22:00", "2025-04-11 08:00", "start")
    span = {"starts_at": at("2025-04-11 08:00"), "ends_at": at("2025-04-11 11:00")}
    operations.record(MarketAward(resource=resource, is_start_refunded=True, **span), by=None)
    settle("2025-06")
    assert amounts("reserve_startup") == []


def test_the_cost_of_running_as_a_condenser_is_paid_with_both_taxes():
    CondenserCost.objects.create(resource=generator(voltage=True), date=date(2025, 4, 3), amount=99_000, basis="協議")
    settle("2025-06")
    assert amounts("reserve_condenser") == [-(99_000 + 1000 + 10_000)]


def test_a_demand_list_is_grossed_up_by_the_tariffs_loss_rates_less_what_was_already_sold():
    high, extra_high = build.load_site(1), build.load_site(2, "extra_high_standard")
    resource = build.demand_list(high, extra_high)
    metered(high, 963)  # 1,000 at 3.7%
    metered(extra_high, 2961)  # 3,000 at 1.3%
    build.baseline(resource, high, "2025-04-10", 1400)
    build.baseline(resource, extra_high, "2025-04-10", 3200)
    build.baseline(resource, high, "2025-04-10", 100, measure="reduction")
    instruct(resource, *NOON)
    settle("2025-06")
    assert amounts("reserve_up") == [-(4600 - 4000 - 100) * 20 * 11 // 10]


def test_a_battery_told_to_charge_in_place_of_discharging_pays_for_both_moves():
    supply = build.load_site(2)
    point = build.plant(1, plant="storage", supply_point=supply)
    resource = build.resource(point, supply, resource_kind="storage", offers_down=True)
    build.plan(point, "2025-04-01", "2025-05-01", 300)
    metered(point, 0)
    metered(supply, 963)
    build.baseline(resource, supply, "2025-04-10", 0)
    build.operator_tax()
    instruct(resource, *NOON)
    settle("2025-06")
    assert net("down") == 300 * 20 + 1000 * 5


def test_a_generator_list_counts_only_while_its_plan_names_a_pattern():
    points = [build.plant(serial, volts=6600) for serial in (1, 2)]
    resource = build.resource(*points, resource_kind="generator_list")
    for point in points:
        build.plan(point, "2025-04-01", "2025-05-01", 100)
        metered(point, 130)
    submissions.store(Offer(resource=resource, starts_at=at(NOON[0]), ends_at=at(NOON[1]), pattern_number=1))
    instruct(resource, "2025-04-10 12:00", "2025-04-10 14:00")
    settle("2025-06")
    assert net("up") == -(30 + 30) * 20


def test_the_baselines_pattern_wins_over_the_plans_and_is_void_against_an_awards():
    one, two = build.load_site(1), build.load_site(2)
    resource = build.demand_list(sites=f"{one.number} 1000 1\n{two.number} 1000 2")
    metered(one, 0)
    build.baseline(resource, one, "2025-04-10", 500)
    span = {"resource": resource, "starts_at": at(NOON[0]), "ends_at": at(NOON[1]), "pattern_number": 2}
    submissions.store(Offer(up_kw=1000, **span))
    instruct(resource, *NOON)
    settle("2025-06")
    assert net("up") == -500 * 20
    operations.record(MarketAward(**span), by=None)
    settle("2025-06")
    assert amounts("reserve_up") == []


def test_an_exclusion_after_issue_is_corrected_on_a_new_document():
    resource = generator(special={"04-10 12:00": 30_000})
    instruct(resource, *NOON)
    settle("2025-06", "2025-06")
    (original,) = reserve_documents()
    operations.record(Exclusion(resource=resource, starts_at=at(NOON[0]), ground="contrary", note="逆応動"), by=None)
    with build.on("2025-07-22"):
        settle("2025-06")
    correction = original.corrections.get()
    assert (correction.total, correction.due_date) == (-original.total, date(2025, 8, 29))


def test_a_missing_reading_holds_back_that_resource_alone_until_it_comes(english):
    instruct(generator(special={"04-10 12:00": 20_100}), *NOON)
    gapped = generator(special={"04-10 12:00": None}, serial=2)
    instruct(gapped, *NOON)
    settle("2025-06")
    assert holds() == {"G2": f"2025/04/10 12:00: {make.point_number(2)} has no reading."}
    assert net("up") == -100 * 11
    metered(gapped.patterns.get().sites.get().point, 20_200, first="2025-04-10", end="2025-04-11")
    settle("2025-06")
    assert (holds(), net("up")) == ({}, -300 * 11)


def test_a_resource_that_is_held_after_it_was_paid_does_not_have_its_money_taken_back():
    resource = generator(special={"04-10 12:00": 20_100, "04-12 12:00": None})
    instruct(resource, *NOON)
    settle("2025-06")
    instruct(resource, "2025-04-12 12:00", "2025-04-12 12:30")
    settle("2025-06")
    assert (len(reserve_documents()), net("up")) == (1, -1100)
    assert set(holds()) == {"G1", resource.contract.number}


def test_nothing_is_due_before_the_day_of_notice():
    instruct(generator(special={"04-10 12:00": 20_100}), *NOON)
    with build.on("2025-06-05"):
        settle("2025-06")
    assert not reserve_documents()
    with build.on("2025-06-06"):
        settle("2025-06")
    assert net("up") == -1100


def test_a_stop_instructed_at_the_end_of_one_month_is_paid_as_a_start_in_the_next():
    point = build.plant()
    build.plan(point, "2025-04-01", "2025-06-01", 20_000)
    metered(point, 20_000, {"04-30 23:00": 0, "04-30 23:30": 0}, end="2025-06-01")
    instruct(build.resource(point), "2025-04-30 23:00", "2025-05-01 00:00", "stop")
    settle("2025-07")
    assert net("startup") == -3_000_000


def test_a_start_after_a_stop_of_unknown_length_is_held_back():
    instruct(generator(0, {"04-01 2:00": 5000}), "2025-04-01 02:00", "2025-04-01 02:30", "start")
    settle("2025-06")
    assert Hold.objects.get(source="reserve").cause.values["cause"].code == "reserve.unknown_stop"
