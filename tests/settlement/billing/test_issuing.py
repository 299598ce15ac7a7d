from datetime import date
from io import StringIO

import pytest
import time_machine
from django.core.exceptions import PermissionDenied
from django.core.management import CommandError, call_command
from django.db import IntegrityError, connection, transaction
from django.test.utils import CaptureQueriesContext

from contracts.core import approvals, triggers
from contracts.core.models import AuditEntry
from contracts.register.models import Operator, Party
from contracts.terms.messages import Refused, verbatim
from settlement.billing import issuing, proofs, review, runs, schedule, services
from settlement.billing.models import Charge, Invoice, Reissue, Run
from settlement.rules.wheeling import charges
from settlement.wheeling.source import WheelingSource
from tests import documents_factories
from tests import factories as f
from tests.billing_helpers import amounts, causes, documents, settle

pytestmark = pytest.mark.django_db

MAY = date(2025, 5, 1)
APRILS_CHARGE = 2965  # 3 x 152.24 + 360 x 6.97


@pytest.fixture
def point():
    made = f.supply_point()
    f.readings(made, "2025-04-01", "2025-06-01", 0.25)
    return made


def test_whoever_started_the_run_cannot_issue_it_even_as_a_superuser(point):
    boss, approver = f.staff(username="boss", is_superuser=True), f.staff("approver")
    runs.settle_here(MAY, by=boss)
    run = settle("2025-05", issue=False)
    with pytest.raises(Refused):
        issuing.issue_run(run, by=boss)
    with pytest.raises(PermissionDenied):
        issuing.issue_run(run, by=f.staff("clerk"))
    assert documents() == []
    issuing.issue_run(run, by=approver)
    assert [(each.total, each.issued_by) for each in documents()] == [(APRILS_CHARGE, approver)]


def test_a_draft_is_not_issued_once_its_readings_have_changed(point):
    run, approver = settle("2025-05", issue=False), f.staff("approver")
    f.readings(point, "2025-04-10", "2025-04-11", 0.5)
    with pytest.raises(issuing.StaleDrafts):
        issuing.issue_run(run, by=approver)
    issuing.issue_run(settle("2025-05", issue=False), by=approver)
    assert [each.total for each in documents()] == [3049]  # 372 kWh


def test_a_draft_is_not_issued_once_its_terms_have_changed(point):
    run, approver = settle("2025-05", issue=False), f.staff("approver")
    f.supply_point(value=40)
    with pytest.raises(issuing.StaleDrafts):
        issuing.issue_run(run, by=approver)
    issuing.issue_run(settle("2025-05", issue=False), by=approver)
    assert [each.total for each in documents()] == [3118]  # 4 x 152.24 + 360 x 6.97


def test_a_draft_whose_lines_are_not_those_that_were_reviewed_is_not_issued(point):
    f.readings(f.supply_point(2), "2025-04-01", "2025-05-01", 0.25)
    run = settle("2025-05", issue=False)
    Charge.objects.filter(subject=point.number).delete()  # As when another month's run takes the charge over.
    with pytest.raises(issuing.StaleDrafts):
        issuing.issue_run(run, by=f.staff("approver"))


def test_readings_for_later_days_do_not_make_a_draft_stale(point):
    run = settle("2025-05", issue=False)
    f.readings(point, "2025-06-01", "2025-06-02", 0.5)
    assert len(issuing.issue_run(run, by=f.staff("approver"))) == 1


def test_the_database_refuses_any_change_to_what_was_issued(point):
    settle("2025-05")
    extra = Charge.objects.get()
    extra.pk, extra.version = None, 2
    for change in (
        lambda: Invoice.objects.update(total=1),
        lambda: Charge.objects.update(amount=1),
        lambda: Charge.objects.all().delete(),
        lambda: AuditEntry.objects.all().delete(),
        extra.save,
    ):
        with pytest.raises(IntegrityError), transaction.atomic():
            change()


@pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has no TRUNCATE")
@pytest.mark.parametrize("table", ["billing_charge", "ledger_posting", "core_auditentry", "register_party"])
def test_no_table_can_be_truncated_if_final_records_would_go(point, table):
    settle("2025-05")
    connection.check_constraints()
    with pytest.raises(IntegrityError, match="final"), transaction.atomic():
        connection.cursor().execute(f"TRUNCATE {table} CASCADE")


@pytest.mark.skipif(connection.vendor != "sqlite", reason="PostgreSQL has no REPLACE")
def test_a_final_record_cannot_be_replaced(point):
    settle("2025-05")
    with pytest.raises(IntegrityError, match="final"), transaction.atomic():
        connection.cursor().execute("REPLACE INTO billing_invoice SELECT * FROM billing_invoice")


def test_a_reissue_cancels_the_corrections_too_and_takes_todays_name(point):
    settle("2025-05")
    f.readings(point, "2025-04-10", "2025-04-11", 0.5)
    settle("2025-05")
    Party.objects.update(name="改称後の架空電力")
    clerk = f.staff("clerk", "approver")
    request = approvals.request(Reissue(invoice=documents()[0], reason="宛名の誤り"), by=clerk)
    with pytest.raises(Refused):
        approvals.approve(request, by=clerk)
    approvals.approve(request, by=f.staff("approver"))

    original, _, cancellation, replacement = documents()
    assert (cancellation.total, cancellation.corrects, replacement.total) == (-3049, original, 3049)
    assert (original.recipient["name"], replacement.recipient["name"]) == ("架空電力40013株式会社", "改称後の架空電力")
    f.readings(point, "2025-04-10", "2025-04-11", 0.25)
    settle("2025-05")
    assert (documents()[-1].corrects, amounts()) == (replacement, [APRILS_CHARGE])
    assert list(proofs.problems()) == []


