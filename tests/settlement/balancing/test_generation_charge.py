from datetime import date
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from contracts.core import clock
from settlement.balancing import reliefs
from settlement.balancing.models import PlantDetail, PlantRelief, PlantShare
from settlement.billing.models import Hold
from settlement.billing.queries import standing_charges
from settlement.ledger.models import Suspension
from settlement.rules.balancing.deadlines import start_of
from tests import balancing_factories as b
from tests import factories as make
from tests.balancing_factories import JULY, JUNE, once
from tests.billing_helpers import amounts, documents, settle

pytestmark = pytest.mark.django_db

BASIC, ENERGY = Decimal("87.01"), Decimal("0.28")
HALF_HOURS = 30 * 48


def charged(kwh=100, detail=None, **terms):
    point = b.plant(**terms)
    make.readings(point, JUNE, JULY, kwh)
    if detail:
        PlantDetail.objects.create(point=point, start_date=JUNE, **detail)
    settle("2025-07")
    return amounts("generation") + amounts("generation_excess")


def agreed_site(kw, **terms):
    return make.supply_point(1, service="high_standard", method="agreed", value=kw, **terms)


def test_a_plant_pays_for_its_maximum_export_and_for_each_rounded_half_hour():
    assert charged(kwh="100.5") == [int(1000 * BASIC + 101 * HALF_HOURS * ENERGY)]


def test_low_voltage_energy_is_rounded_only_once():
    assert charged(kwh="0.4", volts=200, maximum=20) == [int(20 * BASIC + 576 * ENERGY)]


@pytest.mark.parametrize(
    ("terms", "rate"),
    [
        ({"discount_a": "A-2", "discount_b": "B-1"}, BASIC - Decimal("11.44") - Decimal("48.99")),
        ({"discount_a": "A-2", "volts": 140_000}, BASIC - Decimal("11.44")),
        ({"discount_a": "A-2", "volts": 275_000}, BASIC - Decimal("5.72")),
        ({"plant": "island"}, Decimal("79.85")),
    ],
)
def test_the_rate_follows_the_discounts_the_voltage_and_the_island(terms, rate):
    assert charged(**terms) == [int(1000 * rate + 100 * HALF_HOURS * ENERGY)]


def test_a_month_without_generation_halves_the_basic_charge_and_its_discount():
    assert charged(kwh=0, discount_a="A-1") == [int(1000 * (BASIC - Decimal("30.86")) / 2)]


def test_output_that_rounds_to_nothing_is_still_generation():
    assert charged(kwh="0.4") == [int(1000 * BASIC)]


def test_storage_pays_no_energy_rate():
    assert charged(plant="storage") == [int(1000 * BASIC)]


def test_a_transitional_plant_pays_nothing_and_needs_no_readings():
    b.plant(plant="transitional")
    settle("2025-07")
    assert not standing_charges() and not Hold.objects.exists()


def test_the_sites_contract_power_is_netted_even_while_its_own_charge_is_held():
    assert charged(supply_point=agreed_site(600)) == [int(400 * BASIC + 100 * HALF_HOURS * ENERGY)]


def test_a_change_of_the_sites_power_cuts_the_month():
    agreed_site(600)
    site = agreed_site(900, start="2025-06-21")
    assert charged(supply_point=site) == [int((400 * 20 + 100 * 10) * BASIC / 30 + 100 * HALF_HOURS * ENERGY)]


def test_fifteen_amperes_net_one_and_a_half_kw_before_rounding():
    site = make.supply_point(1, value=15)
    assert charged(kwh=1, volts=200, maximum=20, supply_point=site) == [int(19 * BASIC + HALF_HOURS * ENERGY)]


def test_an_unknown_site_power_holds_the_plant_and_names_the_site(english):
    site = make.supply_point(1, service="high_standard", method="measured", value=None)
    assert charged(supply_point=site) == []
    assert site.number in str(Hold.objects.get(subject=make.point_number(50)).cause)


def test_a_correction_at_the_site_corrects_the_plant():
    charged(supply_point=agreed_site(600))
    agreed_site(700)
    settle("2025-07")
    assert documents()[-1].total == int(300 * BASIC + 40320) - int(400 * BASIC + 40320)


def test_a_plant_that_ends_takes_its_sites_later_obligation_date():
    point = b.plant(end="2025-06-11", supply_point=agreed_site(600))
    make.readings(point, JUNE, JULY, 0)
    settle("2025-06")
    assert amounts("generation") == []
    settle("2025-07")
    charge = standing_charges().get(kind="generation")
    assert (charge.amount, charge.invoice.obligation_date) == (int(400 * BASIC / 2 * 10 / 30), JULY)


