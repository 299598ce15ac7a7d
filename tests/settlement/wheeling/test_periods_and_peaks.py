from datetime import date
from decimal import Decimal as D

import pytest
import time_machine

from contracts.register.models import Operator, ReadingDay
from settlement.billing.queries import standing_charges
from tests import factories as f
from tests.billing_helpers import amounts, causes, documents, settle

pytestmark = pytest.mark.django_db

BASIC = D("456.72")  # 30 A
MEASURED = {"service": "power_standard", "method": "measured", "value": None}


def dates():
    return list(
        standing_charges().order_by("first_date").values_list("first_date", "last_date", "invoice__obligation_date")
    )


def powers():
    """The contract power on each basic line."""
    charges = standing_charges().order_by("first_date")
    return [line.quantity for charge in charges for line in charge.lines if line.label.code == "basic"]


def test_a_start_and_an_end_are_prorated_and_the_end_brings_the_obligation_forward():
    f.readings(f.supply_point(start="2025-04-21", end="2025-05-11"), "2025-04-21", "2025-05-11", 0.25)
    settle("2025-05", "2025-06")
    assert amounts() == [int(BASIC * 10 / 30 + 120 * D("6.97")), int(BASIC * 10 / 31 + 120 * D("6.97"))]
    assert [row[2] for row in dates()] == [date(2025, 5, 1), date(2025, 5, 11)]


@pytest.mark.parametrize(("end", "obligation"), [("2025-05-01", 1), ("2025-05-02", 7)])
def test_leaving_on_the_closing_metering_day_sets_the_obligation_and_leaving_after_it_does_not(end, obligation):
    ReadingDay.objects.filter(district=f.district(), base_date="2025-05-01").update(reading_date="2025-05-07")
    f.readings(f.supply_point(end=end), "2025-04-01", end, 0.25)
    settle("2025-05")
    assert dates()[0] == (date(2025, 4, 1), date(2025, 4, 30), date(2025, 5, obligation))


@pytest.mark.parametrize(
    ("closing", "share"), [("2025-05-06", 1), ("2025-05-07", D(36) / 30), ("2025-04-25", D(24) / 30)]
)
def test_a_period_more_than_five_days_off_its_month_is_prorated_by_the_month(closing, share):
    days = ReadingDay.objects.filter(district=f.district(), base_date="2025-05-01")
    days.update(metering_date=closing, reading_date="2025-05-07")
    f.readings(f.supply_point(), "2025-04-01", closing, 0)
    settle("2025-05")
    assert amounts() == [int(BASIC / 2 * share)]


def test_a_change_of_terms_is_one_charge_with_energy_rounded_once():
    f.readings(f.supply_point(), "2025-04-01", "2025-05-01", 0.01)  # 4.8 + 9.6 = 14.4 kWh
    f.supply_point(value=60, start="2025-04-11")
    settle("2025-05")
    assert amounts() == [int(BASIC * 10 / 30 + 2 * BASIC * 20 / 30 + 14 * D("6.97"))]


def test_a_point_that_comes_back_within_a_period_has_two_charges():
    f.readings(f.supply_point(end="2025-04-11"), "2025-04-01", "2025-05-01", 0.25)
    f.supply_point(start="2025-04-21")
    settle("2025-04", "2025-05", "2025-04")
    assert amounts() == [int(BASIC / 3 + 120 * D("6.97"))] * 2


def test_the_peak_survives_a_switch_and_the_old_retailer_does_not_pay_for_a_later_one():
    point = f.supply_point(**MEASURED)
    f.supply_point(**MEASURED, under=f.contract("C-2"), start="2025-05-16")
    f.readings(point, "2025-04-01", "2025-07-01", lambda day, _: {(4, 9): 15, (5, 20): 20}.get((day.month, day.day), 1))
    settle("2025-05", "2025-06", "2025-07")
    assert powers() == [30, 30, 40, 40]


