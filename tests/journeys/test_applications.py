from datetime import date, datetime

import pytest
import time_machine
from django.urls import reverse

from contracts.applications.models import Application
from contracts.files.sources import File
from contracts.imports.services import load_file
from contracts.register.models import Point, SupplyTerms
from contracts.terms.calendar import JAPAN
from portal.accounts.models import SignUp
from tests import factories as make
from tests.accounts_factories import SIGN_UP, mailed_path
from tests.applications_factories import editor, new_point, official

POINT = make.point_number(1)
HOME = {
    "需要者名": "架空商店",
    "需要場所": "架空市1番地",
    "用途": "店舗",
    "サービス": "電灯標準",
    "供給電気方式": "単相3線式",
    "契約決定方法": "電流",
}


@pytest.fixture
def calendar(browser):
    with time_machine.travel(datetime(2026, 6, 1, 10, tzinfo=JAPAN)) as traveller:
        yield traveller


@pytest.fixture
def become(page, client, live_server):
    """Change user without the sign-in page, which other journeys cover."""

    def become(user):
        client.force_login(user)
        page.context.add_cookies([{"name": "sessionid", "value": client.session.session_key, "url": live_server.url}])
        client.cookies.clear()

    return become


def press(page, name, role="button"):
    with page.expect_navigation():
        page.locator("main, #content").last.get_by_role(role, name=name, exact=True).first.press("Enter")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def fill(page, answers):
    for label, value in answers.items():
        field = page.get_by_label(label, exact=True)
        if field.evaluate("field => field.tagName") == "SELECT":
            field.select_option(label=value)
        else:
            field.fill(value)


def apply(page, kind, answers):
    page.goto("/applications/")
    press(page, "新しい申込み", "link")
    press(page, kind, "link")
    fill(page, answers)
    for consent in page.get_by_role("checkbox", name="約款").all():
        consent.press("Space")
    press(page, "確認へ進む")


def open_for_staff(page, become, role, application=None):
    become(official(role))
    page.goto("/admin/applications/application/")
    press(page, (application or Application.objects.latest("pk")).number, "link")


def review(page, become, application=None):
    open_for_staff(page, become, "reviewer", application)
    for item in page.locator("[name=checked]").all():
        item.check()
    press(page, "審査を完了する")


def review_and_approve(page, become):
    review(page, become)
    open_for_staff(page, become, "approver")
    press(page, "承認する")


def test_a_retailer_goes_from_sign_up_through_return_deposit_and_approval_to_its_invoice(calendar, page, become):
    make.district()
    page.goto("/sign-up/")
    for name, value in SIGN_UP.items():
        page.fill(f"[name={name}]", value)
    with page.expect_navigation():
        page.press("[name=email]", "Enter")
    become(official("reviewer"))
    page.goto(reverse("admin:accounts_signup_verify", args=[SignUp.objects.get().pk]))
    press(page, "確認済みにする")
    page.context.clear_cookies()
    page.goto(mailed_path(SIGN_UP["email"]))
    for name, value in {"name": "託送担当", "new_password1": make.PASSWORD, "new_password2": make.PASSWORD}.items():
        page.fill(f"[name={name}]", value)
    with page.expect_navigation():
        page.keyboard.press("Enter")

    plans = {"契約受電電力（kW）": "１，０００", "接続供給電力の計画値（kW）": "800", "連絡体制": "需給管理室"}
    apply(page, "接続供給契約", {"開始希望日": "2026-07-01", "BGコード": "Ｌ１２３４", **plans})
    press(page, "申込みを提出する")
    retailer = Application.objects.get().created_by
    open_for_staff(page, become, "reviewer")
    fill(page, {"理由（申込者に通知されます）": "夜間の連絡先を記入してください。"})
    press(page, "差し戻す")

    become(retailer)
    page.goto("/")
    press(page, f"{Application.objects.get().number} 接続供給契約", "link")
    press(page, "内容を修正する", "link")
    assert "夜間の連絡先" in page.inner_text(".notice.warning")
    fill(page, {"連絡体制": "需給管理室（終日）"})
    press(page, "確認へ進む")
    press(page, "申込みを提出する")
    review_and_approve(page, become)

    become(retailer)
    where = {"供給地点特定番号": f"０３－{POINT[2:]}", "開始希望日": "2026-07-01", "検針区域": "01"}
    apply(page, "供給地点の追加", {**where, **HOME, "契約値": "35", "月間使用電力量の見込み（kWh）": "300"})
    assert "約款19(2)イ(ロ)" in page.inner_text("[data-field=contract_value] .errorlist")
    assert page.locator("[data-field=standby_a_kw]").is_hidden()
    fill(page, {"契約値": "30"})
    press(page, "確認へ進む")
    assert "2,547円" in page.inner_text("main")  # 3 kVA x 152.24 + 300 kWh x 6.97
    page.set_input_files("[type=file]", {"name": "承諾書.pdf", "mimeType": "application/pdf", "buffer": b"%PDF"})
    press(page, "添付する")
    press(page, "申込みを提出する")

    open_for_staff(page, become, "reviewer")
    press(page, "保証金の請求", "link")
    assert page.input_value("[name=amount]") == str(3 * 2547)
    press(page, "請求して通知する")
    review_and_approve(page, become)
    assert not SupplyTerms.objects.exists()
    load_file(File.from_bytes("入金.csv", f"入金日,事業者コード,金額\n2026/06/01,{SIGN_UP['code']},7641\n".encode()))
    press(page, "承認する")

    make.readings(Point.objects.get(), "2026-07-01", "2026-08-01", "0.25")
    calendar.move_to(datetime(2026, 8, 3, 10, tzinfo=JAPAN))
    become(official("clerk"))
    page.goto("/admin/billing/run/")
    page.get_by_role("link", name="料金算定を実行").click()
    page.get_by_label("支払義務発生月").fill("2026-08")
    press(page, "算定を開始")
    become(official("approver"))
    page.reload()
    press(page, "1通を発行")

    become(retailer)
    page.goto(Application.objects.latest("pk").get_absolute_url())
    document = page.get_by_role("link", name="契約書").get_attribute("href")
    assert page.request.get(document).body().startswith(b"%PDF")
    page.goto(reverse("invoices"))
    assert "3,049" in page.inner_text("tbody")  # 3 kVA x 152.24 + 372 kWh x 6.97 = 3,049.56


