"""One transaction holds the revision while another starts. Each order that could cross is tried on PostgreSQL."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest
from django.db import connection, transaction

from contracts.core import approvals, changes
from contracts.register import services as register
from contracts.register.models import Contract, SupplyTerms
from contracts.terms.messages import Refused
from settlement.billing import issuing
from settlement.billing.models import Invoice, Reissue
from settlement.reserve import statements
from tests import factories as make
from tests import ledger_factories as ledger
from tests.applications_factories import editor
from tests.billing_helpers import settle
from tests.servers import wait_until
from tests.settlement.reserve.test_statements import noticed

pytestmark = [
    pytest.mark.django_db(transaction=True),
    pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has one writer at a time"),
]
JUNE = make.day("2025-06-01")


def race(*, first, second):
    """`first` has the revision, and does the rest of its work only once `second` is waiting. Neither may fail."""

    def run_second():
        try:
            second()
        finally:
            connection.close()

    def is_waiting():
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1 FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY(pg_blocking_pids(pid))")
            return cursor.fetchone() or later.done()

    with ThreadPoolExecutor(1) as pool:
        with transaction.atomic():
            changes.hold_still()
            later = pool.submit(run_second)
            wait_until(is_waiting, "the second transaction")
            first()
        later.result()


@pytest.fixture
def terms():
    make.readings(make.supply_point(), "2025-04-01", "2025-05-01", 1)
    return SupplyTerms.objects.get()


def test_a_payment_and_an_issue_take_turns(terms):
    run, approver = settle("2025-05", issue=False), make.staff("approver")
    race(first=lambda: ledger.pay("2025/05/20", 1000), second=lambda: issuing.issue_run(run, by=approver))
    assert ledger.unpaid() == [Invoice.objects.get().total - 1000]


def test_a_payment_waits_for_a_document_that_is_being_issued(terms):
    race(first=lambda: ledger.invoice("2025-05-01", 3000), second=lambda: ledger.pay("2025/05/20", 1000))
    assert ledger.unpaid() == [2000]


def test_terms_are_edited_while_their_point_is_being_ended(terms):
    race(
        first=lambda: register.end_point(terms.point, contract=terms.contract, end_date=JUNE),
        second=lambda: register.change_terms(terms, start_date=make.day("2025-05-01")),
    )
    assert SupplyTerms.objects.count() == 2


def test_a_fact_is_saved_while_another_transaction_changes_it(terms):
    race(
        first=lambda: register.end_contract(Contract.objects.get(), end_date=JUNE),
        second=transaction.atomic(terms.contract.save),
    )
    assert SupplyTerms.objects.get().end_date == JUNE


def test_a_file_rewrites_a_contract_that_is_being_ended(terms):
    file = "契約番号,事業者コード,契約種別,開始日\nC-1,40013,接続供給,2024/03/01\n"
    race(first=lambda: register.end_contract(terms.contract, end_date=JUNE), second=lambda: ledger.load(file))
    assert Contract.objects.get().start_date == make.day("2024-03-01")


def test_a_provider_replies_late_while_its_statement_is_being_reissued():
    party, purchase = noticed()
    request, by = approvals.request(Reissue(invoice=purchase, reason="宛名"), by=ledger.person("clerk")), editor(party)

    def reply():
        with ledger.on("2025-06-19"), suppress(Refused):
            statements.reply(purchase, "invoice", by=by)

    race(first=lambda: approvals.approve(request, by=make.staff("approver", username="second")), second=reply)
    assert Invoice.objects.filter(replaces=purchase).exists()


def test_the_server_is_asked_to_notice_a_machine_that_has_vanished():
    with connection.cursor() as cursor:
        cursor.execute("SELECT source FROM pg_settings WHERE name = 'tcp_keepalives_idle'")
        assert cursor.fetchone() == ("client",)
