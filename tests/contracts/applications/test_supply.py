from datetime import date, timedelta

import pytest

from contracts.applications.kinds.supply_forms import METHODS_OFFERED
from contracts.core import clock
from contracts.register.models import SupplyTerms
from contracts.terms.services import SERVICES, Method
from tests import factories as make
from tests.applications_factories import approved, new_point, on, point_data, problems, submitted

HIGH = {"service": "high_standard", "method": "agreed", "contract_value": 800}
POINT = {"contract": "C-1", "point_number": make.point_number(1)}


@pytest.fixture(autouse=True)
def _contract(db):
    make.contract()


def history():
    rows = SupplyTerms.objects.order_by("start_date")
    return [(str(row.start_date), row.service, row.method, row.contract_value) for row in rows]


@pytest.mark.parametrize(
    ("terms", "field", "article"),
    [
        ({"contract_value": 35}, "contract_value", "約款19(2)イ(ロ)"),
        ({"method": "breaker", "contract_value": 5}, "contract_value", "6 kVA"),
        ({"method": "breaker", "contract_value": 50}, "contract_value", "約款19(3)イ(ロ)"),
        ({"method": "agreed", "contract_value": 10}, "method", "約款19(2)イ"),
        ({"service": "power_standard"}, "method", "約款19(2)イ(ロ)"),
        ({"service": "lighting_flat", "equipment": "電灯400W 機器1VA"}, "equipment", "400 VA"),
        ({"service": "high_energy", "expected_kw": 100}, "service", "self-wheeling only"),
        ({**HIGH, "contract_value": 499}, "method", "Under 500 kW"),
        ({**HIGH, "method": "measured", "expected_kw": 500}, "method", "約款19(2)ロ"),
        ({**HIGH, "contract_value": 2000}, "contract_value", "約款19(3)ロ(イ)"),
        ({**HIGH, "contract_value": "800.5"}, "contract_value", "約款6"),
        ({**HIGH, "standby_a_kw": 49}, "standby_a_kw", "約款21(2)"),
        ({**HIGH, "service": "high_temporary", "end_date": "2027-07-01"}, "end_date", "約款20(1)"),
        ({"service": "lighting_temporary", "end_date": "2026-08-01"}, "contract_value", "40, 50, 60"),
        ({"service": "power_temporary_flat", "contract_value": 6, "end_date": "2026-08-01"}, "contract_value", "5 kW"),
        ({"holder": "40013"}, "holder", "約款4"),
        ({"contract": "C-9"}, "contract", "no contract"),
        ({"contract_value": "1e999999"}, "contract_value", "digits"),
    ],
)
def test_a_new_point_is_refused_by_article(terms, field, article):
    assert article in problems("supply_point", **point_data(start="2026-07-01", **terms))[field]


def test_special_circumstances_lift_the_usual_range_and_the_reviewer_must_confirm_them():
    application = approved(new_point(**{**HIGH, "contract_value": 2100}, special_circumstances="既設の高圧設備を使う"))
    assert "special_case" in application.checked


def test_a_point_cannot_be_applied_for_twice_at_once():
    first = new_point(start="2026-07-01")
    assert first.number in problems("supply_point", **point_data(start="2026-08-01"))["point_number"]


def test_the_reviewer_can_set_the_day_that_was_agreed():
    application = approved(new_point(start="2026-07-01"), agreed_date="2026-07-15")
    assert application.effective_date == SupplyTerms.objects.get().start_date == date(2026, 7, 15)


def test_a_change_keeps_the_old_terms_up_to_its_day_and_shows_before_and_after():
    make.supply_point(1)
    application = approved(
        submitted("power_change", **POINT, start_date="2026-07-01", method="ampere", contract_value=60)
    )
    assert [(day, value) for day, _, _, value in history()] == [("2025-04-01", 30), ("2026-07-01", 60)]
    assert ["Contract value", "30 A", "60 A"] in application.outcome["en"]["comparison"]


def test_a_late_reduction_counts_from_its_receipt_and_a_late_increase_is_refused():
    make.supply_point(1)
    late = {**POINT, "start_date": "2026-05-20", "method": "ampere"}
    assert "start_date" in problems("power_change", **late, contract_value=40)
    application = submitted("power_change", **late, contract_value=20)
    with on("2026-06-10"):
        approved(application)
    assert history()[-1] == ("2026-06-01", "lighting_standard", "ampere", 20)


