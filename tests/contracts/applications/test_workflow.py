import io
from concurrent.futures import ThreadPoolExecutor
from datetime import date

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import IntegrityError, connection, transaction
from pypdf import PdfReader

from contracts.applications import document, thread, workflow
from contracts.applications.models import Application
from contracts.core import audit
from contracts.register.models import SupplyTerms
from contracts.terms.messages import Refused
from tests import factories as make
from tests.applications_factories import approved, editor, new_point, official, on, reviewed


def test_approval_writes_the_terms_and_every_step_is_logged_and_told():
    application = approved(new_point(start="2026-07-01"))
    terms = SupplyTerms.objects.get()
    assert (terms.point.number, terms.start_date, terms.contract_value) == (make.point_number(1), date(2026, 7, 1), 30)
    steps = [entry.action.removeprefix("application.") for entry in audit.entries_for(application)]
    assert steps == ["drafted", "submitted", "taken_up", "reviewed", "approved"]
    assert [str(notice).split(": ")[1] for notice in application.party.notices.order_by("pk")] == [
        "The application was received",
        "The review has started",
        "The application was approved",
    ]


def test_a_draft_keeps_what_was_typed_and_drops_what_is_not_asked():
    typed = {
        "point_number": "０３－００００ー1",
        "service": "電灯定額",
        "method": "ampere",
        "equipment": "まだ",
        "start_date": "来月",
    }
    draft = workflow.draft("supply_point", typed, party=make.party(), by=editor(make.party()))
    assert draft.data == {
        "point_number": "0300001",
        "service": "lighting_flat",
        "equipment": "まだ",
        "start_date": "来月",
    }
    with pytest.raises(Refused, match="22 digits"):
        workflow.submit(draft, by=draft.created_by)


def test_full_width_digits_are_read_as_numbers():
    application = new_point(start="２０２６／７／１", contract_value="４０", expected_kwh="１，２００")
    assert [application.data[name] for name in ("start_date", "contract_value", "expected_kwh")] == [
        "2026-07-01",
        "40",
        "1200",
    ]


@pytest.mark.parametrize("part", ["drafted", "edited", "reviewed", "began the review", "attached"])
def test_a_superuser_who_had_a_hand_in_an_application_cannot_approve_it(part):
    boss, application = make.staff(username="boss", is_superuser=True), new_point()
    if part == "drafted":
        workflow.withdraw(application, by=application.created_by)
        application, _ = workflow.send_in("supply_point", application.data, party=application.party, by=boss)
    elif part == "edited":
        workflow.submit(workflow.edit(application, application.data, by=boss), by=application.created_by)
    elif part == "attached":
        thread.attach(application, SimpleUploadedFile("a.pdf", b"x"), by=boss)
    elif part == "began the review":
        workflow.review(application, by=boss, finish=False)
    application = reviewed(application)
    if part == "reviewed":
        workflow.review(application, by=boss, checked=application.checked)
    with pytest.raises(Refused, match="cannot approve"):
        workflow.approve(application, by=boss)
    assert not SupplyTerms.objects.exists()


def test_the_database_itself_refuses_a_reviewers_approval_and_any_change_to_a_decision():
    application = reviewed(new_point())
    rows = Application.objects.filter(pk=application.pk)
    with pytest.raises(IntegrityError), transaction.atomic():
        rows.update(state="approved", decided_by=application.reviewed_by)
    workflow.approve(application, by=official("approver"))
    with pytest.raises(IntegrityError), transaction.atomic():
        rows.update(data={})


@pytest.mark.parametrize("role", ["reviewer", "clerk", "auditor"])
def test_only_an_approver_approves(role):
    with pytest.raises(PermissionDenied):
        workflow.approve(reviewed(new_point()), by=make.staff(role))


def test_a_review_is_not_finished_until_its_checklist_is():
    with pytest.raises(Refused, match="has not confirmed"):
        workflow.review(new_point(), by=official("reviewer"), checked=["consents"])


def test_an_edit_or_a_new_attachment_after_review_needs_a_new_review():
    application = reviewed(new_point())
    by = application.created_by
    workflow.submit(workflow.edit(application, {**application.data, "contract_value": 60}, by=by), by=by)
    with pytest.raises(Refused, match="not complete"):
        workflow.approve(application, by=official("approver"))
    reviewed(application)
    thread.attach(application, SimpleUploadedFile("a.pdf", b"x"), by=by)
    with pytest.raises(Refused, match="not complete"):
        workflow.approve(application, by=official("approver"))


def test_an_approver_whose_page_is_out_of_date_is_stopped():
    seen = reviewed(new_point(start="2026-07-01"))
    reviewed(seen, agreed_date="2026-08-01")
    with pytest.raises(Refused, match="has changed"):
        workflow.approve(seen, by=official("approver"), revision=seen.revision)


def test_approval_checks_the_register_as_it_then_stands():
    ours, theirs = reviewed(new_point()), new_point(party=make.party("40023"))
    approved(theirs)
    with pytest.raises(Refused, match="already supplied"):
        workflow.approve(ours, by=official("approver"))
    assert SupplyTerms.objects.get().contract.party.code == "40023"


@pytest.mark.django_db(transaction=True)
def test_two_approvers_at_once_give_one_result():
    application = reviewed(new_point())

    def approve(by):
        try:
            return workflow.approve(application, by=by).state
        except Refused:
            return "too late"
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        results = pool.map(approve, [make.staff("approver", username=name) for name in "ab"])
    assert sorted(results) == ["approved", "too late"]
    assert audit.entries_for(application).filter(action="application.approved").count() == 1


def test_a_return_keeps_the_day_of_receipt_unless_the_request_itself_changes():
    application = workflow.send_back(new_point(start="2026-07-01"), reason="住所", by=official("reviewer"))
    by = application.created_by
    with on("2026-06-05"):
        again = workflow.submit(workflow.edit(application, {**application.data, "address": "2番地"}, by=by), by=by)
        assert (again.received_date, again.reason) == (date(2026, 6, 1), "")
        moved = workflow.submit(workflow.edit(again, {**again.data, "start_date": "2026-08-01"}, by=by), by=by)
        assert moved.received_date == date(2026, 6, 5)


def test_a_refusal_needs_a_reason_which_the_applicant_is_told():
    application = new_point()
    with pytest.raises(Refused, match="reason"):
        workflow.refuse(application, reason=" ", by=official("approver"))
    workflow.refuse(application, reason="料金の未払い", by=official("approver"))
    assert "料金の未払い" in str(application.party.notices.latest("pk"))
    with pytest.raises(Refused, match="cannot be done now"):
        workflow.withdraw(application, by=application.created_by)


def test_the_contract_document_reads_as_it_did_on_the_day_of_approval():
    application = approved(new_point(start="2026-07-01", customer_name="#架空 *商店* $1"))
    application.party.name = "改名後"
    application.party.save()
    text = PdfReader(io.BytesIO(document.document_response(application).content)).pages[0].extract_text()
    for expected in ("架空電力40013株式会社", "#架空 *商店* $1", "2026/07/01", "電灯標準", make.point_number(1)):
        assert expected.replace(" ", "") in text.replace(" ", "")


def test_an_attachment_past_the_limit_is_refused():
    application = new_point()
    with pytest.raises(Refused, match="10 MB"):
        thread.attach(application, SimpleUploadedFile("a.pdf", bytes(10 * 2**20 + 1)), by=application.created_by)
