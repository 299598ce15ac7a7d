"""Operable capacity is 10,000, so 500 is the 5% line. The made-up price is 2.20 yen."""

from datetime import date
from decimal import Decimal

import pytest

from contracts.core import approvals
from contracts.register.services import end_contract
from contracts.terms.messages import Refused
from settlement.billing.documents import wording
from settlement.billing.models import Hold
from settlement.ledger import due_dates
from settlement.levy import files, services
from settlement.levy.models import Exemption, UnitPrice
from settlement.rules.levy import Cut
from tests import factories as make
from tests import reserve_factories as build
from tests.applications_factories import official, submitted
from tests.billing_helpers import amounts, documents, settle
from tests.reserve_factories import at, capacity, load, use_plans

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("english")]
DAY = "2025/04/10"


def price(day="2025-04-01", yen="2.20"):
    UnitPrice.objects.create(effective_date=make.day(day), unit_price=Decimal(yen), source="架空の単価")


@pytest.fixture
def contract():
    price()
    return build.levy_contract()


def billed(contract, plans, free=(100, 400, 100, 400), **options):
    load(*use_plans(contract, DAY, plans, **options))
    load(*capacity(DAY, free))
    settle("2025-05")
    return sum(amounts("change_levy"))


@pytest.mark.parametrize(("before", "after", "kwh"), [(1000, 700, 200), (1000, 900, 0), (1005, 904, 1), (1006, 905, 0)])
def test_only_the_cut_beyond_a_tenth_counts_rounded_half_up(before, after, kwh):
    assert Cut("plan", "", date(2025, 4, 10), 0, before, after).kwh == kwh


def test_both_levies_are_one_charge_that_arises_on_the_first_and_is_due_thirty_days_later(contract):
    assert billed(contract, [1000, 700, 800, 500]) == (200 + 220) * 22 // 10
    (invoice,) = documents()
    assert (invoice.obligation_date, invoice.due_date) == (date(2025, 5, 1), date(2025, 6, 2))  # 31 May is a Saturday.
    assert [(line.article[-1], line.quantity) for line in invoice.charges.get().lines] == [("イ", 200), ("ロ", 220)]


@pytest.mark.parametrize(("free", "amount"), [((499, 799), 440), ((500, 800), 0), ((100, 100), 0)])
def test_a_cut_is_charged_only_under_five_percent_and_where_it_frees_capacity(contract, free, amount):
    assert billed(contract, [1000, 700, 700, 700], free) == amount


def test_a_cut_between_noon_and_five_on_the_day_before_is_free(contract):
    assert billed(contract, [1000, 1000, 0, 0]) == 0


def test_the_month_is_truncated_once_with_each_day_at_its_own_price(contract):
    price("2025-04-11", "0.90")
    load(*use_plans(contract, "2025/04/11", [1000, 899, 899, 899]))
    load(*capacity("2025/04/11"))
    assert billed(contract, [1000, 899, 899, 899]) == 3  # 2.20 + 0.90


def test_an_approved_exemption_spares_its_half_hours_until_it_is_revoked(contract):
    span = {"starts_at": at("2025-04-10 00:30"), "ends_at": at("2025-04-10 01:00")}
    exemption = Exemption(contract=contract, ground="breakdown", reference="第1号", evidence="報告書", **span)
    approvals.request(exemption, by=official("clerk"))
    assert billed(contract, [1000, 700, 700, 700], slots=2) == 880
    exemption = approvals.approve(exemption, by=official("approver"))
    settle("2025-05")
    assert amounts("change_levy") == [440]
    services.revoke(exemption, by=official("approver"))
    settle("2025-05")
    assert amounts("change_levy") == [880]


@pytest.mark.parametrize(
    ("plans", "free", "cause"),
    [
        ([1000, 700, 700], (100, 400), "the use plan is missing (Final on the day)"),
        ([1000, 700, 700, 700], (100,), "the capacity is missing (12:00 the day before)"),
    ],
)
def test_missing_figures_hold_back_that_contract_alone(contract, plans, free, cause):
    other = build.levy_contract(make.party("49999"))
    load(*use_plans(other, "2025/04/11", [1000, 700, 700, 700]))
    load(*capacity("2025/04/11"))
    assert billed(contract, plans, free) == 440
    (hold,) = Hold.objects.all()
    assert hold.subject == contract.number
    assert cause in str(hold.cause)


def test_no_price_is_shipped_so_a_levy_waits_for_one():
    assert billed(build.levy_contract(), [1000, 700, 700, 700]) == 0
    assert "No unit price" in str(Hold.objects.get().cause)


def test_interest_runs_on_the_whole_amount_with_its_tax(contract):
    assert billed(contract, [1_000_000, 400_000, 0, 0]) == 1_100_000
    load("入金日,事業者コード,金額", f"2025/07/02,{contract.party.code},1100000")
    settle("2025-07", "2025-08", "2025-09", "2025-10")
    assert amounts("late_interest") == [1_100_000 * 10 * 30 // (100 * 365)]


def test_the_contract_ends_with_its_parent_and_the_day_of_ending_is_not_billed(contract):
    end_contract(contract.parent, end_date=date(2025, 4, 10))
    assert billed(contract, [1000, 700, 700, 700]) == 0
    services.follow_parents()
    contract.refresh_from_db()
    assert contract.end_date == date(2025, 4, 10)


def test_a_parent_has_one_levy_contract(contract):
    with pytest.raises(Refused, match="already has"):
        submitted("change_levy_contract", contract.party, contract=contract.parent.number, accepts_terms=True)


def test_a_plan_may_name_the_parent_but_not_a_contract_with_no_levy(contract):
    assert billed(contract.parent, [1000, 700, 700, 700]) == 440
    with pytest.raises(Refused, match=r"row 2.*no change levy contract"):
        load(*use_plans(make.contract(), DAY, [1]))


def test_the_example_files_load(contract):
    for loader in files.LOADERS:
        text = b"".join(loader.example_chunks("csv")).decode("utf-8-sig").strip()
        assert [outcome.kind for outcome in load(text.replace("K-000001", contract.number))] == [loader.kind]


def test_once_the_parent_is_terminated_the_levy_falls_due_on_the_seventh_day(contract):
    with build.on("2025-04-20"):
        due_dates.on_termination(contract.parent, date(2025, 4, 20), "")
    billed(contract, [1000, 700, 700, 700])
    assert documents()[0].due_date == date(2025, 5, 8)


def test_the_invoice_says_where_its_price_came_from(contract):
    billed(contract, [1000, 700, 700, 700])
    assert wording.remarks_on(documents()[0]) == ["Source of the unit price: 架空の単価"]
