import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from contracts.applications import thread, workflow
from contracts.applications.models import Application
from portal.accounts import tokens
from tests import factories as make
from tests.applications_factories import approved, official, point_data

LIST = "/api/v1/applications/"


@pytest.fixture
def api(db):
    secret = tokens.make(make.contract().party, name="t", scope="write", by=None)
    client = Client(headers={"Authorization": f"Bearer {secret}"})
    client.cookies["django_language"] = "en"
    return client


def send(api, key="", **more):
    body = {"kind": "supply_point", "data": point_data(start="2099-04-01", **more)}
    return api.post(LIST, body, content_type="application/json", headers={"Idempotency-Key": key})


def test_a_repeat_under_one_key_gives_the_first_application_and_another_body_is_a_conflict(api):
    first, again, other = send(api, "k1"), send(api, "k1"), send(api, "k1", contract_value=40)
    assert [reply.status_code for reply in (first, again, other)] == [201, 200, 409]
    assert first.json() == again.json()
    assert Application.objects.get().state == first.json()["state"] == "submitted"


@pytest.mark.parametrize(
    ("changed", "cause"),
    [
        ({"contract_value": 35}, "約款19(2)イ(ロ)"),
        ({"contract_value": "NaN"}, "number"),
        ({"contract_value": [30]}, "one value"),
        ({"colour": "red"}, "no such field"),
        ({"customer_consents": False}, "cannot be accepted"),
        ({"customer_name": "長" * 20_000}, "at most 200"),
    ],
)
def test_a_bad_application_is_refused_by_field_and_nothing_is_stored(api, changed, cause):
    reply = send(api, "k1", **changed)
    assert reply.status_code == 400
    assert cause in reply.json()["data"][next(iter(changed))][0]
    assert not Application.objects.exists()


def test_an_applicant_cannot_send_an_act_of_the_operator(api):
    assert api.post(LIST, {"kind": "cancellation", "data": {}}, content_type="application/json").status_code == 400


def test_a_returned_application_is_corrected_submitted_and_followed_to_its_document(api):
    path = f"{LIST}{send(api).json()['id']}/"
    application = workflow.send_back(Application.objects.get(), reason="承諾書がない", by=official("reviewer"))
    thread.write(application, "社内の話", by=official("reviewer"), is_internal=True)
    returned = api.get(path).json()
    assert (returned["state"], returned["reason"]) == ("returned", "承諾書がない")
    api.put(path, {"data": {**returned["data"], "contract_value": 40}}, content_type="application/json")
    attachment = api.post(f"{path}attachments/", {"file": SimpleUploadedFile("承諾書.html", b"<p>")}).json()
    api.post(f"{path}messages/", {"text": "添付しました"}, content_type="application/json")
    assert api.post(f"{path}submit/").json()["state"] == "submitted"
    assert api.get(f"{path}pdf/").status_code == 404
    approved(application)
    assert api.get(f"{path}pdf/").content.startswith(b"%PDF")
    assert [message["text"] for message in api.get(f"{path}messages/").json()["results"]] == ["添付しました"]
    download = api.get(f"{path}attachments/{attachment['id']}/")
    assert (download["Content-Type"], download["Content-Disposition"][:10]) == (
        "application/octet-stream",
        "attachment",
    )
    assert api.post(f"{path}withdraw/").status_code == 409


def test_the_kinds_describe_their_own_fields(api):
    kind = next(
        kind for kind in api.get("/api/v1/application-kinds/").json()["results"] if kind["code"] == "supply_point"
    )
    method = next(question for question in kind["questions"] if question["name"] == "method")
    assert method["options"] == ["measured", "ampere", "breaker", "agreed"]
    assert "lighting_flat" not in method["asked_when"][0]["service"]
