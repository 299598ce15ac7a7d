from datetime import date

import pytest
from django.urls import reverse

from contracts.applications import cases, workflow
from contracts.applications.models import Application
from contracts.core import clock
from contracts.deposits.models import Deposit
from contracts.terms.messages import Refused
from settlement.ledger import deposits, posting
from settlement.ledger.books import books_of
from settlement.ledger.models import Account, Entry
from settlement.works import projects, queries
from tests import applications_factories as apply
from tests import factories as make
from tests import works_factories as works
from tests.billing_helpers import amounts, documents

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("english")]
PLANT = {"kind": "generation", "purpose": "receiving"}


def totals():
    return [invoice.total for invoice in documents()]


def hold_deposit(contract, amount):
    today = clock.today()
    deposit = Deposit.objects.create(
        contract=contract, ground="interconnection", amount=amount, due_date=today, expiry_date=date(2099, 1, 1)
    )
    money = {Account.BANK: amount, Account.DEPOSITS: -amount}
    posting.post(
        Entry.Kind.DEPOSIT_RECEIVED,
        money,
        on=today,
        memo=projects.AGREED,
        by=None,
        party=contract.party,
        deposit=deposit,
    )
    deposits.follow(deposit, on=today, by=None)
    return deposit


def test_the_applicant_sees_a_first_estimate_before_submitting():
    application = workflow.fill(Application(kind="works", party=make.party()), works.request(overhead_m=1400))
    assert [cost.amount for cost in cases.costs(cases.examine(application))] == [400 * 3520]


def test_nothing_is_billed_until_the_estimate_is_agreed_and_then_only_once(client):
    project = works.estimated()
    assert totals() == []
    client.force_login(apply.editor(make.party()))
    assert client.get(reverse("works-document", args=[project.pk])).content.startswith(b"%PDF")
    for _click in range(2):
        page = client.post(reverse("works-act", args=[project.pk]), {"act": "agree"}, follow=True)
    assert totals() == [400 * 3520]
    assert documents()[0].number in page.text


def test_a_design_on_the_wrong_basis_cannot_be_approved():
    with pytest.raises(Refused, match="basis of the price"):
        works.estimated(basis="cost", labour_cost=100)


def test_a_blank_design_is_not_taken_for_free_works():
    with pytest.raises(Refused, match="at least one length or cost"):
        works.estimated(basis="length")


def test_an_estate_is_first_charged_on_seven_tenths_of_its_points_and_then_on_those_supplied():
    project = works.started(basis="length", overhead_m=7500, joint_points=10, is_estate=True)
    works.settled(project, ground="special", joint_points=6, is_estate=False)
    assert totals() == [(7500 - 7000) * 3520, (7000 - 6000) * 3520]


def test_works_do_not_start_before_payment_without_a_reason():
    with pytest.raises(Refused, match="1,408,000 yen is unpaid"):
        projects.start(works.agreed(), by=apply.official("reviewer"))


@pytest.mark.parametrize(("held", "owed", "left"), [(50_000, 950_000, 0), (1_200_000, 0, 200_000)])
def test_an_interconnection_deposit_goes_toward_the_contribution(held, owed, left):
    project = works.estimated(None, PLANT, basis="receiving", labour_cost=1_000_000)
    deposit = hold_deposit(project.contract, held)
    project = projects.agree(project, by=apply.editor(make.party()))
    assert (queries.unpaid(project), Deposit.objects.get(pk=deposit.pk).balance) == (owed, left)
    if not owed:
        assert projects.start(project, by=apply.official("reviewer")).state == "started"


@pytest.mark.parametrize(
    ("built", "differences"),
    [
        ({"overhead_m": 1470}, []),  # Exactly 5% longer.
        ({"overhead_m": 1471}, [71 * 3520]),
        ({"overhead_m": 1200}, [-200 * 3520]),
        ({"overhead_m": 1410, "ground": "special"}, [10 * 3520]),
    ],
)
def test_a_line_is_settled_when_its_length_changed_by_more_than_five_percent(built, differences):
    assert works.settled(works.started(), **built).state == "completed"
    assert totals() == [400 * 3520, *differences]


@pytest.mark.parametrize(
    ("volts", "ground", "expected"), [(6000, "completed", 1000), (6000, "materials", 900), (60_000, "completed", 900)]
)
def test_costs_are_settled_always_at_extra_high_voltage_and_otherwise_on_a_ground(volts, ground, expected):
    project = works.started({**PLANT, "volts": volts}, basis="receiving", labour_cost=1000)
    works.settled(project, labour_cost=900, ground=ground)
    assert amounts("works") == [expected]


def test_sharing_is_refunded_for_three_years():
    with apply.on("2025-06-10"):
        project = works.settled(works.started({**PLANT, "volts": 60_000}, basis="receiving", labour_cost=9000))
    shared = {"ground": "shared", "labour_cost": 0, "shared_cost": 9000, "shared_kw": 900}
    with apply.on("2028-06-11"):
        assert "2028/06/10" in apply.problems("works_account", **works.account(project, **shared))[""]
        works.settled(project, **shared, start_date="2028-06-10")
    assert totals() == [9000, 9000 * 300 // 900 - 9000]


def test_calling_off_replaces_the_contribution_with_what_was_spent(client):
    project = projects.call_off(works.agreed(), by=apply.editor(make.party()))
    reviewer = apply.official("reviewer")
    client.force_login(reviewer)
    client.post(reverse("admin:works_project_act", args=[project.pk]), {"act": "works_withdrawal"})
    draft = Application.objects.get(kind="works_withdrawal")
    draft = workflow.edit(draft, {**draft.data, "reason": "計画の中止", "survey": 88_000}, by=reviewer)
    apply.approved(workflow.submit(draft, by=reviewer))
    assert totals() == [1_408_000, 88_000 - 1_408_000]
    assert books_of(make.party().pk).balance == 88_000


def test_a_plant_that_withdraws_before_any_estimate_pays_the_agreed_compensation():
    contract = make.contract("G-1", kind="generation")
    apply.approved(
        apply.submitted("works_withdrawal", contract=contract.number, reason="辞退", bid_bond=500, survey=70)
    )
    assert amounts("works") == [570]


def test_a_job_is_settled_only_under_its_own_contract():
    data = works.account(works.started(), contract=make.contract("C-2").number)
    assert "project" in apply.problems("works_account", **data)


def test_reconnection_after_a_disaster_is_free_up_to_the_old_power_until_the_sixth_month_ends():
    relief = {"disaster_date": "2025-09-05", "former_kw": 300}
    with apply.on("2026-03-31"):
        assert "附則20(4)" in apply.problems("works", **works.request(**relief, added_kw=301))["disaster_date"]
        assert works.settled(works.started(relief), overhead_m=2000).amount == 0
    with apply.on("2026-04-01"):
        assert "2026/03/31" in apply.problems("works", **works.request(**relief))["disaster_date"]
    assert totals() == []


def test_only_the_first_move_after_a_disaster_is_free():
    move = {"purpose": "relocation", "disaster_date": "2025-09-05"}
    with apply.on("2025-10-01"):
        assert works.estimated(None, move, basis="cost", labour_cost=30_000).amount == 0
        assert "first move" in apply.problems("works", **works.request(**move))["disaster_date"]
