from django.urls import reverse
from playwright.sync_api import expect

from tests import factories as make
from tests import ledger_factories as money
from tests.zengin_records import notice, notice_line


def test_a_bank_file_clears_an_invoice_once_a_clerk_has_said_whose_the_money_is(page, sign_in):
    make.party(kana_name="カクウデンリョク（カ")
    invoice = money.invoice("2025-05-01", 110_000)
    content = b"\r\n".join(
        notice(notice_line(1, "070530", 10_000), notice_line(2, "070602", 100_000, name="ｶｸｳﾎ-ﾙﾃﾞｲﾝｸﾞｽ"))
    )

    sign_in(make.staff("clerk"))
    page.goto(reverse("admin:ledger_transfer_changelist"))
    page.get_by_role("link", name="銀行ファイル・入金ファイルを取り込む").click()
    page.set_input_files("input[type=file]", {"name": "bank.txt", "mimeType": "text/plain", "buffer": content})
    page.locator("form.card button.primary").click()
    expect(page.get_by_text("1件の入金を照合できませんでした")).to_be_visible(timeout=20_000)
    with page.expect_navigation():
        page.locator("button[name=confirm]").click()

    page.goto(reverse("admin:index"))
    page.get_by_role("link", name="ｶｸｳﾎ-ﾙﾃﾞｲﾝｸﾞｽ").click()
    page.get_by_role("link", name="この事業者を選ぶ").click()
    page.get_by_role("button", name="入金を照合する").click()
    expect(page.get_by_role("row", name=invoice.number)).to_contain_text("完済", timeout=20_000)

    sign_in(make.member())
    page.get_by_role("link", name="入出金・残高").click()
    expect(page.get_by_role("row", name="差引残高")).to_have_text("差引残高0円", timeout=20_000)
    expect(page.get_by_text("未払いの請求はありません。")).to_be_visible()
    assert money.faults() == []
