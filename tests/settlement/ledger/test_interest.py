"""An invoice of 1 May falls due on 2 June, one of 1 June on 1 July, and one of 1 July on 31 July.

1,100,000 yen holds 100,000 of tax, so each day late costs 1,000,000 x 10% / 365 yen.
"""

from dataclasses import replace

import pytest

from contracts.core import changes
from contracts.register.services import end_contract
from contracts.terms.messages import verbatim
from settlement.billing import issuing, kinds
from settlement.billing.models import Charge, Reissue
from settlement.billing.services import change_due_date
from settlement.ledger import succession
from settlement.ledger.models import Reversal
from settlement.ledger.queries import ageing
from tests import factories as make
from tests import ledger_factories as money
from tests.billing_helpers import documents, settle
from tests.factories import day
from tests.ledger_factories import interest, pay


@pytest.fixture
def may(stated):
    yield stated.bill("2025-05-01", 1_100_000)
    assert money.faults() == []


def amounts():
    return [row[3] for row in interest()]


def test_a_payment_on_the_due_date_earns_nothing_and_makes_no_draft_stale(stated, may):
    revision = changes.current_revision()
    pay("2025-06-02", 1_100_000)
    assert changes.current_revision() == revision
    stated.bill("2025-07-01", 110)
    assert interest() == []


