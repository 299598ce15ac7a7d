from datetime import date

import pytest
import time_machine

from contracts.register import services as register
from contracts.register.models import SupplyTerms
from settlement.billing import proofs
from settlement.billing.models import Hold
from settlement.billing.queries import standing_charges
from tests import factories as f
from tests.billing_helpers import amounts, causes, documents, settle

pytestmark = pytest.mark.django_db

# A 30 A lighting point that takes 0.25 kWh a half-hour uses 12 kWh a day.
APRIL = 2965  # 3 x 152.24 + 360 x 6.97 = 2,965.92
MAY = 3049  # 3 x 152.24 + 372 x 6.97 = 3,049.56


def home(serial=1, **terms):
    point = f.supply_point(serial, **terms)
    f.readings(point, "2025-04-01", "2025-08-01", 0.25)
    return point


@pytest.fixture(autouse=True)
def _books_stay_sound():
    yield
    assert [str(problem) for problem in proofs.problems()] == []


def test_a_contracts_charges_of_one_date_share_an_invoice_taxed_once():
    home(1), home(2)
    settle("2025-05")
    (invoice,) = documents()
    assert (invoice.total, invoice.tax) == (2 * APRIL, 539)  # 5,930 x 10/110 = 539.09
    assert (invoice.obligation_date, invoice.due_date) == (date(2025, 5, 1), date(2025, 6, 2))  # 31 May is a Saturday


def test_unchanged_inputs_give_no_second_document():
    point = home()
    settle("2025-05")
    f.readings(point, "2025-04-01", "2025-05-01", 0.25)
    settle("2025-05", "2025-05")
    assert len(documents()) == 1


@pytest.mark.parametrize(("kwh", "amount"), [(0.5, 3049), (0, 2882)])  # 372 and 348 kWh
@time_machine.travel("2025-07-15 12:00 +0900")
def test_new_readings_give_a_correction_and_leave_the_original(kwh, amount):
    point = home()
    settle("2025-05")
    f.readings(point, "2025-04-10", "2025-04-11", kwh)
    settle("2025-05")
    original, correction = documents()
    assert (original.total, correction.total, correction.corrects) == (APRIL, amount - APRIL, original)
    assert correction.due_date == date(2025, 8, 14)
    assert amounts() == [amount]


def test_a_gap_holds_one_point_and_its_release_corrects_the_invoice():
    home(1)
    point = home(2)
    f.readings(point, "2025-04-09", "2025-04-10", [0.25] * 47 + [None])
    settle("2025-05")
    assert (amounts(), causes()) == ([APRIL], ["hold.readings"])
    held_at = Hold.objects.get().held_at
    settle("2025-05")
    assert Hold.objects.get().held_at == held_at

    f.readings(point, "2025-04-09", "2025-04-10", 0.25)
    settle("2025-05")
    original, correction = documents()
    assert (correction.corrects, correction.total, causes()) == (original, APRIL, [])


def test_what_was_issued_stands_while_its_point_is_held():
    point = home()
    settle("2025-05")
    f.readings(point, "2025-04-09", "2025-04-10", None)
    settle("2025-05")
    assert (amounts(), causes(), len(documents())) == ([APRIL], ["hold.readings"], 1)


@pytest.mark.parametrize("months", [("2025-05", "2025-06", "2025-07"), ("2025-07", "2025-06", "2025-05")])
def test_a_termination_recorded_late_credits_the_days_after_it(months):
    point = home()
    settle("2025-05", "2025-06", "2025-07")
    register.end_point(point, contract=f.contract(), end_date=date(2025, 5, 11))
    settle(*months)
    ten_days = 983  # 456.72 x 10/31 + 120 x 6.97 = 983.73
    assert amounts() == [APRIL, ten_days]
    assert sorted(each.total for each in documents() if each.corrects) == [-APRIL, ten_days - MAY]


def test_a_point_moved_to_another_district_has_no_day_billed_twice():
    point = home(district=f.district(18))
    settle("2025-05", "2025-06")  # The second covers 18 May to 17 June.
    terms = SupplyTerms.objects.get(point=point)
    terms.district = f.district(1)
    register.save_terms(terms)
    settle("2025-07")
    assert list(proofs.problems()) == []
    settle("2025-04", "2025-05", "2025-06")
    days = standing_charges().exclude(amount=0).order_by("first_date").values_list("first_date", "last_date")
    assert [(first.month, first.day, last.day) for first, last in days] == [(4, 1, 30), (5, 1, 31), (6, 1, 30)]


def test_a_point_moved_to_another_contract_is_credited_to_the_first():
    home()
    settle("2025-05")
    f.supply_point(1, under=f.contract("C-2"))
    settle("2025-05")
    assert sorted((each.contract.number, each.total) for each in documents()) == [
        ("C-1", -APRIL),
        ("C-1", APRIL),
        ("C-2", APRIL),
    ]


def test_a_corrected_peak_names_the_later_months_that_it_reaches():
    point = home(method="measured", value=None)
    settle("2025-05", "2025-06", "2025-07")
    f.readings(point, "2025-04-10", "2025-04-11", 3)
    run = settle("2025-05")
    assert [warning.message.values["month"] for warning in run.warnings.all()] == ["2025-06", "2025-07"]
    assert not settle("2025-06", "2025-07").warnings.exists()
    assert amounts()[1] == 3976  # 6 x 230.67 + 372 x 6.97 = 3,976.86


def test_days_that_change_without_changing_the_amount_are_still_corrected():
    terms = {"service": "lighting_energy", "method": "", "value": None}
    point = f.supply_point(**terms)
    f.readings(point, "2025-04-01", "2025-05-01", lambda day, _: 0.25 if day.day <= 10 else 0)
    settle("2025-05")
    register.end_point(point, contract=f.contract(), end_date=date(2025, 4, 11))
    settle("2025-05")
    assert [each.total for each in documents()] == [1291, 0]  # 120 x 10.76 = 1,291.2
    assert standing_charges().get().last_date == date(2025, 4, 10)
