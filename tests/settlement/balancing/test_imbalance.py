from datetime import date
from decimal import Decimal

import numpy as np
import pytest
from django.core.exceptions import ValidationError

from contracts.core import clock
from contracts.register.models import ReadingDay
from contracts.terms.calendar import DAY
from settlement.balancing import baselines, hooks
from settlement.balancing.imbalance.statements import half_hours
from settlement.balancing.models import GroupTerms, PlantShare
from settlement.billing.models import Hold
from settlement.billing.queries import standing_charges
from settlement.rules.balancing.deadlines import start_of
from settlement.rules.usage import MICRO
from tests import balancing_factories as b
from tests import factories as make
from tests.balancing_factories import JULY, JUNE, NOON, TENTH, billed, held, once
from tests.billing_helpers import documents, settle

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("english", "prices")]

SHORT, SURPLUS = "imbalance_shortage", "imbalance_surplus"
HALF_HOURS = 30 * 48


@pytest.fixture
def prices():
    b.price()


@pytest.fixture
def retail():
    return b.group()


@pytest.fixture
def generator():
    return b.group("GA001", "generation")


def at_noon(kwh):
    values = np.zeros((30, 48), dtype=np.int64)
    values[9, NOON] = kwh * MICRO
    return values


@pytest.mark.parametrize("chunk", [0, 1])
def test_demand_is_grossed_up_by_each_voltages_loss_and_rounded_once(retail, settings, chunk):
    settings.TAKUSO_CHUNK_POINTS = chunk
    b.site(retail, 1, once("100.5"))
    b.site(retail, 2, once("0.4"), "power_energy")
    b.site(retail, 3, once("0.4"), "power_energy")
    b.site(retail, 4, once(1000), "extra_high_energy")
    b.plan(retail, once(1100))
    # 101/0.963 + 0.8/0.931 + 1000/0.987 = 104.88 + 0.86 + 1013.17 = 1118.91
    assert billed(retail) == {SHORT: 19 * 22}


def test_shortage_is_an_invoice_and_surplus_a_purchase_statement_each_truncated_once(generator):
    b.price(shortage="10.01", surplus="7.77")
    b.member_plant(generator, kwh=once(103, usual=99))
    b.plan(generator, 100)
    assert billed(generator) == {SHORT: int(1439 * Decimal("11.011")), SURPLUS: -int(3 * Decimal("8.547"))}
    assert sorted((d.is_purchase, d.obligation_date, d.due_date) for d in documents()) == [
        (False, date(2025, 8, 7), date(2025, 9, 8)),
        (True, date(2025, 8, 7), date(2025, 9, 8)),
    ]


def test_nothing_is_billed_until_the_fifth_business_day(retail):
    b.plan(retail, once(5))
    with clock.pretend(start_of(date(2025, 8, 6), 47)):
        assert billed(retail) == {}
    with clock.pretend(start_of(date(2025, 8, 7), 1)):
        assert billed(retail) == {SURPLUS: -55}


def test_only_the_contracts_days_and_each_points_own_count():
    late = b.group(start=TENTH, end_date=date(2025, 6, 21))
    b.site(late, kwh=963, start=TENTH, end=date(2025, 6, 12))
    b.plan(late, 0, first=TENTH, end=date(2025, 6, 21))
    assert billed(late) == {SHORT: 2 * 48 * 1000 * 22}
    assert standing_charges().values_list("first_date", "last_date").get(kind=SHORT) == (TENTH, date(2025, 6, 20))


def test_a_missing_plan_holds_that_group_alone_and_names_the_half_hours(retail, generator):
    b.plan(retail, once(None))
    b.plan(generator, once(1))
    assert held(retail) == "No plan from LA001: 2025/06/10 12:00-12:30 (1 half-hours)."
    assert billed(generator) == {SHORT: 22}


def test_missing_readings_name_the_first_points_and_count_the_rest(retail, settings):
    settings.TAKUSO_CHUNK_POINTS = 2
    for serial in range(1, 6):
        b.site(retail, serial, once(None))
    b.plan(retail, 0)
    cause = held(retail)
    assert f"{make.point_number(1)}: 2025/06/10 12:00-12:30" in cause
    assert "2 more points" in cause


