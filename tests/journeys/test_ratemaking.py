from django.urls import reverse

from tests import billing_helpers, factories
from tests import ratemaking_factories as made


def test_a_workbook_becomes_an_invoice_at_the_new_price(page, sign_in):
    point = factories.supply_point(start="2026-04-01", end="2026-06-01")
    factories.readings(point, "2026-04-01", "2026-06-01", 1)

    def upload(filled):
        page.set_input_files("[name=file]", {"name": "算定.xlsx", "mimeType": "", "buffer": made.xlsx(filled)})
        page.get_by_role("button", name="ブックを取り込む").click()

    sign_in(factories.staff("analyst"))
    page.goto(reverse("admin:ratemaking_study_changelist"))
    page.get_by_role("link", name="ブックを取り込む").click()
    wrong = made.sheets()
    wrong["概要"][8][1] += 1
    upload(wrong)
    assert "(B9)" in page.inner_text(".errorlist")
    upload(made.sheets())
    page.get_by_role("link", name="105,001", exact=True).click()
    assert "54,798" in page.inner_text(".card table")

    page.get_by_role("link", name="過去1年で影響を試算").click()
    page.fill("[name=first_month]", "2026-01")
    page.get_by_role("button", name="過去1年で影響を試算").click()
    page.get_by_text("事業者ごとの増減").wait_for()
    page.get_by_role("link", name="算定の概要").click()
    page.get_by_role("button", name="単価の公表を申請").click()
    request = page.get_by_role("link", name="2026/05/01実施の公表").get_attribute("href")

    sign_in(factories.staff("approver"))
    page.goto(request)
    assert "246.31" in page.inner_text("table")
    with page.expect_navigation():
        page.click("button[value=approve]")

    billing_helpers.settle("2026-05", "2026-06")
    # April: 152.24 x 3 + 6.97 x 1,440. May: 246.31 x 3 + 0.78 x 1,488.
    assert billing_helpers.amounts() == [10493, 1899]
    sign_in(factories.member())
    page.goto(reverse("invoice", args=[billing_helpers.documents()[-1].number]))
    assert "1,899円" in page.inner_text("main")
