from fractions import Fraction

import pytest
from msgspec.structs import replace

from contracts.register.models import JointHolder, Notice
from contracts.register.services import end_contract
from contracts.terms.messages import Refused
from settlement.billing.services import bill_now
from settlement.ledger import deposits, due_dates, liability, reminders, suspensions
from settlement.ledger.models import CreditEvent, Reminder, Reversal, Suspension
from tests import factories as make
from tests import ledger_factories as money
from tests.billing_helpers import amounts, settle
from tests.factories import day
from tests.ledger_factories import invoice, on, person


@pytest.fixture(autouse=True)
def _clean_books(db, english):
    yield
    assert money.faults() == []


def notices(code="40013"):
    return [
        n.message.code for n in Notice.objects.filter(party__code=code).order_by("pk") if "ledger" in n.message.code
    ]


def record_event(when, ground="insolvency"):
    event = CreditEvent(party=make.party(), ground=ground, event_date=day(when), reason="filed")
    due_dates.record(event, by=person("approver"))
    return event


def test_beat_reminds_three_times_and_not_after_payment():
    invoice("2025-05-01", 1000)  # Due on 2 June.
    invoice("2025-05-01", 1000, contract=make.contract("C-9", of=make.party("40099")))
    money.pay("2025-06-02", 1000, "40099")
    for when in ["06-02", "06-04", "06-05", "06-05", "06-06", "06-16", "07-02", "08-01"]:
        with on(f"2025-{when}"):
            reminders.send()
    assert [str(each.sent_date) for each in Reminder.objects.order_by("pk")] == [
        "2025-06-05",
        "2025-06-16",
        "2025-07-02",
    ]
    assert (notices(), notices("40099")) == (["ledger.reminder", "ledger.reminder", "ledger.last_reminder"], [])


def test_an_event_brings_forward_what_is_unpaid_and_not_yet_overdue():
    paid, overdue, running, fresh = (invoice(f"2025-{when}", 1000) for when in ["04-01", "05-01", "06-01", "06-08"])
    money.pay("2025-05-01", 1000)
    with on("2025-06-10"):
        record_event("2025-06-10")
    assert [str(each.current_due_date) for each in (paid, overdue, running, fresh)] == [
        "2025-05-01",
        "2025-06-02",
        "2025-06-10",
        "2025-06-15",
    ]


def test_later_charges_get_seven_days_until_the_event_is_lifted():
    with on("2025-06-10"):
        event = record_event("2025-06-10")
    assert invoice("2025-07-01", 1000).due_date == day("2025-07-08")
    assert invoice("2025-07-01", 1000, kind="penalty").due_date == day("2025-07-31")
    assert invoice("2025-05-01", 1000).due_date == day("2025-06-02")
    with on("2025-07-20"):
        due_dates.lift(event, by=person("approver"))
    assert invoice("2025-07-20", 1000).due_date == day("2025-07-27")
    assert invoice("2025-08-01", 1000).due_date == day("2025-09-01")
    assert notices() == ["ledger.shortened", "ledger.lifted"]


def test_a_fear_of_late_payment_cannot_be_backdated():
    with pytest.raises(Refused, match="notice itself"):
        record_event("2025-06-10", "likely_late")


def test_a_termination_is_such_an_event():
    document = invoice("2025-06-01", 1000)
    due_dates.on_termination(document.contract, day("2025-06-20"), "unpaid")
    assert document.current_due_date == day("2025-06-20")


def test_a_deposit_goes_only_to_arrears_until_the_contract_ends_and_the_rest_is_then_paid_back():
    deposit, clerk = money.deposit(5000), person("clerk")
    invoice("2025-05-01", 1000)
    invoice("2025-06-01", 1500)
    with on("2025-06-02"), pytest.raises(Refused, match="only to overdue"):
        deposits.apply(deposit, by=clerk)
    with on("2025-06-03"):
        deposits.apply(deposit, by=clerk)
        assert money.unpaid() == [1500]
        with pytest.raises(Refused, match="is refunded once"):
            deposits.release(deposit, by=clerk)
        end_contract(deposit.contract, end_date=day("2025-06-01"))
        deposits.release(deposit, by=clerk)
    money.bank_account()
    assert [payout.amount for payout in money.pay_out("2025-06-04").payouts.all()] == [5000 - 1000 - 1500]
    deposit.refresh_from_db()
    assert (deposit.state, deposit.applied, money.books().balance) == ("refunded", 2500, 0)
    for kind, why in [("deposit_released", "has been paid"), ("opening", "has been used")]:
        with pytest.raises(Refused, match=why):
            money.approved(Reversal(entry=deposit.entries.get(kind=kind), reason="mistake"))


def test_each_joint_holder_owes_its_own_points_and_all_owe_the_rest():
    contract, partner = make.contract(), make.party("40099")
    JointHolder.objects.create(contract=contract, party=partner)
    points = [make.supply_point(1), make.supply_point(2, holder=partner)]
    charges = [money.due_of("2025-05-01", amount, "wheeling", contract) for amount in (700, 200, 50)]
    bill_now(
        [*(replace(due, subject=point.number) for due, point in zip(charges, points, strict=False)), charges[2]],
        by=None,
    )
    money.pay("2025-06-02", 400)
    found = liability.shares(money.books().receivable[0])
    assert [(share.party.code, *share[1:]) for share in found] == [("40013", 700, 50, 550), ("40099", 200, 50, 250)]
    with on("2025-06-05"):
        reminders.send()
    assert Notice.objects.get(party=partner).message.values["amount"] == 250


def test_suspended_days_pay_half_the_basic_charge():
    """30 A is 3 kVA at 152.24 yen. Ten of April's 30 days are suspended; 20 days use 4.8 kWh each at 6.97 yen."""
    point = make.supply_point()
    make.readings(point, "2025-04-01", "2025-05-01", lambda when, _: 0 if 11 <= when.day < 21 else "0.1")
    settle("2025-05")
    basic, energy = 3 * Fraction("152.24"), 96 * Fraction("6.97")
    assert amounts() == [int(basic + energy)]
    warning = Suspension(point=point, ground="45(2)ホ", reason="no entry", warned_date=day("2025-04-03"))
    suspensions.warn(warning, by=person("clerk"))
    with pytest.raises(Refused, match="after a warning"):
        suspensions.suspend(warning, day=day("2025-04-03"), by=person("approver"))
    suspensions.suspend(warning, day=day("2025-04-11"), by=person("approver"))
    suspensions.resolve(warning, day=day("2025-04-21"), by=person("clerk"))
    settle("2025-05")
    assert amounts() == [int(basic * 20 / 30 + basic / 2 * 10 / 30 + energy)]
    assert notices() == ["ledger.warned", "ledger.suspended", "ledger.resumed"]


def test_an_urgent_danger_needs_no_wait_and_resuming_the_same_day_suspends_no_day():
    warning = Suspension(point=make.supply_point(), ground="45(1)イ", reason="fire", warned_date=day("2025-04-03"))
    suspensions.warn(warning, by=person("clerk"))
    for step in (suspensions.suspend, suspensions.resolve):
        step(warning, day=day("2025-04-03"), by=person("approver"))
    assert suspensions.suspended_days([warning.point_id]) == {}
