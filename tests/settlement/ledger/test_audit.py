from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import connection, transaction
from hypothesis import given, settings
from hypothesis import strategies as st

from contracts.core import triggers
from contracts.terms.messages import Refused
from settlement.billing.models import Charge, Invoice, Reissue
from settlement.ledger import deposits
from settlement.ledger.interest import unbilled
from settlement.ledger.models import Entry, Posting, Reversal, Transfer, WriteOff
from settlement.ledger.models.entries import STANDING
from tests import factories as make
from tests import ledger_factories as money
from tests.billing_helpers import documents, settle

MONTHS = ["2025-05", "2025-06", "2025-07"]
yen, pick = st.integers(1, 3_000_000), st.integers(0, 50)
steps = st.lists(
    st.one_of(
        st.tuples(
            st.just("bill"), st.sampled_from(MONTHS), st.sampled_from(["rates", "rates", "extra", "bought"]), yen
        ),
        st.tuples(st.just("pay"), st.sampled_from(MONTHS), st.integers(1, 28), yen),
        st.tuples(st.sampled_from(["reverse", "write off", "reissue", "pay out", "apply"]), pick),
    ),
    min_size=6,
    max_size=12,
)


def take(stated, deposit, action, *values):
    def one_of(rows):
        return rows[values[0] % len(rows)] if rows else None

    if action == "bill":
        month, kind, amount = values
        stated.bill(f"{month}-01", -amount if kind == "bought" else amount, kind=kind)
    elif action == "pay":
        money.pay(f"{values[0]}-{values[1]:02}", values[2])
    elif action == "pay out":
        money.pay_out("2025-07-15", refund=[make.party()])
    elif action == "apply":
        deposits.apply(deposit, by=money.person("clerk"))
    elif action == "reverse" and (entry := one_of(list(Entry.objects.filter(STANDING, invoice=None).order_by("pk")))):
        money.approved(Reversal(entry=entry, reason="at random"))
    elif action == "write off" and (item := one_of(money.books().receivable)):
        money.approved(WriteOff(entry=item.entry, amount=item.outstanding, reason="at random"))
    elif action == "reissue" and (invoice := one_of(documents())):
        money.approved(Reissue(invoice=invoice, reason="at random"))


def test_random_invoices_corrections_payments_and_reversals_keep_the_books_in_agreement(stated, english):
    money.bank_account()
    deposit = money.deposit(500_000)
    stated.bill("2025-05-01", 1_100_000)
    first = dict(stated.charges)

    @settings(max_examples=6)
    @given(steps)
    def run(chosen):
        stated.charges = dict(first)
        with transaction.atomic(), money.on("2025-07-31"):
            for step in chosen:
                try:
                    with transaction.atomic():
                        take(stated, deposit, *step)
                except Refused:
                    continue
            with money.on("2025-08-01"):
                stated.state("2025-08-01", 110)
                settle(*MONTHS, "2025-08")
            books = money.books()
            assert money.faults() == []
            assert not (books.credit and books.receivable)
            assert all(item.outstanding >= 0 for item in books.items)
            assert unbilled(books) == []
            transaction.set_rollback(True)

    run()


def audit():
    output = StringIO()
    try:
        call_command("audit", stdout=output, stderr=output)
    except CommandError as error:
        return error.returncode, output.getvalue()
    return 0, output.getvalue()


@pytest.mark.parametrize(
    ("damage", "named"),
    [
        (lambda: Posting.objects.filter(account="sales").update(amount=-1), "does not balance"),
        (lambda: Posting.objects.filter(account="sales").update(account="bad_debts"), "differs from its document"),
        (lambda: Entry.objects.filter(kind="document").update(invoice=None), "-0000001 is not in the ledger"),
        (lambda: Charge.objects.update(difference=1), "does not agree with its charges"),
        (lambda: Invoice.objects.filter(pk=documents()[0].pk).update(number="2025-0000009"), "have a gap"),
        (lambda: Transfer.objects.update(amount=7), "The transfer 2025/06/02 40013 differs"),
        (lambda: make.contract().deposits.update(applied=1), "Deposit D-"),
        (lambda: Entry.objects.filter(kind="payment").update(reverses=documents()[0].entry), "not the opposite"),
    ],
)
def test_audit_fails_and_names_the_damage(db, english, damage, named):
    money.invoice("2025-05-01", 1100)
    money.pay("2025-06-02", 500)
    money.deposit(100)
    assert audit() == (0, "The books agree: 1 documents and 4 ledger entries.\n")
    connection.check_constraints()
    triggers.drop()
    damage()
    connection.check_constraints()
    triggers.install()
    status, output = audit()
    assert status == 1
    assert named in output
