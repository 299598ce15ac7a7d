from datetime import date

import pytest
from django.core.exceptions import PermissionDenied

from contracts.applications import workflow
from contracts.deposits import queries, services, watch
from contracts.register.models import SupplyTerms
from contracts.terms.messages import Refused
from settlement.billing import runs
from tests import factories as make
from tests.applications_factories import approved, new_point, official, on

MONTH = 2547  # 30 A and 300 kWh: 3 x 152.24 + 300 x 6.97 = 2,547.72.


@pytest.fixture(autouse=True)
def _first_of_june(db, english):
    with on("2026-06-01"):
        yield


@pytest.fixture
def application():
    return new_point(start="2026-07-01", expected_kwh=300)


def require(application, /, **more):
    terms = {"ground": "new_supply", "amount": 3 * MONTH, "due_date": date(2026, 6, 15), "by": official("reviewer")}
    return services.require(application.contract, **{**terms, **more})


def pay(deposit, day, **totals):
    totals = {"received": deposit.amount, "applied": 0, "refunded": 0, **totals}
    return services.record_money(deposit, on=make.day(day), **totals)


def test_the_ceiling_is_three_months_of_what_is_billed_and_what_is_applied_for(application):
    point = make.supply_point(2, under=application.contract, start="2026-04-01")
    make.readings(point, "2026-04-01", "2026-05-01", "0.25")
    runs.settle(date(2026, 5, 1), issue=True)
    new_point(3, expected_kwh=300)
    # April: 3 x 152.24 + 360 x 6.97 = 2,965.92.
    assert services.ceiling(application.contract).amount == 3 * (2965 + 2 * MONTH)


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ({"amount": 3 * MONTH + 1}, "At most 7,641 yen"),
        ({"expiry_date": date(2028, 6, 15)}, "until 2028/06/14"),
        ({"ground": "interconnection"}, "no such ground"),
        ({"due_date": date(2026, 5, 31)}, "today or later"),
    ],
)
def test_a_deposit_beyond_article_36_is_refused(application, terms, cause):
    with pytest.raises(Refused, match=cause):
        require(application, **terms)


def test_two_deposits_share_one_ceiling_and_an_auditor_requires_none(application):
    require(application, amount=7000)
    with pytest.raises(Refused, match="At most 641 yen"):
        require(application, amount=642)
    with pytest.raises(PermissionDenied):
        require(application, amount=1, by=official("auditor"))


def test_supply_does_not_start_before_the_whole_deposit_is_received(application):
    deposit = pay(require(application), "2026-06-01", received=7000)
    with pytest.raises(Refused, match="has not been received"):
        approved(application)
    pay(deposit, "2026-07-03")
    with on("2026-07-03"):
        with pytest.raises(Refused, match="came on 2026/07/03"):
            approved(application)
        approved(application, agreed_date="2026-07-03")
    assert SupplyTerms.objects.get().start_date == date(2026, 7, 3)


def test_the_state_follows_the_money_there_and_back(application):
    deposit = require(application)
    steps = [{}, {"applied": 641}, {"applied": 7641}, {"applied": 641, "refunded": 7000}, {"received": 0}]
    assert [pay(deposit, "2026-06-01", **totals).state for totals in steps] == [
        "received",
        "received",
        "applied",
        "refunded",
        "required",
    ]


def test_money_that_comes_early_is_still_held_for_two_years_at_most(application):
    assert pay(require(application), "2026-06-01").expiry_date == date(2028, 5, 31)


def test_a_withdrawal_makes_its_deposit_due_for_refund(application):
    deposit = pay(require(application, application=application), "2026-06-01")
    workflow.withdraw(application, by=application.created_by)
    assert list(queries.due_for_refund()) == [deposit]


def test_beat_says_once_that_a_deposit_is_late_then_expiring_then_due_for_refund(application):
    deposit = require(application)
    for day in (
        "2026-06-15",
        "2026-06-16",
        "2026-06-17",
        "2028-05-14",
        "2028-05-15",
        "2028-06-13",
        "2028-06-14",
        "2028-06-15",
    ):
        with on(day):
            watch.flag_deposits()
            if day == "2026-06-17":
                pay(deposit, day)
    told = application.party.notices.filter(path=deposit.get_absolute_url()).order_by("pk")
    assert [(str(notice.created_at.date()), notice.message.code) for notice in told] == [
        ("2026-06-01", "deposit.required"),
        ("2026-06-16", "deposit.overdue"),
        ("2026-06-17", "deposit.received"),
        ("2028-05-15", "deposit.expiring"),
        ("2028-06-14", "deposit.refund_due"),
    ]
