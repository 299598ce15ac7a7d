import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from contracts.applications import batches, thread, workflow
from contracts.applications.models import Application, Batch
from contracts.applications.registry import KINDS, Family
from contracts.register.models import Notice
from tests import factories as make
from tests.applications_factories import editor, new_point, official, point_data, reviewed, submitted

QUEUE = "/admin/applications/application/"
HEADER = (
    "契約番号,供給地点特定番号,開始希望日,需要者名,需要場所,用途,検針区域,"
    "サービス,供給電気方式,契約決定方法,契約値,customer_consents"
)


@pytest.fixture
def applicant(client, db):
    make.district()
    client.force_login(editor(make.contract().party))
    return client


def test_every_kinds_form_opens_saves_an_empty_draft_and_says_what_is_missing(applicant):
    for code, kind in KINDS.items():
        path = reverse("application-new", args=[code])
        if kind.family is Family.OPERATOR:
            assert applicant.get(path).status_code == 403
        else:
            assert applicant.get(path).status_code == 200
            assert applicant.post(path, follow=True).context["form"].errors, code


def test_a_refusal_stands_beside_its_field_and_what_was_typed_is_kept(applicant):
    typed = point_data(start="2099-04-01", contract_value="３５", customer_name="<b>架空</b>")
    page = applicant.post("/applications/new/supply_point/", typed, follow=True)
    assert "約款19(2)イ(ロ)" in page.context["form"].errors["contract_value"][0]
    assert 'value="&lt;b&gt;架空&lt;/b&gt;"' in page.text


def test_an_internal_note_and_an_unapproved_answer_stay_internal(applicant):
    application = reviewed(new_point(), agreed_date="2099-01-02")
    thread.write(application, "社内の話", by=official("reviewer"), is_internal=True)
    thread.write(application, "確認中です", by=official("reviewer"))
    text = applicant.get(application.get_absolute_url()).text
    assert ("確認中です" in text, "社内" in text, "the-reviewer" in text) == (True, False, False)


def test_the_list_is_searched_and_exported(applicant):
    first, second = new_point(1), new_point(2)
    assert list(applicant.get("/applications/", {"text": first.number.lower()}).context["page_obj"]) == [first]
    exported = applicant.get("/applications/", {"text": second.point_number, "format": "csv"}).getvalue().decode()
    assert exported.splitlines()[1].startswith(f"{second.number},供給地点の追加,提出済み,C-1,")


def upload(applicant, *rows, header=HEADER):
    file = SimpleUploadedFile("申込.csv", "\r\n".join([header, *rows, ""]).encode("cp932"))
    return applicant.post("/applications/files/", {"kind": "supply_point", "file": file})


def row(serial, amperes=30):
    return f"C-1,{make.point_number(serial)},2099/4/1,架空,架空市,住宅,01,電灯標準,単相3線式,電流,{amperes},はい"


def test_a_file_is_previewed_row_by_row_and_only_its_good_rows_are_submitted(
    applicant, django_capture_on_commit_callbacks, monkeypatch
):
    monkeypatch.setattr(batches, "ROWS_A_STEP", 2)
    with django_capture_on_commit_callbacks(execute=True):
        path = upload(applicant, row(1), row(2, 35), row(1, 40), row(3), row(4)).url
    rows = list(applicant.get(path).context["page_obj"])
    assert [(each.line, each.result) for each in rows] == [
        (2, "good"),
        (3, "bad"),
        (4, "bad"),
        (5, "good"),
        (6, "good"),
    ]
    assert rows[1].problems[0][:2] == ["契約値", "35"]
    assert not Application.objects.exists()
    new_point(4)
    for _twice in range(2):
        with django_capture_on_commit_callbacks(execute=True):
            applicant.post(path)
    assert [each.result for each in Batch.objects.get().rows.order_by("pk")] == [
        "submitted",
        "bad",
        "bad",
        "submitted",
        "bad",
    ]
    assert Application.objects.filter(state="submitted").count() == 3


def test_beat_finishes_a_file_whose_task_was_lost(applicant):
    upload(applicant, row(1))
    batches.carry_on()
    assert Batch.objects.get(is_working=False).rows.get().result == "good"


