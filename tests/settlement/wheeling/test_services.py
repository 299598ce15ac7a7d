"""Every service, over April 2025: 30 days, of which 24 have daytime (not 4 Sundays, the 29th or the 30th)."""

from datetime import date
from decimal import Decimal as D
from fractions import Fraction

import pytest

from contracts.register.models import PriceRevision, SupplyTerms
from settlement.billing.queries import standing_charges
from settlement.rules.wheeling.power import average_power_factor
from settlement.wheeling.estimates import monthly_estimate
from tests import factories as f
from tests.billing_helpers import amounts, causes, settle

pytestmark = pytest.mark.django_db

# At 1 kWh a half-hour: 1,440 kWh, 24 x 28 = 672 of them in the daytime, and a peak of 2 kW.
# Above low voltage the power factor is 100%, so the basic charge is taken at 85%.
METERED = [
    ("lighting_standard", "measured", None, 2 * D("230.67") + 1440 * D("6.97")),
    ("lighting_standard", "ampere", 5, D("76.12") + 1440 * D("6.97")),
    ("lighting_standard", "ampere", 15, D("228.36") + 1440 * D("6.97")),
    ("lighting_standard", "breaker", 12, 12 * D("152.24") + 1440 * D("6.97")),
    ("lighting_timed", "measured", None, 2 * D("230.67") + 672 * D("7.36") + 768 * D("6.64")),
    ("lighting_timed", "ampere", 60, 6 * D("152.24") + 672 * D("7.36") + 768 * D("6.64")),
    ("lighting_energy", "measured", None, 1440 * D("10.76")),
    ("power_standard", "measured", None, 2 * D("731.97") + 1440 * D("4.54")),
    ("power_standard", "breaker", 0.5, D("461.14") / 2 + 1440 * D("4.54")),
    ("power_timed", "measured", None, 2 * D("731.97") + 672 * D("4.79") + 768 * D("4.35")),
    ("power_timed", "breaker", 17.32, 17 * D("461.14") + 672 * D("4.79") + 768 * D("4.35")),
    ("power_energy", "measured", None, 1440 * D("16.54")),
    ("high_standard", "measured", None, 2 * D("653.87") * D("0.85") + 1440 * D("1.84")),
    ("high_timed", "agreed", 600, 600 * D("653.87") * D("0.85") + 672 * D("1.93") + 768 * D("1.75")),
    ("high_energy", "agreed", 600, 1440 * D("12.55")),
    ("extra_high_standard", "agreed", 3000, 3000 * D("423.39") * D("0.85") + 1440 * D("0.91")),
    ("extra_high_timed", "agreed", 3000, 3000 * D("423.39") * D("0.85") + 672 * D("0.94") + 768 * D("0.89")),
    ("extra_high_energy", "agreed", 3000, 1440 * D("7.85")),
    ("lighting_temporary", "ampere", 50, 5 * D("152.24") * D("1.1") + 1440 * D("7.67")),
    ("power_temporary", "breaker", 29, 29 * D("461.14") * D("1.2") + 1440 * D("5.46")),
    ("high_temporary", "agreed", 600, 600 * D("653.87") * D("1.2") * D("0.85") + 1440 * D("2.20")),
    ("extra_high_temporary", "agreed", 3000, 3000 * D("423.39") * D("1.2") * D("0.85") + 1440 * D("1.10")),
]
FLAT = [
    ("lighting_flat", "電灯10W 電灯11W 電灯40W 電灯40W", D("35.54") + D("71.09") + 2 * D("142.19")),
    ("lighting_flat", "電灯60W 電灯100W 電灯201W", D("213.28") + D("355.47") + 3 * D("355.47")),
    ("lighting_flat", "機器50VA 機器51VA 機器101VA", D("106.17") + D("212.34") + 2 * D("212.34")),
    ("lighting_temporary_flat", "電灯50W", 30 * D("3.15")),
    ("lighting_temporary_flat", "電灯100W", 30 * D("6.30")),
    ("lighting_temporary_flat", "電灯100W 機器101VA", 30 * 3 * D("6.30")),
    ("lighting_temporary_flat", "機器500VA", 30 * 5 * D("6.30")),
    ("lighting_temporary_flat", "機器501VA", 30 * D("63.02")),
    ("lighting_temporary_flat", "機器2001VA", 30 * 3 * D("63.02")),
]


def april(kwh=1, *, serial=1, reactive=0, **terms):
    point = f.supply_point(serial, **terms)
    f.readings(point, "2025-04-01", "2025-05-01", kwh)
    if reactive is not None:
        f.monthly_value(point, "2025-04-01", active=40000, reactive=reactive)
    return point


def high(kwh=100, **terms):
    return april(kwh, **{"service": "high_standard", "method": "agreed", "value": 600, **terms})


def billed():
    return list(standing_charges().order_by("subject").values_list("kind", "amount"))


def kind_of(service):
    return "temporary" if "temporary" in service else "wheeling"


def test_each_metered_service_is_priced_by_its_article():
    for serial, (service, method, value, _) in enumerate(METERED):
        april(serial=serial, service=service, method=method, value=value)
    settle("2025-05")
    assert billed() == [(kind_of(service), int(amount)) for service, _, _, amount in METERED]


def test_each_flat_rate_is_priced_by_its_bands_and_needs_no_readings():
    for serial, (service, equipment, _) in enumerate(FLAT):
        f.supply_point(serial, service=service, method="", value=None, equipment=equipment)
    f.supply_point(99, service="power_temporary_flat", method="breaker", value=0.5)
    settle("2025-05")
    expected = [(kind_of(service), int(amount)) for service, _, amount in FLAT]
    assert billed() == [*expected, ("temporary", int(30 * D("96.39") / 2))]