def test_daily_runs_bill_the_plant_on_the_day_that_its_site_ends():
    site = agreed_site(600, end="2025-06-15")
    make.readings(b.plant(end="2025-06-11", supply_point=site), JUNE, JULY, 0)
    for day, count in ((14, 0), (15, 1)):
        with clock.pretend(start_of(date(2025, 6, day), 1)):
            settle("2025-06")
        assert len(amounts("generation")) == count


def test_excess_is_on_the_rate_before_discounts_and_shares_the_invoice():
    assert charged(kwh=once(530), discount_a="A-1")[1] == int(60 * BASIC * Decimal("1.5"))
    assert len(documents()) == 1


def test_excess_starts_from_the_sites_power_where_that_is_larger():
    assert charged(kwh=once(650), supply_point=agreed_site(1200)) == [int(650 * ENERGY), int(150 * BASIC)]


def test_excess_that_is_the_operators_fault_is_not_charged():
    assert len(charged(kwh=once(530), detail={"is_excess_excused": True})) == 1


@pytest.mark.parametrize("terms", [{"maximum": 9}, {"maximum": 30, "rated_kw": Decimal("9.9")}])
@pytest.mark.parametrize(("peak", "expected"), [("4.99", []), (5, [int(10 * BASIC + 5 * ENERGY)])])
def test_a_small_plant_pays_as_10_kw_once_its_unrounded_peak_reaches_10(terms, peak, expected):
    assert charged(kwh=once(peak), **terms) == expected


def test_a_mixed_site_pays_on_its_share_with_the_minimum_discount():
    detail = {"power_percent": 40, "energy_percent": 25, "has_minimum_discount": True, "site_kw": 100}
    expected = 360 * (BASIC - Decimal("11.44") - Decimal("17.80")) + 25 * HALF_HOURS * ENERGY
    assert charged(plant="transitional", detail=detail) == [int(expected)]


def test_a_shared_plant_has_a_charge_for_each_group():
    first, second = b.group("GA001", "generation"), b.group("GB001", "generation")
    point = b.member_plant(first, kwh=100)
    PlantShare.objects.create(point=point, group=first, start_date=JUNE, contracted_kw=600, rank=1)
    PlantShare.objects.create(point=point, group=second, start_date=JUNE, contracted_kw=200, rank=2)
    settle("2025-07")
    assert Hold.objects.count() == 2
    b.plan(first, 70, plant={point: 70})
    settle("2025-07")
    assert dict(standing_charges().values_list("contract__number", "amount")) == {
        "C-GA001": int(750 * BASIC + 70 * HALF_HOURS * ENERGY),
        "C-GB001": int(250 * BASIC + 30 * HALF_HOURS * ENERGY),
    }


def test_suspended_days_pay_half_and_need_no_readings_for_either_charge():
    group = b.group("GA001", "generation")
    point = b.plant(under=group.contract)
    make.readings(point, JUNE, date(2025, 6, 21), 10)
    Suspension.objects.create(point=point, contract=group.contract, warned_date=JUNE, suspended_date=date(2025, 6, 21))
    b.price()
    b.plan(group, 10)
    settle("2025-07")
    assert amounts("generation") == [int(1000 * BASIC * (20 + 5) / 30 + 10 * 20 * 48 * ENERGY)]
    assert b.billed(group) == {"imbalance_shortage": 10 * 10 * 48 * 22}


def relief(point, **fields):
    dates = dict.fromkeys(["disaster_date", "designated_date", "requested_date"], b.TENTH)
    return PlantRelief(point=point, **dates | fields)


@pytest.mark.parametrize(
    ("fields", "share"),
    [
        ({"idle_until_date": date(2025, 6, 20)}, 1 - Decimal("0.04") * 10),
        ({"disaster_date": JUNE}, 0),
        ({"idle_until_date": b.TENTH, "unusable_kw": 300}, 1 - Decimal("0.3") * 21 / 30),
    ],
)
def test_a_disaster_reduces_the_net_basic_charge_and_defers_it_a_month(fields, share):
    relief(b.plant(), **fields).save()
    assert charged(kwh=once(100, slot=0), discount_a="A-3") == [int(1000 * (BASIC - Decimal("5.72")) * share + 28)]
    assert documents()[0].due_date == date(2025, 9, 1)  # 31 July, then 31 August, which is a Sunday.


def test_relief_defers_the_plants_invoice_that_is_already_out():
    charged()
    reliefs.grant(relief(b.plant(), disaster_date=date(2025, 7, 5)), by=None)
    assert documents()[0].current_due_date == date(2025, 9, 1)


def test_relief_must_be_requested_by_the_end_of_the_sixth_month(english):
    relief(b.plant(), requested_date=date(2025, 12, 31)).clean()
    with pytest.raises(ValidationError, match="2025/12/31"):
        relief(b.plant(), requested_date=date(2026, 1, 1)).clean()
