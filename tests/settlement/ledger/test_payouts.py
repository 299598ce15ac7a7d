import pytest

from contracts.core import approvals
from contracts.terms.messages import Refused
from settlement.ledger import adjustments, payouts
from settlement.ledger.models import BankAccount, Entry, Reversal
from tests import factories as make
from tests import ledger_factories as money
from tests.factories import day
from tests.ledger_factories import batch, books, person

MONDAY = "2025-06-02"


@pytest.fixture(autouse=True)
def bought(stated, english):
    with money.on(MONDAY):
        money.bank_account()
        yield stated.bill("2025-05-01", -11_000, kind="bought")
        assert money.faults() == []


def amounts_in(content):
    return [int(line[80:90]) for line in content.splitlines() if line[:1] == b"2"]


def test_an_approved_batch_pays_once_and_its_file_is_given_out_once():
    proposed = batch(MONDAY)
    with pytest.raises(Refused, match="only once the bulk transfer is approved"):
        payouts.download(proposed, by=person("clerk"))
    with pytest.raises(Refused, match="awaiting approval"):
        batch(MONDAY)
    approvals.approve(proposed, by=person("approver"))
    assert amounts_in(payouts.download(proposed, by=person("clerk"))) == [11_000]
    for again in (
        lambda: approvals.approve(proposed, by=person("approver")),
        lambda: batch(MONDAY),
        lambda: payouts.download(proposed, by=person("clerk")),
        lambda: payouts.download(proposed, by=person("clerk", "another clerk")),
    ):
        with pytest.raises(Refused):
            again()
    assert amounts_in(payouts.download(proposed, by=person("approver"))) == [11_000]
    assert books().balance == 0


def test_whoever_prepares_a_batch_cannot_approve_it():
    both = make.staff("clerk", "approver")
    money.own_account()
    proposed = payouts.propose(pay_date=day(MONDAY), due_by_date=day(MONDAY), by=both)
    with pytest.raises(Refused, match="cannot approve"):
        approvals.approve(proposed, by=both)


def test_a_batch_is_refused_if_the_debt_has_shrunk_since(stated):
    proposed = batch(MONDAY)
    stated.bill("2025-05-01", -9000, kind="bought")
    with pytest.raises(Refused, match="owed less"):
        approvals.approve(proposed, by=person("approver"))
    approvals.reject(proposed, by=person("approver"))
    assert amounts_in(bytes(money.pay_out(MONDAY).content)) == [9000]


def test_a_new_account_counts_only_once_approved_and_stops_a_batch_made_for_the_old():
    current = payouts.account_of(make.party().pk)
    change = approvals.request(BankAccount(party=make.party(), account_number="1111111"), by=person("clerk"))
    proposed = batch(MONDAY)
    assert proposed.payouts.get().account == current
    approvals.approve(change, by=person("approver"))
    with pytest.raises(Refused, match="changed its bank account"):
        approvals.approve(proposed, by=person("approver"))


def test_only_what_is_due_by_the_day_goes_and_only_to_a_party_with_an_account(stated):
    stated.bill("2025-06-01", -5000, kind="bought")
    stated.bill("2025-05-01", -700, kind="bought", contract=make.contract("C-9", of=make.party("40099")))
    money.own_account()
    proposed = payouts.propose(pay_date=day(MONDAY), due_by_date=day("2025-06-30"), by=person("clerk"))
    assert [payout.amount for payout in proposed.payouts.all()] == [11_000]


@pytest.mark.parametrize("when", ["2025-05-30", "2025-06-07", "2025-09-01"])
def test_the_day_must_be_a_near_bank_day_that_has_not_passed(when):
    with pytest.raises(Refused, match="transfer date"):
        batch(when)


def test_credit_is_refunded_only_on_request_and_then_pays_no_invoice(stated):
    money.pay(MONDAY, 800)
    assert amounts_in(bytes(money.pay_out(MONDAY).content)) == [11_000]
    assert amounts_in(bytes(money.pay_out(MONDAY, refund=[make.party()]).content)) == [800]
    stated.bill("2025-06-01", 1000)
    assert money.unpaid() == [1000]


def test_a_returned_transfer_is_owed_again_and_its_file_is_withdrawn():
    paid = money.pay_out(MONDAY)
    money.approved(Reversal(entry=Entry.objects.get(kind="payout"), reason="account closed"))
    assert books().balance == -11_000
    with pytest.raises(Refused, match="no longer be sent"):
        payouts.download(paid, by=person("clerk"))


def test_what_we_overpaid_is_owed_back_or_taken_from_the_next_purchase(stated):
    money.pay_out(MONDAY)
    stated.bill("2025-05-01", -9000, kind="bought")
    assert money.unpaid() == [2000]
    stated.bill("2025-06-01", -5000, kind="bought")
    assert (money.unpaid(), [item.outstanding for item in books().payable]) == ([], [3000])


def test_a_set_off_leaves_only_the_difference_to_pay(stated, bought):
    sold = stated.bill("2025-05-01", 4000)
    assert adjustments.set_off(credit=bought, debit=sold)
    assert adjustments.set_off(credit=bought, debit=sold) is None
    assert (money.unpaid(), amounts_in(bytes(money.pay_out(MONDAY).content))) == ([], [7000])
