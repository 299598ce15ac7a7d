from django.urls import reverse

from contracts.applications.models import Application
from contracts.imports.loaders import loaders
from contracts.register.models import Party
from tests import factories


def example(kind, format="csv", change=lambda content: content):
    content = change(b"".join(loaders()[kind].example_chunks(format)))
    return {"name": f"{kind}.{format}", "mimeType": "application/octet-stream", "buffer": content}


def test_files_are_uploaded_a_bill_is_checked_and_a_cheaper_service_is_drafted(page, sign_in):
    sign_in(factories.staff("clerk"))
    page.goto(reverse("admin:imports_upload_add"))
    kinds = ["readings", "monthly_values", "supply_points", "reading_days", "contracts"]
    page.set_input_files("[name=import_file]", [*map(example, kinds), example("parties", "xlsx")])
    page.get_by_role("button", name="内容を確認する").click()
    page.get_by_role("button", name="取り込む", exact=True).click()
    page.get_by_text("ファイルを取り込みました").wait_for()

    sign_in(factories.member(Party.objects.get()))
    page.get_by_role("link", name="請求の照合").click()
    # 120 kW x 653.87 + 62,400 kWh x 1.84 is the amount at 85%, and the meter's power factor is 97%.
    page.set_input_files(
        "[name=file]", example("billed_amounts", change=lambda text: text.replace(b"183864", b"193280"))
    )
    page.get_by_role("button", name="照合する").click()
    page.get_by_text("力率の誤り: 97% ではなく 85%").wait_for()
    with page.expect_download() as download:
        page.get_by_role("link", name="計算過程つき").click()
    assert download.value.suggested_filename.endswith(".xlsx")
    page.get_by_role("link", name="0399990000000000000002").click()
    page.get_by_text("653.87").wait_for()

    page.get_by_role("link", name="サービスの比較").click()
    page.get_by_role("link", name="EX-001").click()
    with page.expect_navigation():
        page.get_by_role("button", name="申込みを下書き").first.click()
    assert page.url.endswith(Application.objects.get(state="draft").get_absolute_url())
