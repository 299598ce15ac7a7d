import io

import pytest
from python_calamine import CalamineWorkbook

from contracts.core.paging import PAGE_SIZE
from settlement.billing.models import Charge
from tests import billing_helpers as billing
from tests import documents_factories as documents
from tests import factories as make
from tests.documents_factories import csv_rows, queries_for, signed_in

pytestmark = pytest.mark.django_db


@pytest.fixture
def retailer(client):
    return signed_in(client, make.member())


def test_a_party_sees_no_draft_nor_a_trace_of_one(retailer):
    point = documents.settled_point()
    billing.settle("2025-05")
    make.readings(point, "2025-04-01", "2025-04-02", 1)
    billing.settle("2025-05", issue=False)
    issued, draft = Charge.objects.order_by("version")
    number = issued.invoice.number
    assert list(retailer.get("/invoices/").context["page_obj"]) == [issued.invoice]
    assert retailer.get(f"/invoices/{number}/").context["corrections"] == []
    assert retailer.get(f"/invoices/{number}/charges/{issued.pk}/").context["versions"] == [issued]
    assert list(retailer.get(f"/points/{point.number}/").context["charges"]) == [issued]
    assert retailer.get(f"/invoices/{number}/charges/{draft.pk}/").status_code == 404


def test_a_line_leads_to_its_working_and_its_peak(retailer):
    documents.settled_point()
    invoice = documents.invoice()
    url = f"/invoices/{invoice.number}/charges/{invoice.charges.get().pk}/"
    assert url in retailer.get(f"/invoices/{invoice.number}/").text
    page = retailer.get(url).text
    for shown in ("約款19(3)", "100 kWh", "11.00", "1,100円", 'class="mark"', "最大 2 kWh（2025/04/10 14:00）"):
        assert shown in page


def test_after_a_change_of_retailer_each_sees_only_its_own_terms_and_days(retailer):
    point = documents.settled_point(under=make.contract("RIVAL-1", of=make.party("40099")), customer_name="前の名義")
    make.supply_point(start="2025-04-21")
    invoice = documents.invoice()  # Its days, 1 to 28 April, reach back into the other retailer's.
    page = retailer.get(f"/points/{point.number}/")
    assert page.context["profile"].total_kwh == 10 * 48 * 0.5
    charge = retailer.get(f"/invoices/{invoice.number}/charges/{invoice.charges.get().pk}/")
    assert charge.context["profile"].total_kwh == 8 * 48 * 0.5
    for text in (page.text, charge.text, retailer.get("/points/", {"ended": "on"}).text):
        assert [secret for secret in ("RIVAL-1", "前の名義", "04/10 14:00") if secret in text] == []


def test_a_month_before_the_point_was_theirs_is_not_offered(retailer):
    point = documents.settled_point(under=make.contract("RIVAL-1", of=make.party("40099")))
    make.supply_point(start="2025-05-01")
    page = retailer.get(f"/points/{point.number}/", {"month": "2025-04"})
    assert (page.context["months"], page.context["profile"]) == ([], None)


def test_the_lines_page_forwards_and_back_and_are_found_by_number(retailer):
    url = f"/invoices/{documents.invoice(charges=PAGE_SIZE + 2).number}/"
    first = retailer.get(url, {"after": "9" * 30}).context["page_obj"]
    second = retailer.get(url, {"after": first.last_key}).context["page_obj"]
    assert (len(first), first.has_previous, len(second), second.has_next) == (PAGE_SIZE, False, 2, False)
    assert retailer.get(url, {"before": second.first_key}).context["page_obj"] == first
    assert retailer.get(url, {"q": second.rows[0].subject}).context["page_obj"].rows == second.rows[:1]


def test_the_list_filters_by_month_and_explains_a_bad_one(retailer):
    may, _ = documents.invoice(month=4), documents.invoice(month=5)
    assert list(retailer.get("/invoices/", {"month": "2025-05"}).context["page_obj"]) == [may]
    assert "2025-05 の形式" in retailer.get("/invoices/", {"month": "May"}).text


def test_the_detail_adds_up_to_the_document_and_keeps_text_as_text(retailer):
    make.supply_point(customer_name="=架空()")
    url = f"/invoices/{documents.invoice(charges=3).number}/detail"
    header, *rows = csv_rows(retailer.get(f"{url}.csv"))
    assert sum(int(row[header.index("今回の請求額")]) for row in rows) == 3 * 100 * 11
    assert rows[0][3] == "'=架空()"
    assert rows[0][-1] == "電力量料金 [約款19(3)] 100 kWh × 11.00 = 1,100.00"
    sheet = CalamineWorkbook.from_filelike(io.BytesIO(retailer.get(f"{url}.xlsx").getvalue())).get_sheet_by_index(0)
    assert sheet.to_python()[1][2] == make.point_number(1)
    assert retailer.get(f"{url}.exe").status_code == 404


def test_pages_take_no_more_queries_for_more_rows(retailer):
    def counts(invoice):
        own = f"/invoices/{invoice.number}/"
        paths = ["/invoices/", own, f"{own}detail.csv", "/points/", "/contracts/", "/contracts/C-1/"]
        return [queries_for(retailer, path) for path in (*paths, "/api/v1/invoices/", f"/api/v1{own}charges/")]

    make.supply_point()
    few = counts(documents.invoice())
    make.supply_point(2), make.supply_point(3), make.contract("C-2"), documents.invoice(kwh=1)
    assert counts(documents.invoice(charges=5, month=5)) == few