def test_on_a_phone_a_point_is_switched_then_changed_then_terminated(calendar, page, become):
    make.supply_point(1)
    old, new = editor(make.party()), editor(make.contract("C-2", of=make.party("40023")).party)
    page.set_viewport_size({"width": 375, "height": 700})

    become(new)
    apply(page, "スイッチング（開始）", {"供給地点特定番号": POINT, "開始希望日": "2026-07-01", **HOME, "契約値": "30"})
    press(page, "申込みを提出する")
    assert "まだ届いていません" in page.inner_text(".notice.warning")
    review(page, become)
    become(old)
    apply(page, "スイッチング（廃止）", {"供給地点特定番号": POINT, "廃止日": "2026-07-01"})
    press(page, "申込みを提出する")
    assert "40023" not in page.content()
    review_and_approve(page, become)

    for kind, answers in {
        "契約電力等の変更": {"変更希望日": "2026-09-01", "契約決定方法": "電流", "契約値": "60"},
        "地点の廃止": {"廃止日": "2027-12-01"},
    }.items():
        become(new)
        apply(page, kind, {"地点特定番号" if "廃止" in kind else "供給地点特定番号": POINT, **answers})
        press(page, "申込みを提出する")
        review_and_approve(page, become)

    assert list(
        SupplyTerms.objects.order_by("start_date").values_list("contract__number", "contract_value", "until_date")
    ) == [
        ("C-1", 30, date(2026, 7, 1)),
        ("C-2", 30, date(2026, 9, 1)),
        ("C-2", 60, date(2027, 12, 1)),
    ]


def test_a_form_offers_only_what_the_choices_so_far_allow(page, become):
    become(editor(make.contract().party))
    page.goto("/applications/new/supply_point/")
    method = page.get_by_label("契約決定方法", exact=True)
    fill(page, {"サービス": "電灯標準", "契約決定方法": "電流"})
    fill(page, {"サービス": "高圧標準"})
    assert method.locator("option:enabled").all_text_contents() == ["---------", "実量", "協議"]
    assert method.input_value() == ""

    page.goto("/applications/new/works/")
    heading = page.get_by_role("heading", name="概算用")
    assert not heading.is_visible()
    page.select_option("[name=purpose]", "supply")
    assert heading.is_visible()


def test_a_charges_working_fits_a_phone(page, become):
    application = new_point(expected_kwh=300)
    become(application.created_by)
    page.set_viewport_size({"width": 360, "height": 700})
    page.goto(application.get_absolute_url())
    page.get_by_text("計算の内訳").click()
    assert page.locator(".scroll:has(.working)").evaluate(
        "box => 0 < box.scrollWidth && box.scrollWidth <= box.clientWidth"
    )
