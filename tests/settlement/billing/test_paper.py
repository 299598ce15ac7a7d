import io
import unicodedata

import pytest
from msgspec.structs import replace

from contracts.core import approvals
from contracts.terms.messages import verbatim
from settlement.billing.documents.paper import MOST_LISTED, invoice_pdf
from settlement.billing.kinds import KINDS, SERIES, Kind
from settlement.billing.models import Reissue
from settlement.billing.services import bill_now
from tests import billing_helpers as billing
from tests import documents_factories as documents
from tests import factories as make

pypdf = pytest.importorskip("pypdf")
pytestmark = pytest.mark.django_db


def printed(invoice):
    pages = pypdf.PdfReader(io.BytesIO(invoice_pdf(invoice))).pages
    return "".join(unicodedata.normalize("NFKC", "".join(page.extract_text() for page in pages)).split())


@pytest.fixture
def purchases(monkeypatch):
    monkeypatch.setitem(KINDS, documents.BOUGHT.code, documents.BOUGHT)
    monkeypatch.setitem(SERIES, documents.PURCHASES.code, documents.PURCHASES)


def test_an_invoice_states_all_that_a_qualified_one_must_even_to_a_reader_of_english(english):
    documents.operator()
    text = printed(documents.invoice())
    for needed in (
        "(適格請求書)",
        "架空送配電株式会社",
        documents.OPERATOR_NUMBER,
        "架空電力40013株式会社御中",
        "架空銀行",
    ):
        assert needed in text
    assert "取引期間2025年4月1日〜2025年4月28日" in text
    assert "10%対象1,100円100円" in text  # 100 kWh x 11, and 1,100 x 10/110
    assert "接続送電サービス料金" in text


def test_a_line_is_printed_with_its_notes_as_plain_text():
    due = documents.due(make.contract())
    noted = replace(due.lines[0], notes=(verbatim("#架空の*注記*"),))
    assert "#架空の*注記*" in printed(bill_now([replace(due, lines=(noted,))], by=None)[0])


def test_details_entered_after_issue_do_not_qualify_a_document():
    invoice = documents.invoice()
    documents.operator()
    assert "適格請求書ではありません" in printed(invoice)


def test_a_correction_names_the_original_and_downwards_is_a_credit_note():
    documents.operator()
    original, up, down = documents.invoice(), documents.invoice(kwh=120), documents.invoice(kwh=90)
    assert "請求書(訂正)" in printed(up)
    text = printed(down)
    for needed in (
        "(適格返還請求書)",
        original.number,
        "返還年月日",
        "2025年4月1日",
        "10%対象330円30円",
    ):  # 30 kWh x 11
        assert needed in text


def test_a_cancellation_and_its_replacement_both_name_the_original():
    original = documents.invoice()
    request = approvals.request(Reissue(invoice=original, reason="宛名の誤り"), by=make.staff("clerk"))
    approvals.approve(request, by=make.staff("approver"))
    _, cancellation, replacement = map(printed, billing.documents())
    assert "取消通知書" in cancellation
    assert original.number in cancellation
    assert f"取り消した{original.number}" in replacement


@pytest.mark.parametrize("number", ["T9999999999999", ""])
def test_a_purchase_statement_rests_on_the_sellers_registration_number(purchases, number):
    documents.operator()
    make.party(registration_number=number)
    text = printed(documents.invoice(kind=documents.BOUGHT.code, price="-11"))
    assert "当社からのお支払金額(税込)1,100円" in text
    assert number in text
    assert ("仕入明細書ではありません" in text) == (not number)


def test_a_new_untaxed_kind_prints_outside_the_tax(monkeypatch):
    monkeypatch.setitem(KINDS, "novel", Kind("novel", documents.BOUGHT.label, KINDS["wheeling"].series, is_taxed=False))
    text = printed(documents.invoice(kind="novel"))
    assert "消費税の対象外1,100円" in text
    assert "架空の電力" in text


def test_a_large_invoice_is_a_summary_that_still_counts_its_estimates():
    text = printed(documents.invoice(charges=MOST_LISTED + 1, is_estimated=True))
    assert make.point_number(1) not in text
    assert f"推定値による料金を{MOST_LISTED + 1}件" in text


def test_a_name_that_looks_like_markup_is_printed_as_written():
    make.party(name='#panic("x")*架空*$[')
    assert '#panic("x")*架空*$[' in printed(documents.invoice())
