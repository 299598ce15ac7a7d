from datetime import date

import pytest

from contracts.applications import workflow
from contracts.applications.dossier import dossier_of
from contracts.deposits.services import ceiling
from settlement.billing import runs
from settlement.billing.models import Invoice
from settlement.billing.queries import standing_charges
from tests import factories as make
from tests.applications_factories import ANSWER, STUDY, approved, new_point, official, on, problems, submitted


@pytest.fixture(autouse=True)
def _first_of_june(db, english):
    with on("2026-06-01"):
        yield


def totals():
    return list(Invoice.objects.order_by("pk").values_list("total", flat=True))


def test_a_study_is_invoiced_once_on_submission_even_to_a_company_with_no_contract():
    study = workflow.send_back(submitted("receiving_study", **STUDY), reason="仕様", by=official("reviewer"))
    with on("2026-06-08"):
        approved(workflow.submit(study, by=study.created_by), **ANSWER)
    invoice = Invoice.objects.get()
    assert (invoice.total, invoice.tax, invoice.obligation_date) == (220_000, 20_000, date(2026, 6, 1))
    assert (invoice.contract.kind, standing_charges().get().kind) == ("study", "study_fee")


def test_the_fee_is_credited_when_no_study_was_needed_or_the_operator_refuses():
    approved(submitted("receiving_study", **STUDY), **ANSWER, needed_no_study=True)
    workflow.refuse(submitted("receiving_study", **STUDY), reason="区域外", by=official("approver"))
    assert totals() == [220_000, -220_000, 220_000, -220_000]


def test_a_repeat_is_free_within_a_year_of_a_paid_studys_answer():
    paid = approved(submitted("receiving_study", **STUDY), **ANSWER)
    with on("2027-06-01"):
        free = approved(submitted("receiving_study", **STUDY, is_repeat=True, earlier_study=paid.number), **ANSWER)
    assert totals() == [220_000]
    with on("2027-06-02"):
        for earlier in (paid, free):
            assert "earlier_study" in problems("receiving_study", **STUDY, is_repeat=True, earlier_study=earlier.number)


def test_a_retailers_study_has_no_fee():
    submitted("receiving_study", **{**STUDY, "purpose": "supply", "other_contracts": "振替供給"})
    assert totals() == []


def test_a_new_points_estimate_comes_from_the_real_prices():
    # 30 A is 3 kVA: 3 x 152.24 + 300 x 6.97 = 2,547.72.
    assert dossier_of(new_point(expected_kwh=300)).costs[0].amount == 2547


def test_a_changes_estimate_uses_the_points_own_readings_before_and_after():
    point = make.supply_point(1)
    make.readings(point, "2026-05-01", "2026-06-01", "0.25")
    data = {"contract": "C-1", "point_number": point.number, "start_date": "2026-07-01", "method": "ampere"}
    costs = dossier_of(submitted("power_change", **data, contract_value=60)).costs
    # 0.25 x 48 x 30 = 360 kWh, or 2,509.20 yen. 6 kVA adds 913.44, and 3 kVA 456.72.
    assert [cost.amount for cost in costs[:2]] == [3422, 2965]


def test_a_plants_estimate_is_what_caps_its_deposit():
    contract = make.contract("G-1", kind="generation")
    data = {
        "contract": "G-1",
        "point_number": make.point_number(2),
        "start_date": "2026-07-01",
        "address": "架空市",
        "generator_name": "架空発電所",
        "district": make.district().code,
        "volts": 200,
        "plant": "general",
        "receiving_kw": 40,
        "maximum_kw": 40,
        "expected_kwh": 5000,
        "generator_consents": True,
    }
    # 40 kW x 87.01 + 5,000 kWh x 0.28 = 4,880.40.
    assert dossier_of(submitted("receiving_point", **data)).costs[0].amount == 4880
    assert ceiling(contract).amount == 3 * 4880


def test_a_retailer_is_asked_to_agree_contract_power_once_a_measured_peak_reaches_500_kw():
    for serial, kwh in ((1, 250), (2, 249)):
        point = make.supply_point(serial, service="high_standard", method="measured", value=None, start="2026-04-01")
        make.readings(point, "2026-04-01", "2026-05-01", kwh)
        make.monthly_value(point, "2026-04-01", active=100_000, reactive=0)
    runs.settle(date(2026, 5, 1), issue=True)
    notice = make.party().notices.get(path__contains="power_change")
    assert f"{make.point_number(1)} has reached 500 kW" in str(notice)
