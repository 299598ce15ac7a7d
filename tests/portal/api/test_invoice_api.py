import pytest
from django.core.management import call_command
from django.test import Client

from portal.accounts import tokens
from tests import documents_factories as documents
from tests import factories as make

pytestmark = pytest.mark.django_db


@pytest.fixture
def api():
    return Client(headers={"Authorization": f"Bearer {tokens.make(make.party(), name='t', scope='read', by=None)}"})


def test_the_list_pages_through_the_partys_own_documents_newest_first(api):
    original, correction = documents.invoice(), documents.invoice(kwh=90)
    documents.invoice(make.contract("RIVAL-1", of=make.party("40099")))
    first = api.get("/api/v1/invoices/", {"page_size": 1}).json()
    second = api.get(first["next"]).json()
    assert [page["results"][0]["number"] for page in (first, second)] == [correction.number, original.number]
    assert second["next"] is None
    wanted = {"contract": "C-1", "total": -110, "tax": -10, "untaxed": 0, "corrects": original.number}
    assert wanted.items() <= first["results"][0].items()
    assert second["results"][0]["corrects"] is None


def test_filters_narrow_the_list_and_a_bad_one_is_a_400(api):
    may, _ = documents.invoice(month=4), documents.invoice(month=5)
    assert [each["number"] for each in api.get("/api/v1/invoices/?month=2025-05").json()["results"]] == [may.number]
    assert api.get("/api/v1/invoices/?issued_from=soon").status_code == 400


def test_a_charge_comes_with_its_exact_working(api):
    number = documents.invoice(charges=2, kwh=3, price="6.97").number
    (charge,) = api.get(f"/api/v1/invoices/{number}/charges/", {"subject": make.point_number(2)}).json()["results"]
    assert charge["amount"] == 20
    wanted = {"article": "約款19(3)", "quantity": "3", "unit_price": "6.97", "amount": "20.91"}
    assert wanted.items() <= charge["working"][0].items()


def test_the_pdf_is_served_to_a_client_that_accepts_only_pdf(api):
    reply = api.get(f"/api/v1/invoices/{documents.invoice().number}/pdf/", headers={"Accept": "application/pdf"})
    assert (reply["Content-Type"], reply.content[:5]) == ("application/pdf", b"%PDF-")


def test_the_schema_is_valid_and_draws_no_warning(tmp_path):
    call_command("spectacular", validate=True, fail_on_warn=True, file=str(tmp_path / "schema.yaml"))
    assert "/api/v1/invoices/{number}/charges/" in (tmp_path / "schema.yaml").read_text()