def test_a_measured_point_takes_an_agreed_reduction_and_moves_to_agreed_power_at_500_kw():
    make.supply_point(1, service="high_standard", method="measured", value=None)
    reduction = approved(submitted("power_change", **POINT, start_date="2026-07-01", method="measured", reduced_kw=120))
    assert "reduction" in reduction.checked
    approved(submitted("power_change", **POINT, start_date="2026-09-01", method="agreed", contract_value=500))
    rows = SupplyTerms.objects.order_by("start_date").values_list(
        "method", "contract_value", "reduced_date", "reduced_kw"
    )
    assert list(rows)[1:] == [("measured", None, date(2026, 7, 1), 120), ("agreed", 500, None, None)]


def test_another_companys_point_is_refused_in_the_same_words_as_an_unknown_one():
    make.supply_point(1, under=make.contract("C-2", of=make.party("40023")))
    asked = {"contract": "C-1", "start_date": "2026-07-01", "service": "lighting_timed"}
    theirs, nobodys = (problems("service_change", **asked, point_number=make.point_number(n)) for n in (1, 2))
    assert theirs == nobodys != {}


def test_time_of_use_is_kept_for_a_year_and_so_is_the_standard_service_after_it():
    make.supply_point(1, start="2026-05-01")
    approved(submitted("service_change", **POINT, start_date="2026-07-01", service="lighting_timed"))
    approved(submitted("power_change", **POINT, start_date="2026-10-01", method="ampere", contract_value=40))
    assert (
        "19(3)ホ(ロ)"
        in problems("service_change", **POINT, start_date="2027-06-30", service="lighting_standard")["service"]
    )
    approved(submitted("service_change", **POINT, start_date="2027-07-01", service="lighting_standard"))
    assert (
        "19(3)ホ(ハ)"
        in problems("service_change", **POINT, start_date="2028-06-30", service="lighting_timed")["service"]
    )
    assert problems("service_change", **POINT, start_date="2028-07-01", service="lighting_timed") == {}


def test_at_low_voltage_a_year_must_pass_between_amperes_and_the_measured_peak():
    make.supply_point(1, start="2025-08-01")
    assert "19(2)イ(ニ)" in problems("power_change", **POINT, start_date="2026-07-31", method="measured")["method"]
    assert problems("power_change", **POINT, start_date="2026-08-01", method="measured") == {}
    assert problems("power_change", **POINT, start_date="2026-07-01", method="breaker", contract_value=8) == {}


def test_a_change_cannot_slip_in_before_one_that_is_already_approved():
    make.supply_point(1)
    make.supply_point(1, value=40, start="2026-09-01")
    assert (
        "2026/09/01"
        in problems("service_change", **POINT, start_date="2026-07-01", service="lighting_timed")["start_date"]
    )


def test_standby_is_added_above_low_voltage_only():
    make.supply_point(1, service="high_standard", method="agreed", value=800)
    make.supply_point(2)
    asked = {**POINT, "start_date": "2026-07-01", "standby_a_kw": 800}
    approved(submitted("standby", **asked))
    assert SupplyTerms.objects.latest("start_date").standby_a_kw == 800
    assert "約款21(1)" in problems("standby", **{**asked, "point_number": make.point_number(2)})["standby_a_kw"]


def test_a_customers_name_changes_from_its_day():
    make.supply_point(1)
    approved(submitted("customer_change", **POINT, start_date="2026-07-01", customer_name="架空新商店"))
    assert [row.customer_name for row in SupplyTerms.objects.order_by("start_date")] == ["架空需要者1", "架空新商店"]


@pytest.mark.parametrize("service", [code for code, each in SERVICES.items() if each.has_basic_charge])
def test_the_form_offers_just_those_ways_of_setting_power_that_can_be_accepted(service):
    def can_be_accepted(method):
        sizes = [{"contract_value": kw, "expected_kw": kw} for kw in (30, 600)]
        start = clock.today() + timedelta(30)
        asked = {"start": start, "end_date": start + timedelta(30), "service": service, "method": method}
        return any("method" not in problems("supply_point", **point_data(**asked, **size)) for size in sizes)

    offered = {method for method, when in METHODS_OFFERED.items() if service in when["service"]}
    assert offered == set(filter(can_be_accepted, Method))
