from datetime import date
from io import BytesIO

import pytest

from contracts.register.models import Point
from contracts.terms.messages import Refused
from settlement.billing.documents import paper
from settlement.ledger.books import books_of, total
from settlement.reserve import statements
from tests import reserve_factories as build
from tests.applications_factories import editor, official
from tests.billing_helpers import amounts, settle
from tests.reserve_factories import on

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("english")]


def noticed(up_kwh=19_800, down_kwh=9900):
    """At 10 yen and 1%, each 9,900 kWh is 99,000 yen, and 110,000 with both taxes. Notice is on 10 June."""
    point = build.plant()
    build.plan(point, "2025-04-01", "2025-05-01", 20_000)
    build.metered(point, 20_000, {"04-10 12:00": 20_000 + up_kwh, "04-10 12:30": 20_000 - down_kwh})
    build.operator_tax()
    resource = build.resource(point, bands="0 10 10", revenue_tax_percent=1)
    build.instruct(resource, "2025-04-10 12:00", "2025-04-10 13:00")
    with on("2025-06-10"):
        settle("2025-06")
    return resource.contract.party, statements.documents().get(total__lt=0)


def status(invoice):
    return statements.Statement(statements.documents().get(pk=invoice.pk)).status


def test_the_two_documents_are_netted_so_that_only_the_remainder_is_paid():
    party, purchase = noticed()
    books = books_of(party.pk)
    assert (statements.Statement(purchase).net, total(books.payable), total(books.receivable)) == (-110_000, 110_000, 0)


def test_a_correction_is_netted_with_an_earlier_document_that_falls_due_with_it():
    party, purchase = noticed()
    point = Point.objects.get(kind="receiving")
    build.metered(point, 20_000, {"04-10 12:00": 20_000 + 19_800, "04-10 12:30": 20_000 - 19_800})
    with on("2025-06-11"):
        settle("2025-06")
    books = books_of(party.pk)
    assert statements.documents().get(corrects__isnull=False).due_date == purchase.due_date
    assert (total(books.payable), total(books.receivable)) == (0, 0)


def test_interest_runs_on_the_unpaid_remainder_net_of_both_taxes():
    party, _ = noticed(up_kwh=9900, down_kwh=19_800)
    build.load("入金日,事業者コード,金額", f"2025/07/30,{party.code},110000")
    settle("2025-07", "2025-08", "2025-09", "2025-10")
    assert amounts("late_interest") == [99_000 * 10 * 30 // (100 * 365)]


def test_five_days_of_silence_are_consent():
    party, purchase = noticed()
    assert "2025/06/15" in " ".join(str(notice) for notice in party.notices.all())
    with on("2025-06-15 23:59"):
        assert status(purchase) == statements.WAITING
    with on("2025-06-16"), pytest.raises(Refused, match="Consent deemed"):
        statements.reply(purchase, "objection", "違います", by=editor(party))


def test_the_printed_statement_gives_the_five_days_and_not_the_due_date_to_object():
    _, purchase = noticed()
    pdf = pytest.importorskip("pypdf").PdfReader(BytesIO(paper.invoice_pdf(purchase)))
    text = "".join(page.extract_text() for page in pdf.pages)
    assert "2025/06/15" in text
    assert "支払期日までにご連絡" not in text


def test_an_objection_stops_consent_until_staff_answer_it():
    party, purchase = noticed()
    with on("2025-06-15"):
        objection = statements.reply(purchase, "objection", "12時の指令が違います", by=editor(party))
    assert status(purchase) == statements.OBJECTED
    objection.answer = "指令記録のとおりです"
    statements.answer(objection, by=official("clerk"))
    assert "指令記録のとおりです" in str(party.notices.latest("pk"))
    statements.reply(purchase, "consent", by=editor(party))
    assert status(purchase) == statements.AGREED


@pytest.mark.parametrize(("sent", "due"), [("2025-06-16", date(2025, 6, 30)), ("2025-06-19", date(2025, 7, 3))])
def test_an_invoice_sent_after_six_days_moves_the_due_date_by_the_delay(sent, due):
    party, purchase = noticed()
    with on(sent):
        statements.reply(purchase, "invoice", by=editor(party))
        with pytest.raises(Refused):
            statements.reply(purchase, "invoice", by=editor(party))
    assert statements.documents().get(pk=purchase.pk).current_due_date == due
