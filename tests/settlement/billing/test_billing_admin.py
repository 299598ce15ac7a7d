from datetime import date

import pytest
import time_machine
from django.test import Client

from contracts.core.admin import Button, lists, row_actions
from settlement.billing.models import Hold, Invoice, Reissue, Run
from tests import billing_helpers as billing
from tests import documents_factories as documents
from tests import factories as make
from tests.documents_factories import csv_rows, queries_for, signed_in

pytestmark = pytest.mark.django_db


@pytest.fixture
def clerk():
    return signed_in(Client(), make.staff("clerk", "approver"))


@pytest.fixture
def approver():
    return signed_in(Client(), make.staff("approver"))


@pytest.fixture
def run_page(clerk, django_capture_on_commit_callbacks):
    documents.settled_point(1)
    make.supply_point(2)
    with django_capture_on_commit_callbacks(execute=True):
        return clerk.post("/admin/billing/run/add/", {"month": "2025-05"}).url


def test_the_review_shows_the_total_and_what_was_held(run_page, approver):
    page = approver.get(run_page).text
    assert "5,489円" in page  # 3 kVA x 152.24 + 722 kWh x 6.97 = 456.72 + 5,032.34
    assert make.point_number(2) in page
    assert str(Hold.objects.get().cause) in page


def test_the_list_of_runs_marks_the_one_whose_drafts_wait(run_page, approver):
    assert approver.get("/admin/billing/run/").text.count(">発行待ち<") == 1
    approver.post(run_page.replace("change", "issue"))
    assert ">発行待ち<" not in approver.get("/admin/billing/run/").text


def test_a_held_charge_leads_a_clerk_to_settling_its_month_again(run_page, clerk, approver):
    again = "/admin/billing/run/add/?month=2025-05"
    assert again in clerk.get("/admin/billing/hold/").text
    assert again not in approver.get("/admin/billing/hold/").text


def test_whoever_started_a_run_cannot_issue_it_but_a_second_person_can(run_page, clerk, approver):
    issue = run_page.replace("change", "issue")
    assert issue not in clerk.get(run_page).text
    clerk.post(issue)
    assert billing.documents() == []
    assert issue in approver.get(run_page).text
    approver.post(issue)
    assert len(billing.documents()) == 1


def test_a_stale_run_offers_no_issuing(run_page, approver):
    make.readings(make.supply_point(1), "2025-04-01", "2025-04-02", 1)
    assert run_page.replace("change", "issue") not in approver.get(run_page).text


def test_a_run_under_way_shows_its_progress_and_keeps_asking(clerk):
    run = Run.objects.create(month=date(2025, 5, 1), state="running")
    for is_done in (True, False, False):
        run.chunks.create(source="wheeling", is_done=is_done)
    page = clerk.get(f"/admin/billing/run/{run.pk}/change/").text
    assert 'max="3" value="1"' in page
    assert "every 2s" in page


@pytest.mark.parametrize("month", ["2025-13", "0001-01", "9999-12", ""])
def test_a_bad_month_starts_no_run(clerk, month):
    assert clerk.post("/admin/billing/run/add/", {"month": month}).context["form"].errors.keys() == {"month"}
    assert not Run.objects.exists()


def test_the_queue_filters_by_age_and_shows_another_apps_button(run_page, clerk, monkeypatch):
    monkeypatch.setattr(row_actions, "functions", [lambda request, hold: Button("推定", f"/guess/{hold.subject}/")])
    assert f"/guess/{make.point_number(2)}/" in clerk.get("/admin/billing/hold/", {"month": "2025-05-01"}).text
    assert clerk.get("/admin/billing/hold/", {"days": 7}).context["cl"].result_count == 0


def test_a_due_date_is_deferred_with_a_reason_and_never_brought_forward(clerk):
    invoice = documents.invoice()
    url = f"/admin/billing/invoice/{invoice.pk}/defer/"
    assert clerk.post(url, {"due_date": "2025-05-02", "reason": ""}).context["form"].errors.keys() == {
        "due_date",
        "reason",
    }
    assert "保留のため" in clerk.post(url, {"due_date": "2025-07-31", "reason": "保留のため"}, follow=True).text
    assert Invoice.objects.get().current_due_date == date(2025, 7, 31)


def test_a_document_is_reissued_to_the_corrected_name_once_a_second_person_approves(clerk, approver):
    invoice, party = documents.invoice(), make.party()
    party.name = "架空新名"
    party.save()
    clerk.post("/admin/billing/reissue/add/", {"invoice": invoice.pk, "reason": "宛名の誤り"})
    request = Reissue.objects.get()
    assert 'value="approve"' in approver.get(f"/admin/billing/reissue/{request.pk}/change/").text
    decision = {"action": "approve", "_selected_action": request.pk, "from_own_page": "1"}
    assert approver.post("/admin/billing/reissue/", decision).url == f"/admin/billing/reissue/{request.pk}/change/"
    assert [each.total for each in billing.documents()] == [1100, -1100, 1100]
    replacement = billing.documents()[-1]
    assert replacement.recipient["name"] == "架空新名"
    assert replacement.number in clerk.get(f"/admin/billing/invoice/{invoice.pk}/change/").text


def test_staff_can_open_a_draft_its_detail_and_its_working(run_page, approver):
    draft = Invoice.objects.get()
    assert "未発行" in approver.get(f"/admin/billing/invoice/{draft.pk}/change/").text
    assert len(csv_rows(approver.get(f"/admin/billing/invoice/{draft.pk}/detail.csv"))) == 2
    assert "2025/04/10 14:00" in approver.get(f"/admin/billing/charge/{draft.charges.get().pk}/change/").text


@time_machine.travel("2025-07-15 12:00 +0900")
def test_a_correction_shows_no_due_date_until_it_is_issued():
    point = documents.settled_point()
    billing.settle("2025-05")
    make.readings(point, "2025-04-10", "2025-04-11", 1)
    billing.settle("2025-05", issue=False)
    approver = signed_in(Client(), make.staff("approver"))
    draft = Invoice.objects.get(number=None)
    for url in ("/admin/billing/invoice/", f"/admin/billing/invoice/{draft.pk}/change/"):
        assert approver.get(url).text.count("発行時に決定") == 1
    billing.settle("2025-05")
    page = approver.get("/admin/billing/invoice/").text
    assert "発行時に決定" not in page
    assert "2025/08/14" in page  # The thirtieth day after 15 July.


@pytest.mark.parametrize("language", ["ja", "en"])
def test_a_list_writes_a_day_one_way_in_both_languages(run_page, approver, language):
    approver.cookies["django_language"] = language
    assert ">2025/06/02<" in approver.get("/admin/billing/invoice/").text  # 31 May is a Saturday.


def test_a_list_stops_counting_but_its_export_is_whole(clerk, monkeypatch):
    monkeypatch.setattr(lists, "MOST_COUNTED", 60)
    documents.invoice(charges=70)
    assert clerk.get("/admin/billing/charge/").context["cl"].result_count == 60
    assert len(csv_rows(clerk.get("/admin/billing/charge/export/"))) == 1 + 70


def test_the_billing_lists_take_no_more_queries_for_more_rows(clerk):
    paths = [
        f"/admin/{name}/" for name in ("billing/invoice", "billing/invoice/export", "billing/charge", "core/auditentry")
    ]
    documents.invoice(), documents.invoice(kwh=1), make.contract("C-2")
    few = [queries_for(clerk, path) for path in paths]
    documents.invoice(make.contract("C-2"), charges=4), documents.invoice(make.contract("C-2"), kwh=1)
    assert [queries_for(clerk, path) for path in paths] == few
