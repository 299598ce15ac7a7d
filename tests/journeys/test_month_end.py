from tests import documents_factories as documents
from tests import factories as make


def test_a_clerk_settles_an_approver_issues_and_the_retailer_follows_a_line_to_its_peak(page, sign_in):
    documents.operator()
    point = documents.settled_point()

    sign_in(make.staff("clerk"))
    page.goto("/admin/billing/run/")
    page.get_by_role("link", name="料金算定を実行").click()
    page.get_by_label("支払義務発生月").fill("2025-05")
    page.get_by_role("button", name="算定を開始").click()
    page.get_by_text("承認者の確認待ち").wait_for()
    review = page.url

    sign_in(make.staff("approver"))
    page.goto(review)
    page.get_by_role("button", name="1通を発行").click()
    page.get_by_text("請求書を発行しました").wait_for()
    page.goto(f"/admin/register/point/{point.pk}/change/")
    assert page.locator("svg.plot").count() == 2

    sign_in(make.member())
    page.set_viewport_size({"width": 390, "height": 800})
    page.get_by_role("navigation", name="メインメニュー").get_by_role("link", name="請求書").click()
    page.locator("tbody th a").first.click()
    page.get_by_role("link", name=point.number).click()
    assert "5,489円" in page.locator(".working tfoot").inner_text()  # 3 kVA x 152.24 + 722 kWh x 6.97
    assert page.locator("svg.plot .mark").count() == 1
    assert page.evaluate("document.documentElement.scrollWidth") == 390


def test_the_api_reference_draws_the_routes_from_the_schema(page):
    page.goto("/api/v1/docs/")
    page.locator('[data-path="/api/v1/invoices/{number}/pdf/"]').click()
    assert "The document in Japanese" in page.locator(".opblock-description").first.inner_text()
