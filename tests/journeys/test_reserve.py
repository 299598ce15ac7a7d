from datetime import datetime

import pytest
import time_machine

from contracts.terms.calendar import JAPAN
from settlement.reserve.models import Reply, Resource
from tests import factories as make
from tests import reserve_factories as build
from tests.applications_factories import editor, official
from tests.billing_helpers import amounts, settle


@pytest.fixture
def calendar(browser):
    with time_machine.travel(datetime(2025, 3, 3, 10, tzinfo=JAPAN)) as traveller:
        yield lambda day: traveller.move_to(build.at(f"{day} 10:00"))


def press(page, name, role="button"):
    with page.expect_navigation():
        page.locator("main, #content").last.get_by_role(role, name=name).first.click()


def fill(page, **values):
    for name, value in values.items():
        field = page.locator(f"[name={name}]")
        if value is True:
            field.check()
        elif field.evaluate("field => field.tagName") == "SELECT":
            field.select_option(value, force=True)
        else:
            field.fill(str(value))


def save(page, **values):
    fill(page, **values)
    with page.expect_navigation():
        page.locator("[name=_save]").click()
    assert not page.locator(".errorlist, .errornote").count()


def apply(page, kind, **values):
    page.goto("/applications/new/")
    press(page, kind, "link")
    fill(page, **values)
    press(page, "確認へ進む")
    press(page, "申込みを提出")


def review_and_approve(page, sign_in):
    page.goto("/admin/applications/application/")
    press(page, "A-", "link")
    address = page.url
    for item in page.locator("[name=checked]").all():
        item.check()
    press(page, "審査を完了する")
    sign_in(official("approver")).goto(address)
    press(page, "承認する")


def test_a_generator_goes_from_application_through_an_instruction_to_an_agreed_statement(calendar, page, sign_in):
    point, provider = build.plant(), editor(build.provider())
    data = build.application_data(point, revenue_tax_percent=1, bands="0 30 30")
    sign_in(provider)
    apply(page, "余力活用に関する契約", **{name: value for name, value in data.items() if value})

    sign_in(official("reviewer"))
    for item in ("計量設備", "通信設備", "電力制御セキュリティ", "性能確認"):
        page.goto("/admin/reserve/examination/")
        page.locator("#result_list").get_by_role("link", name=item).click()
        save(page, result="passed", method="documents", evidence="試験成績書で確認")
    review_and_approve(page, sign_in)

    calendar("2025-04-07")
    sign_in(provider).get_by_role("link", name="余力活用", exact=True).first.click()
    press(page, "G1 架空火力", "link")
    press(page, "単価を登録", "link")
    fill(page, bands=build.GUIDE_BANDS)
    press(page, "提出する")
    press(page, "余力提供計画を提出", "link")
    press(page, "提出する")

    calendar("2025-06-10")
    sign_in(official("clerk")).goto("/admin/reserve/instruction/add/")
    span = {"starts_at": "2025-04-14T12:00", "ends_at": "2025-04-14T12:30"}
    save(page, resource=str(Resource.objects.get().pk), order="output", target_kw=110_000, **span)
    build.plan(point, "2025-04-01", "2025-05-01", 20_000)
    build.metered(point, 20_000, {"04-14 12:00": 55_000})
    settle("2025-06")

    sign_in(provider).goto("/reserve/resources/G1/half-hours/")
    assert page.locator("main").get_by_role("img").count() == 2
    assert "-430,000円" in page.content()  # 10,000 kWh each at 11, 12 and 13 yen, and 5,000 at 14.
    page.goto("/reserve/")
    press(page, "2025-", "link")
    assert f"{430_000 + 4343 + 43_434:,}円" in page.content()
    press(page, "記載内容に同意する")
    assert Reply.objects.get().kind == "consent"
    assert page.request.get(page.get_by_role("link", name="PDF").get_attribute("href")).body().startswith(b"%PDF")


def test_a_trader_goes_from_application_through_a_cut_to_a_change_levy_invoice(calendar, page, sign_in):
    parent = make.contract("T-1", kind="transfer", start="2025-04-01")
    sign_in(editor(parent.party))
    apply(page, "変更賦課金契約", contract="T-1", accepts_terms=True)
    sign_in(official("reviewer"))
    review_and_approve(page, sign_in)

    calendar("2025-05-02")
    sign_in(official("clerk")).goto("/admin/levy/unitprice/add/")
    save(page, effective_date="2025-04-01", unit_price="2.20", source="架空の単価")
    build.load(*build.use_plans(parent, "2025/04/10", [1000, 700, 700, 700]))
    build.load(*build.capacity("2025/04/10"))
    settle("2025-05")

    sign_in(editor(parent.party)).get_by_role("link", name="変更賦課金", exact=True).first.click()
    press(page, "K-", "link")
    assert "200 kWh" in page.content()
    press(page, "2025-", "link")
    assert "440円" in page.content()
    assert amounts("change_levy") == [440]