def test_a_deferred_due_date_is_kept_beside_the_printed_one(point):
    settle("2025-05")
    services.change_due_date(documents()[0], due_date=date(2025, 7, 1), reason=verbatim("保留のため"), by=None)
    assert (documents()[0].due_date, documents()[0].current_due_date) == (date(2025, 6, 2), date(2025, 7, 1))


def test_the_review_ranks_charges_by_their_move_against_the_period_before(point):
    other = f.supply_point(2)
    f.readings(other, "2025-04-01", "2025-06-01", lambda day, _: 0.25 if day.month == 4 else 0)
    settle("2025-05")
    run = settle("2025-06", issue=False)
    assert [(c.subject, c.movement) for c in review.movers(run)] == [
        (other.number, 228 - APRILS_CHARGE),
        (point.number, 3049 - APRILS_CHARGE),
    ]
    assert review.totals(review.documents(run)) == [("wheeling", 2, 228 + 3049)]


def test_one_points_fault_holds_that_point_and_the_rest_go_on(point, monkeypatch):
    f.readings(f.supply_point(2), "2025-04-01", "2025-05-01", 0.25)
    price = charges.price
    with monkeypatch.context() as patch:
        patch.setattr(charges, "price", lambda facts: 1 / 0 if facts.number == point.number else price(facts))
        settle("2025-05")
    assert (amounts(), causes()) == ([APRILS_CHARGE], ["hold.failed"])
    settle("2025-05")
    assert (amounts(), causes()) == ([APRILS_CHARGE] * 2, [])


def test_a_source_that_fails_issues_nothing_and_blocks_no_later_run(point, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(CommandError, match="ZeroDivisionError"):
        patch.setattr(WheelingSource, "price", lambda *args: 1 / 0)
        call_command("settle", "2025-05", "--issue")
    assert documents() == []
    settle("2025-05")
    assert amounts() == [APRILS_CHARGE]


def test_settle_exits_with_3_and_names_each_held_point(point):
    silent, output = f.supply_point(2), StringIO()
    with pytest.raises(SystemExit, match="3"):
        call_command("settle", "2025-05", "--issue", stdout=output)
    assert silent.number in output.getvalue()
    assert "2,965円" in output.getvalue()


def test_a_chunk_costs_the_same_queries_however_many_points_it_has(point):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            runs.settle(MAY, full=True)
        return len(captured)

    settle("2025-05", issue=False)
    few = queries()
    for serial in range(2, 12):
        f.readings(f.supply_point(serial), "2025-04-01", "2025-05-01", 0.25)
    assert queries() == few


def test_a_second_run_works_out_only_the_points_that_changed(point):
    f.readings(f.supply_point(2), "2025-04-01", "2025-05-01", 0.25)
    settle("2025-05")
    f.readings(point, "2025-04-10", "2025-04-11", 0.5)
    parts = settle("2025-05").chunks.filter(source="wheeling").values_list("part", flat=True)
    assert list(parts) == [{"ids": [point.pk]}]


def test_beat_does_nothing_until_a_month_has_been_settled_or_a_date_is_set(point):
    schedule.settle_what_is_due()
    assert not Run.objects.exists()


def test_beat_settles_each_district_once_as_its_day_passes_in_japan(point):
    f.readings(f.supply_point(2, district=f.district(10), start="2025-04-10"), "2025-04-10", "2025-05-10", 0.25)
    Operator.objects.create(pk=1, settle_from_date=MAY, issues_automatically=True)
    for moment in ("05-01 00:30", "05-01 09:30", "05-10 00:30", "05-10 09:30"):
        with time_machine.travel(f"2025-{moment} +0900"):
            schedule.settle_what_is_due()
    assert [(each.issue_date.day, each.total) for each in documents()] == [(1, APRILS_CHARGE), (10, APRILS_CHARGE)]
    assert Run.objects.count() == 2


@time_machine.travel("2025-06-15 12:00 +0900")
def test_beat_goes_on_from_the_first_month_settled_and_leaves_drafts_for_an_approver(point):
    settle("2025-05")
    f.readings(point, "2025-04-10", "2025-04-11", 0.5)
    schedule.settle_what_is_due()
    drafts = Invoice.objects.filter(number=None).order_by("month")
    assert [each.total for each in drafts] == [3049 - APRILS_CHARGE, 3049]


@pytest.mark.parametrize(
    "damage",
    [
        lambda: Invoice.objects.update(total=1),
        lambda: Invoice.objects.update(number="2020-0000002"),
        lambda: Charge.objects.update(amount=1),
    ],
)
@pytest.mark.django_db(transaction=True)
def test_the_proofs_name_damage(point, damage):
    settle("2025-05")
    triggers.drop()
    damage()
    triggers.install()
    assert list(proofs.problems())


def test_issuing_takes_no_more_queries_for_more_documents():
    def queries(month, contracts):
        for serial in contracts:
            made = f.supply_point(serial, under=f.contract(f"C-{serial}"))
            f.readings(made, "2025-04-01", "2025-07-01", 0.25)
        run, approver = settle(month, issue=False), f.staff("approver", username=month)
        with CaptureQueriesContext(connection) as captured:
            issued = issuing.issue_run(run, by=approver)
        return len(issued), len(captured)

    queries("2025-05", [1])
    (few, for_few), (many, for_many) = queries("2025-06", []), queries("2025-07", range(2, 6))
    assert (few, many, for_many) == (1, 5, for_few)


def test_a_run_leaves_alone_a_charge_of_another_kind_on_the_same_point(point):
    services.bill_now([documents_factories.due(f.contract(), kind="early_ending")], by=None)
    settle("2025-05")
    assert (amounts("early_ending"), amounts("wheeling")) == ([100 * 11], [APRILS_CHARGE])