def test_a_peak_counts_for_twelve_periods_whether_or_not_they_were_settled():
    point = f.supply_point(**MEASURED)
    f.readings(point, "2025-04-01", "2026-05-01", lambda day, _: 15 if day == date(2025, 4, 9) else 1)
    settle("2026-04", "2026-05")
    assert powers() == [30, 2]


def test_the_history_restarts_after_a_break_in_supply():
    point = f.supply_point(**MEASURED, end="2025-05-10")
    f.supply_point(**MEASURED, start="2025-05-11")
    f.readings(point, "2025-04-01", "2025-06-01", lambda day, _: 15 if day == date(2025, 5, 9) else 1)
    settle("2025-06")
    assert powers() == [2]


def test_missing_history_holds_the_charge_until_a_maximum_demand_is_recorded():
    point = f.supply_point(**MEASURED, start="2025-03-01")
    f.readings(point, "2025-04-01", "2025-05-01", 1)
    settle("2025-05")
    assert (powers(), causes()) == ([], ["hold.history"])
    f.monthly_value(point, "2025-03-01", peak="7.5")
    settle("2025-05")
    assert (powers(), causes()) == ([8], [])


@pytest.mark.parametrize(("kwh", "kw"), [(0.25, D("0.5")), (0.26, 1), (0.74, 1), (0.75, 2)])
def test_the_least_measured_power_at_low_voltage_is_half_a_kilowatt(kwh, kw):
    f.readings(f.supply_point(**MEASURED), "2025-04-01", "2025-05-01", kwh)
    settle("2025-05")
    assert powers() == [kw]


def test_an_agreed_reduction_forgets_earlier_peaks_until_a_new_one_passes_it():
    point = f.supply_point(**MEASURED)
    f.supply_point(**MEASURED, start="2025-05-16", reduced_date=date(2025, 5, 16), reduced_kw=D(10))
    f.readings(point, "2025-04-01", "2025-08-01", lambda day, _: {(5, 9): 15, (7, 9): 6}.get((day.month, day.day), 1))
    settle("2025-06", "2025-07", "2025-08")
    assert powers() == [30, 10, 10, 12]


def test_a_period_before_the_first_edition_is_held_back():
    f.readings(f.supply_point(start="2025-03-01"), "2025-03-01", "2025-04-01", 1)
    settle("2025-04")
    assert (amounts(), causes()) == ([], ["hold.edition"])


def test_a_month_that_the_reading_days_skip_is_held_back():
    f.readings(f.supply_point(), "2025-04-01", "2025-06-01", 1)
    ReadingDay.objects.filter(base_date="2025-05-01").delete()
    settle("2025-05", "2025-06")
    assert (amounts(), causes()) == ([], ["hold.reading_days"] * 2)


def test_a_period_that_has_not_closed_in_japan_is_neither_billed_nor_held():
    f.readings(f.supply_point(district=f.district(10), start="2025-04-10"), "2025-04-10", "2025-05-10", 1)
    f.supply_point(2, district=f.district(20), start="2025-04-20")
    with time_machine.travel("2025-05-09 23:30 +0900"):
        settle("2025-05")
    assert (amounts(), causes()) == ([], [])
    with time_machine.travel("2025-05-10 00:30 +0900"):
        settle("2025-05")
    assert ([each.issue_date for each in documents()], causes()) == ([date(2025, 5, 10)], [])


def test_a_run_warns_past_the_last_day_that_the_prices_are_known_to_hold():
    f.readings(f.supply_point(start="2026-09-01"), "2026-09-01", "2026-11-01", 1)
    assert not settle("2026-10").warnings.exists()
    assert [warning.message.code for warning in settle("2026-11").warnings.all()] == ["tariff.unconfirmed"]
    Operator.objects.create(pk=1, prices_confirmed_date=date(2026, 10, 31))
    assert not settle("2026-11").warnings.exists()