def test_interest_rides_untaxed_on_the_first_invoice_after_the_payment(stated, may):
    pay("2025-07-01", 1_100_000)
    stated.bill("2025-07-01", 110)
    august = stated.bill("2025-08-01", 220)
    assert interest() == [("C-1", "2025-06-03", "2025-07-01", 100_000 * 29 // 365, "2025-08-01")]
    assert (august.total, august.untaxed, august.tax) == (220 + 7945, 7945, 20)
    settle("2025-07", "2025-08", "2025-09")
    assert documents()[-1] == august


def test_parts_are_added_before_truncating_and_only_once_all_is_paid(stated, may):
    pay("2025-06-01", 110_000)
    pay("2025-06-03", 440_000)
    stated.bill("2025-07-01", 110)
    assert interest() == []
    pay("2025-07-06", 550_000)
    stated.bill("2025-08-01", 110)
    assert amounts() == [(40_000 * 1 + 50_000 * 34) // 365] == [4767]  # Truncating each would give 109 + 4,657.
    assert [line.quantity for line in Charge.objects.get(kind="late_interest").lines] == [440_000, 550_000]


def test_the_order_in_which_payments_are_loaded_does_not_matter(stated, may):
    stated.bill("2025-06-01", 1_100_000)
    pay("2025-07-11", 1_100_000)
    pay("2025-06-02", 1_100_000)
    stated.bill("2025-08-01", 110)
    assert interest() == [("C-1", "2025-07-02", "2025-07-11", 100_000 * 10 // 365, "2025-08-01")]


def test_excess_charges_and_interest_earn_none(stated):
    stated.state("2025-05-01", 550_000, kind="extra")
    stated.bill("2025-05-01", 1_100_000)
    pay("2025-06-12", 1_650_000)
    july = stated.bill("2025-07-01", 1_100_000)
    pay("2025-07-31", 1_100_000)
    pay("2025-08-30", july.untaxed)
    stated.bill("2025-09-01", 110)
    assert amounts() == [100_000 * 10 // 365]


def test_a_payment_clears_the_oldest_of_any_contract_and_interest_stays_with_its_own(stated, may):
    second, other = make.contract("C-2"), make.contract("C-9", of=make.party("40099"))
    stated.bill("2025-05-08", 2_200_000, contract=second)  # Due on 9 June.
    stated.bill("2025-05-01", 1_100_000, contract=other)
    pay("2025-06-02", 1_650_000)
    pay("2025-06-19", 1_650_000)
    stated.bill("2025-07-01", 110)
    stated.bill("2025-07-08", 110, contract=second)
    assert interest() == [("C-2", "2025-06-10", "2025-06-19", 150_000 * 10 // 365, "2025-07-08")]
    assert money.unpaid("40099") == [1_100_000]


def test_an_overpayment_pays_the_next_invoice_in_good_time(stated, may):
    pay("2025-06-02", 1_650_000)
    assert money.books().credit == 550_000
    stated.bill("2025-06-01", 1_100_000)
    pay("2025-07-21", 550_000)
    stated.bill("2025-08-01", 110)
    assert amounts() == [50_000 * 20 // 365]


def test_a_credit_note_corrects_the_interest_on_the_document_that_carried_it(stated, may):
    pay("2025-06-12", 1_100_000)
    july = stated.bill("2025-07-01", 110)
    stated.bill("2025-05-01", 550_000)
    settle("2025-07")
    assert amounts() == [50_000 * 10 // 365] == [1369]
    assert (documents()[-1].corrects, documents()[-1].total) == (july, 1369 - 2739)
    assert money.books().credit == 550_000 - 110 - 1369


def test_a_further_charge_has_its_own_due_date_and_takes_no_money_from_what_was_paid(stated, may):
    stated.bill("2025-06-01", 1_100_000)
    pay("2025-06-02", 1_100_000)
    pay("2025-07-01", 1_100_000)
    with money.on("2025-07-09"):
        stated.bill("2025-05-01", 2_200_000)  # Due on 8 August.
    assert [(item.invoice.corrects, item.outstanding) for item in money.books().receivable] == [(may, 1_100_000)]
    pay("2025-08-13", 1_100_000)
    stated.bill("2025-09-01", 110)
    assert interest() == [("C-1", "2025-08-09", "2025-08-13", 100_000 * 5 // 365, "2025-09-01")]


def test_interest_follows_a_deferred_due_date(stated, may):
    change_due_date(may, due_date=day("2025-06-10"), reason=verbatim("held back"), by=None)
    pay("2025-06-12", 1_100_000)
    stated.bill("2025-07-01", 110)
    assert amounts() == [100_000 * 2 // 365]


def test_a_reissue_changes_neither_the_debt_nor_its_interest(stated, may):
    pay("2025-06-12", 1_100_000)
    july = stated.bill("2025-07-01", 110)
    for each in (may, july):
        money.approved(Reissue(invoice=each, reason="new address"))
    count = len(documents())
    settle("2025-05", "2025-07")
    assert (len(documents()), amounts()) == (count, [2739])
    assert [(item.invoice.replaces, item.outstanding) for item in money.books().receivable] == [(july, 2849)]


def test_reversing_the_payment_credits_the_interest_and_a_later_payment_starts_afresh(stated, may):
    transfer = pay("2025-06-12", 1_100_000)
    stated.bill("2025-07-01", 110)
    money.approved(Reversal(entry=transfer.entries.get(kind="receipt"), reason="bounced"))
    settle("2025-07")
    assert interest() == []
    pay("2025-07-22", 1_100_000)
    stated.bill("2025-08-01", 110)
    settle("2025-07")
    assert interest() == [("C-1", "2025-06-03", "2025-07-22", 100_000 * 50 // 365, "2025-08-01")]


def test_a_late_payment_makes_the_waiting_draft_stale(stated, may):
    stated.state("2025-07-01", 110)
    run = settle("2025-07", issue=False)
    pay("2025-06-12", 1_100_000)
    assert issuing.is_stale(run)


def test_two_months_in_draft_carry_it_once(stated, may):
    pay("2025-06-12", 1_100_000)
    stated.state("2025-07-01", 110)
    stated.state("2025-08-01", 110)
    settle("2025-07", "2025-08", issue=False)
    settle("2025-08", "2025-07")
    assert [row[3:] for row in interest()] == [(2739, "2025-07-01")]


@pytest.mark.parametrize("has_end_date", [True, False])
def test_a_contract_that_has_ended_or_lost_its_last_point_gets_a_document_of_its_own(stated, may, has_end_date):
    make.supply_point(end=None if has_end_date else "2025-05-01")
    if has_end_date:
        end_contract(may.contract, end_date=day("2025-05-01"))
    pay("2025-06-12", 1_100_000)
    settle("2025-06", "2025-07", "2025-06")
    own = documents()[-1]
    assert (own.series, own.obligation_date, own.total, own.tax, own.corrects) == (
        "interest",
        day("2025-06-13"),
        2739,
        0,
        None,
    )


def test_a_running_contract_waits_for_its_next_invoice(stated, may):
    make.supply_point()
    pay("2025-06-12", 1_100_000)
    settle("2025-06", "2025-09")
    assert documents() == [may]


def test_the_operator_pays_interest_on_its_next_purchase_statement(stated):
    money.bank_account()
    stated.bill("2025-05-01", -1_100_000, kind="bought")
    money.pay_out("2025-06-12")
    stated.state("2025-07-01", 110)
    stated.bill("2025-07-07", -220, kind="bought")
    assert interest() == [("C-1", "2025-06-03", "2025-06-12", -2739, "2025-07-07")]
    assert [item.outstanding for item in money.books().payable] == [220 + 2739]
    assert money.faults() == []


def test_a_series_may_set_its_own_base(stated, may, monkeypatch):
    monkeypatch.setitem(kinds.SERIES, "test_sale", replace(money.SALE, interest_base=lambda invoice: invoice.total))
    pay("2025-06-12", 1_100_000)
    stated.bill("2025-07-01", 110)
    assert amounts() == [110_000 * 10 // 365]


def test_a_successor_takes_over_the_unpaid_part_with_its_interest_and_the_deposit(stated, may):
    money.deposit(5000)
    pay("2025-06-02", 550_000)
    contract = may.contract
    contract.party = make.party("40099")
    contract.save()
    succession.pass_on(contract, predecessor=make.party(), by=None)
    assert (money.books().balance, money.unpaid("40099")) == (0, [550_000])
    assert [(row.party.code, row.deposits) for row in ageing(day("2099-01-01"))[:-1]] == [("40099", 5000)]
    pay("2025-06-12", 550_000, "40099")
    stated.bill("2025-07-01", 110, contract=contract)
    assert amounts() == [50_000 * 10 // 365]