@pytest.mark.parametrize(
    ("active", "reactive", "percent"),
    [(40000, 15000, 94), (3, 4, 60), (1, 0, 100), (0, 5, 85), (1000, 100, 100), (1000, 101, 99)],  # 99.504 and 99.494
)
def test_the_power_factor_is_rounded_half_up(active, reactive, percent):
    assert average_power_factor(active, reactive) == percent


def test_a_low_power_factor_raises_the_basic_charge():
    high(reactive=30000)  # 80%
    settle("2025-05")
    assert amounts() == [int(600 * D("653.87") * D("1.05") + 144000 * D("1.84"))]


def test_a_missing_power_factor_holds_the_point_back():
    high(reactive=None, standby_a_kw=D(600))
    settle("2025-05")
    assert (billed(), causes()) == ([], ["hold.power_factor"])


def test_no_use_halves_the_basic_charge_and_the_discount_but_not_standby():
    high(0, peak_shift_kw=D(100), standby_a_kw=D(600), standby_b_kw=D(50))
    settle("2025-05")
    assert amounts() == [int((600 * D("653.87") - 100 * D("555.80")) / 2)]
    assert amounts("standby") == [int(600 * D("87.62") + 50 * D("109.20"))]


def test_use_that_rounds_to_nothing_is_still_use():
    high(0.49)
    settle("2025-05")
    assert amounts() == [int(600 * D("653.87") * D("0.85"))]


def test_high_voltage_rounds_each_half_hour_and_low_voltage_only_the_sum():
    high(0.5)
    april(0.5, serial=2)
    settle("2025-05")
    assert amounts() == [int(600 * D("653.87") * D("0.85") + 1440 * D("1.84")), int(D("456.72") + 720 * D("6.97"))]


def test_night_is_what_the_rounded_daytime_leaves_of_the_rounded_total():
    april(lambda day, slot: 0.5 if day.day == 5 and slot in (15, 16) else 0, service="lighting_timed")  # A Saturday
    settle("2025-05")
    assert amounts() == [int(D("456.72") + 1 * D("7.36") + 0 * D("6.64"))]


def test_the_peak_shift_discount_takes_no_power_factor():
    april(1000, service="extra_high_standard", method="agreed", value=3000, peak_shift_kw=D(200))
    settle("2025-05")
    assert amounts() == [int(3000 * D("423.39") * D("0.85") - 200 * D("359.89") + 1440000 * D("0.91"))]


def test_excess_takes_the_worst_stretch_against_its_own_power_and_is_not_prorated():
    high(lambda day, slot: {5: 320, 25: 365}.get(day.day, 100))
    f.supply_point(1, service="high_standard", method="agreed", value=700, start="2025-04-21")
    settle("2025-05")
    assert amounts("excess") == [int((640 - 600) * D("653.87") * D("0.85") * D("1.5"))]  # Not 730 - 700


def test_one_kilowatt_over_is_excess_and_the_contract_power_itself_is_not():
    high(301, value=601)
    high(301, value=602, serial=2)
    settle("2025-05")
    assert amounts("excess") == [int(1 * D("653.87") * D("0.85") * D("1.5"))]


def test_a_measured_peak_above_low_voltage_is_twice_the_rounded_half_hour():
    high(100.4, method="measured", value=None)  # 200 kW, not 201
    settle("2025-05")
    assert amounts() == [int(200 * D("653.87") * D("0.85") + 144000 * D("1.84"))]


def test_a_recorded_maximum_demand_replaces_the_readings_for_excess():
    f.monthly_value(high(400), "2025-04-01", peak=610, active=1, reactive=0)
    settle("2025-05")
    assert amounts("excess") == [int(10 * D("653.87") * D("0.85") * D("1.5"))]


def test_a_revision_inside_a_period_prices_each_stretch_and_carries_the_temporary_rate_with_it():
    high(service="high_temporary")
    april(0.01, serial=2)
    for service, item, price in [("high_standard", "basic", "700.01"), ("lighting_standard", "energy", "8")]:
        PriceRevision.objects.create(effective_date=date(2025, 4, 11), service=service, item=item, unit_price=D(price))
    settle("2025-05")
    basic = 600 * (D("653.87") * 10 + D("700.01") * 20) / 30 * D("1.2") * D("0.85")
    assert amounts("temporary") == [int(basic + 144000 * D("2.20"))]
    assert amounts() == [int(D("456.72") + 5 * D("6.97") + 10 * 8)]  # 4.8 and 9.6 kWh, each rounded


def test_the_stored_working_gives_the_article_the_factors_and_the_exact_amount(english):
    high(reactive=15000, start="2025-04-21")
    settle("2025-05")
    basic, energy = standing_charges().get().lines
    assert (basic.article, basic.quantity, basic.unit_price) == ("約款19(3)ロ(イ)c(a)", 600, D("653.87"))
    assert [factor.value for factor in basic.factors] == [D("0.91"), Fraction(10, 30)]
    assert str(basic.factors[0].label) == "Power factor of 94% (約款19(3)ニ)"
    assert (basic.amount, energy.amount) == (Fraction("119004.34"), 48000 * Fraction("1.84"))


def test_an_estimate_prices_a_month_on_unsaved_terms():
    terms = SupplyTerms(service="high_standard", method="measured", start_date=date(2025, 6, 1))
    (due,) = monthly_estimate(terms, kwh=10000, peak_kw=100)
    assert due.amount == int(100 * D("653.87") + 10000 * D("1.84"))