def test_a_missing_price_holds_the_group_and_a_later_one_releases_it(retail):
    b.plan(retail, once(5))
    b.price(surplus=once(None, usual=10))
    assert "No published imbalance price: 2025/06/10 12:00-12:30" in held(retail)
    b.price()
    assert billed(retail) == {SURPLUS: -55}
    assert not Hold.objects.filter(subject=retail.code)


def test_a_reissued_price_corrects_only_the_groups_that_it_changes(retail, generator):
    b.plan(retail, once(5))
    b.plan(generator, once(5))
    settle("2025-08")
    b.price(shortage=30)
    settle("2025-08")
    assert [(d.contract, d.total) for d in documents() if d.corrects] == [(generator.contract, 5 * 11)]


def test_a_run_skips_the_groups_that_no_change_reaches(retail, generator):
    point = b.site(retail)
    for group in (retail, generator):
        b.plan(group, 0)
    settle("2025-08")
    make.readings(point, TENTH, TENTH + DAY, once(963))
    assert list(settle("2025-08").chunks.filter(source="imbalance").values_list("part", flat=True)) == [["LA001"]]
    assert billed(retail) == {SHORT: 1000 * 22}


def test_a_point_reloaded_under_another_contract_leaves_its_old_group_even_after_a_page_view(retail):
    b.site(retail, kwh=once(963))
    b.plan(retail, 0)
    assert billed(retail) == {SHORT: 1000 * 22}
    make.supply_point(1, start=JUNE)
    assert b.statement(retail).amounts == {}
    assert billed(retail) == {}


def test_a_flat_rate_point_spreads_its_deemed_energy_evenly(retail):
    make.supply_point(1, under=retail.contract, service="power_temporary_flat", value=36, start=JUNE)
    b.plan(retail, 0)
    # 36 kW x 200 h / 1,440 = 5 kWh a half-hour, and 5/0.931 rounds to 5.
    assert billed(retail) == {SHORT: 5 * HALF_HOURS * 22}
    ReadingDay.objects.get(base_date=JULY).delete()
    assert "No reading days" in held(retail)


def test_a_distributors_energy_is_pooled_and_needed_every_day(retail):
    GroupTerms.objects.create(group=retail, start_date=JUNE, distributor="H0013")
    b.site(retail, kwh=once(963))
    b.plan(retail, once(1030))
    assert "distributor H0013" in held(retail)
    b.report(retail, "配電事業者", "H0013", once(40))
    assert billed(retail) == {SHORT: 10 * 22}


def test_an_island_group_is_settled_at_fixed_prices(generator):
    GroupTerms.objects.create(group=generator, start_date=JUNE, scheme="island")
    b.member_plant(generator, kwh=once(100))
    b.plan(generator, once(100, slot=0))
    assert billed(generator) == {SHORT: 7153, SURPLUS: -2383}


@pytest.mark.parametrize(
    ("scheme", "expected"),
    [
        ("fit_own", {SHORT: 550, "imbalance_risk": 20, "forecast_error": 110}),
        ("fit_network", {SHORT: 880, "imbalance_risk": 20, "forecast_error": 110}),
        ("fit_wholesale", {SHORT: 880}),
        ("fit_self_planned", {SHORT: 2200, "imbalance_risk_paid": -20}),
    ],
)
def test_a_fit_group_has_its_schemes_price_and_fees(generator, scheme, expected):
    GroupTerms.objects.create(group=generator, start_date=JUNE, scheme=scheme)
    b.price(avoided=8, avoided_own=5, risk="0.02", forecast="0.11")
    b.member_plant(generator, kwh=once(1000))
    b.plan(generator, once(1100))
    assert billed(generator) == expected


def test_a_negative_risk_fee_is_zero(generator):
    GroupTerms.objects.create(group=generator, start_date=JUNE, scheme="fit_self_planned")
    b.price(risk="-0.5")
    b.member_plant(generator, kwh=100)
    b.plan(generator, 100)
    assert billed(generator) == {}


def test_joining_the_operators_planning_binds_for_a_year(generator):
    GroupTerms(group=generator, scheme="fit_own", start_date=JUNE, end_date=date(2026, 6, 1)).clean()
    with pytest.raises(ValidationError, match="bind for a year"):
        GroupTerms(group=generator, scheme="fit_own", start_date=JUNE, end_date=date(2026, 5, 31)).clean()


