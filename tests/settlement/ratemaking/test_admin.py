import re
from datetime import date
from io import BytesIO

import pytest
from django.urls import reverse
from python_calamine import CalamineWorkbook

from settlement.ratemaking import services
from settlement.ratemaking.admin.results import TABS
from settlement.ratemaking.models import Cost, Study
from settlement.rules.ratemaking.inputs import Purpose
from tests import factories
from tests import ratemaking_factories as made

pytestmark = pytest.mark.django_db


@pytest.fixture
def analyst(client):
    user = factories.staff("analyst")
    client.force_login(user)
    return user


def url(name, *args):
    return reverse(f"admin:ratemaking_{name}", args=args)


def forms_of(client, study):
    content = b"".join(client.get(url("study_forms", study.pk)).streaming_content)
    return CalamineWorkbook.from_filelike(BytesIO(content))


def test_the_forms_come_as_a_workbook_that_says_how_it_was_laid_out(client, analyst):
    book = forms_of(client, made.study())
    assert book.sheet_names[1:10] == [f"様式第{n}" for n in ("3", "4", "5", "5の2", "5の3", "6", "7", "7の2", "8")]
    assert "条文から構成" in str(book.get_sheet_by_name("表紙").to_python())
    total = book.get_sheet_by_name("様式第8").to_python()[-1]
    assert (total[1], total[4], total[5]) == (941000, 937764, -3236)


@pytest.mark.parametrize(
    ("purpose", "item", "form"),
    [
        (Purpose.ITEMS, "business_tax", "様式第8(変動分)"),
        (Purpose.FORECASTS, None, "様式第8"),
        (Purpose.TAXES, "fuel", "様式第13"),
        (Purpose.LEVIES, "damages_levy", "様式第13の6"),
    ],
)
def test_every_kind_of_change_has_its_pages_and_forms(client, analyst, purpose, item, form):
    change = services.copy(made.study(), name="変更", effective_date=date(2026, 6, 1), change=purpose, by=analyst)
    if item:
        Cost.objects.create(study=change, item=item, amount=1000)
    for tab in TABS:
        assert "notice error" not in client.get(url(f"study_{tab}", change.pk), {"other": change.changes_id}).text
    assert form in forms_of(client, change).sheet_names
    page = client.get(url("study_figure", change.pk, "difference.variable.high")).text
    assert all(client.get(link).status_code == 200 for link in re.findall(r'href="([^"]*/figure/[^"]*)"', page)[:3])


def test_a_study_that_does_not_work_through_says_why(client, analyst):
    study = made.study()
    Study.objects.update(cap=1)
    assert "941,000円です" in client.get(url("study_overview", study.pk)).text
    assert client.get(url("study_forms", study.pk)).url == url("study_overview", study.pk)


def test_rows_can_be_edited_until_publication_is_asked_for(client, analyst):
    study = made.study()
    row = study.forecast_rows.get(service="high_standard", item="basic")
    data = {"study": study.pk, "service": row.service, "item": row.item, "quantity": 1000}
    client.post(url("forecast_change", row.pk), data)
    assert "172.06" in client.get(url("study_prices", study.pk)).text
    client.post(url("study_publish", study.pk))
    assert client.post(url("forecast_change", row.pk), data).status_code == 403
    assert (
        "study" in client.post(url("forecast_add"), data | {"service": "high_timed"}).context["adminform"].form.errors
    )


def test_a_name_that_is_taken_is_refused_on_the_copy_form(client, analyst):
    study = made.study()
    response = client.post(url("study_copy", study.pk), {"name": study.name, "effective_date": "2026-05-01"})
    assert response.context["form"].errors and Study.objects.count() == 1


def test_a_studys_rows_are_listed_in_the_ordinances_words(client, analyst):
    study = made.study()
    words = {
        "cost": "修繕費",
        "basis": "帳簿原価比",
        "demand": "特別高圧",
        "forecast": "高圧標準 基本料金",
        "fuel": "石油",
    }
    for model, word in words.items():
        assert word in client.get(url(f"{model}_changelist"), {"study__id__exact": study.pk}).text
