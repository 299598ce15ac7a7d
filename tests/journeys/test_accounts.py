from base64 import b32decode

from django_otp.oath import totp

from contracts.register.models import Member
from tests import factories as make
from tests.accounts_factories import SIGN_UP, mailed_path


def type_in(page, *texts):
    """From the focused field, by the keyboard alone. Enter in the last one sends the form."""
    for at, text in enumerate(texts):
        if at:
            page.keyboard.press("Tab")
        page.keyboard.insert_text(text)
    with page.expect_navigation():
        page.keyboard.press("Enter")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_a_company_signs_up_on_a_phone_and_staff_with_a_second_factor_let_it_in(page, sign_in, settings):
    settings.TAKUSO_SECOND_FACTOR = True
    blocked = []
    page.on("console", lambda message: "Content Security Policy" in message.text and blocked.append(message.text))
    page.set_viewport_size({"width": 375, "height": 700})

    page.goto("/")
    page.get_by_role("link", name="新規の利用申請").click()
    page.focus("[name=name]")
    order = ["name", "kana_name", "address", "code", "registration_number", "contact_name", "telephone", "email"]
    type_in(page, *(SIGN_UP.get(name, "") for name in order))

    sign_in(make.staff("reviewer"))
    page.focus("[name=code]")
    type_in(page, f"{totp(b32decode(page.inner_text('code'))):06}")
    page.set_viewport_size({"width": 1360, "height": 900})
    page.reload()
    page.get_by_role("button", name="申込みの審査").press("Enter")
    page.locator("#nav-sidebar-apps").get_by_role("link", name="利用申請").press("Enter")
    page.get_by_role("link", name=SIGN_UP["name"]).click()
    page.get_by_role("link", name="確認済みにする").click()
    with page.expect_navigation():
        page.get_by_role("button", name="確認済みにする").click()

    page.context.clear_cookies()
    page.set_viewport_size({"width": 375, "height": 700})
    page.goto(mailed_path(SIGN_UP["email"]))
    page.focus("[name=name]")
    type_in(page, "託送担当", make.PASSWORD, make.PASSWORD)
    assert page.inner_text("h1") == SIGN_UP["name"]
    assert Member.objects.get().access == "administrator"

    page.get_by_role("button", name="English").click()
    page.get_by_role("link", name="API tokens").click()
    page.focus("[name=name]")
    type_in(page, "batch")
    bearer = {"Authorization": f"Bearer {page.inner_text('#secret')}"}
    page.context.clear_cookies()
    assert page.request.get("/api/v1/invoices/", headers=bearer).json()["results"] == []
    assert blocked == []