@pytest.mark.parametrize(
    ("share", "taken"), [({}, 70), ({"biomass_percent": 25}, 25), ({"is_separately_metered": True}, 33)]
)
def test_a_shared_plant_is_divided_by_plan_ratio_or_second_meter(generator, share, taken):
    other = b.group("GB001", "generation")
    point = b.member_plant(generator, kwh=once(100))
    PlantShare.objects.create(point=point, group=other, start_date=JUNE, contracted_kw=1, rank=1, **share)
    PlantShare.objects.create(point=point, group=generator, start_date=JUNE, contracted_kw=1, rank=2)
    b.report(other, "仕訳", point, once(33))
    b.plan(other, once(80), plant={point: once(70)})
    b.plan(generator, 0)
    assert billed(other) == {SHORT: (80 - taken) * 22}
    assert billed(generator) == {SURPLUS: -(100 - taken) * 11}


@pytest.mark.parametrize(
    ("method", "metered", "aggregator", "retailer"),
    [
        # Baseline 1,000 and a planned reduction of 200. The retailer plans 800.
        ("capped", 1059, {SHORT: 200 * 22}, {SHORT: 100 * 22}),  # 1,100 with losses
        ("capped", 867, {SHORT: 100 * 22}, {}),  # 900
        ("capped", 674, {}, {SURPLUS: -100 * 11}),  # 700
        ("uncapped", 1059, {SHORT: 300 * 22}, {}),
        ("uncapped", 867, {SHORT: 100 * 22}, {}),
        ("uncapped", 674, {SURPLUS: -100 * 11}, {}),
    ],
)
def test_demand_response_divides_the_gap_between_aggregator_and_retailer(retail, method, metered, aggregator, retailer):
    response = b.group("DA001", "demand_response")
    baselines.add_site(
        response, b.site(retail, kwh=once(metered, usual=963)), code="B1", method=method, start_date=JUNE
    )
    b.plan(retail, once(800, usual=1000))
    b.plan(response, reduction={"B1": once(200)}, baseline={"B1": 1000})
    assert (billed(response), billed(retail)) == (aggregator, retailer)


def test_an_aggregators_missing_plan_does_not_hold_the_retailer_and_a_later_one_corrects_it(retail):
    response = b.group("DA001", "demand_response")
    for serial in (1, 2):
        baselines.add_site(response, b.site(retail, serial, once(963)), code="B1", method="uncapped", start_date=JUNE)
    b.plan(retail, once(1900))
    assert "No plan from DA001" in held(response)
    assert billed(retail) == {SHORT: 100 * 22}
    b.plan(response, reduction={"B1": once(300)}, baseline={"B1": 2200})
    assert (billed(response), billed(retail)) == ({SHORT: 100 * 22}, {})


def test_instructed_energy_is_not_also_imbalance(retail, generator, monkeypatch):
    called = [b.site(retail, kwh=once(963)), b.member_plant(generator, kwh=once(130))]
    answer = [hooks.Instructed(point.pk, at_noon(30)) for point in called]
    monkeypatch.setattr(hooks.instructed_energy, "functions", [lambda first, end: answer])
    b.plan(retail, once(1031))
    b.plan(generator, once(101))
    assert (billed(retail), billed(generator)) == ({SURPLUS: -11}, {SHORT: 22})


def test_a_restated_point_counts_for_each_contract_that_takes_its_energy(retail, monkeypatch):
    second, point = b.group("LB001"), b.site(retail, kwh=None)
    answer = [
        hooks.Restated(point.pk, None, lambda: at_noon(963)),
        hooks.Restated(point.pk, second.contract_id, lambda: at_noon(1926)),
    ]
    monkeypatch.setattr(hooks.restated_energy, "functions", [lambda first, end: answer])
    for group in (retail, second):
        b.plan(group, 0)
    assert (billed(retail), billed(second)) == ({SHORT: 1000 * 22}, {SHORT: 2000 * 22})


def test_the_running_estimate_stops_at_yesterday_and_leaves_out_what_is_missing(generator):
    b.member_plant(generator, kwh=once(None, usual=9))
    b.plan(generator, 10)
    with clock.pretend(start_of(date(2025, 6, 12), 20)):
        estimate = b.statement(generator)
    assert estimate.amounts == {SHORT: (11 * 48 - 1) * 22}
    assert half_hours(estimate)[9 * 48 + NOON][1].actual_kwh is None
    assert b.statement(generator).amounts == {SHORT: (HALF_HOURS - 1) * 22}