@pytest.mark.parametrize(
    ("header", "rows", "cause"),
    [
        (HEADER, [], "申込みの行がありません"),
        (f"{HEADER},色", [f"{row(1)},赤"], "色"),
        (HEADER.replace("用途", "目的"), [row(1)], "用途"),
    ],
)
def test_a_file_that_cannot_be_read_is_refused_whole(applicant, header, rows, cause):
    assert cause in upload(applicant, *rows, header=header).context["form"].errors["file"][0]
    assert not Batch.objects.exists()


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_each_blank_file_is_read_by_its_own_kind(applicant, format):
    for code in (code for code, kind in KINDS.items() if kind.takes_files):
        blank = SimpleUploadedFile("a", applicant.get(f"/applications/files/{code}.{format}").content)
        errors = applicant.post("/applications/files/", {"kind": code, "file": blank}).context["form"].errors
        assert "申込みの行がありません" in errors["file"][0]


def test_the_queue_is_in_order_of_deadline_and_holds_no_unsent_draft(client, db):
    later, sooner = new_point(1), new_point(2, start=new_point(3).received_date)
    workflow.draft("supply_point", {}, party=later.party, by=later.created_by)
    client.force_login(official("reviewer"))
    listed = list(client.get(QUEUE).context["cl"].result_list)
    assert (listed[:2], len(listed)) == ([sooner, later], 3)


def test_a_superuser_cannot_approve_their_own_review_by_page_or_by_bulk_action(client, db):
    own, others = new_point(1), reviewed(new_point(2))
    client.force_login(make.staff(username="boss", is_superuser=True))
    client.post(QUEUE, {"action": "finish_review", "_selected_action": [own.pk]})
    client.post(f"{QUEUE}{own.pk}/act/", {"act": "approve"})
    client.post(f"{QUEUE}{own.pk}/change/", {"state": "approved"})
    client.post(QUEUE, {"action": "approve", "_selected_action": [own.pk, others.pk]})
    assert [each.status for each in Application.objects.order_by("pk")] == ["承認待ち", "承認済み"]


def test_a_reviewer_drafts_a_cancellation_in_the_admin(client, db):
    party = make.contract().party
    client.force_login(official("reviewer"))
    form = client.post(f"{QUEUE}add/", {"party": party.pk, "kind": "cancellation"}).url
    client.post(form, {"contract": "C-1", "ground": "unpaid", "reason": "未払い", "end_date": "2099-04-01"})
    page = client.post(f"{QUEUE}{Application.objects.get().pk}/act/", {"act": "submit"}, follow=True)
    assert page.context["application"].state == "submitted"
    assert "2099/04/01" in page.text


def test_a_cancellation_is_never_worded_as_something_that_the_holder_applied_for(client, db):
    party = make.contract().party
    data = {"contract": "C-1", "ground": "unpaid", "reason": "未払い", "end_date": "2099-04-01"}
    cancellation = reviewed(submitted("cancellation", party, **data))
    client.force_login(official("approver"))
    review = client.get(f"{QUEUE}{cancellation.pk}/change/").text
    workflow.approve(cancellation, by=official("approver"))
    client.force_login(editor(party))
    seen = client.get(cancellation.get_absolute_url()).text
    notice = " ".join(str(each.message) for each in Notice.objects.filter(party=party))

    assert "承認して契約者に通知する" in review
    assert all("当社が決定し、通知書を発行しました" in text for text in (seen, notice))
    for words in ("申込者", "申込みの内容", "受付日", "回答期限", "約款16", "申込みを受け付け", "申込みを承諾"):
        assert words not in review + seen + notice


def test_a_form_with_an_empty_list_says_what_must_come_first(applicant):
    assert "「契約番号」に選べるものがありません" in applicant.get("/applications/new/receiving_point/").text
    assert "選べるものがありません" not in applicant.get("/applications/new/supply_point/").text


def test_an_applicants_message_waits_in_a_queue_until_staff_answer_it(client, db):
    application, reviewer = new_point(), official("reviewer")
    client.force_login(reviewer)
    counts = []
    for by, is_internal in ((application.created_by, False), (reviewer, True), (reviewer, False)):
        thread.write(application, "連絡", by=by, is_internal=is_internal)
        counts.append(len(client.get(QUEUE, {"queue": "messages"}).context["cl"].result_list))
    assert counts == [1, 1, 0]


def test_from_a_points_page_only_suitable_kinds_are_offered_and_the_form_is_filled_in(applicant):
    query = f"?contract=C-1&amp;point_number={make.supply_point(1).number}"
    assert f"/applications/new/{query}" in applicant.get(f"/points/{make.point_number(1)}/").text
    offered = applicant.get(f"/applications/new/{query}".replace("&amp;", "&")).text
    assert (f"power_change/{query}" in offered, "receiving_change" in offered) == (True, False)
    assert make.point_number(1) in applicant.get(f"/applications/new/power_change/{query}".replace("&amp;", "&")).text
