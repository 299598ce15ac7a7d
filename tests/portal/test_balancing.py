import csv
from datetime import date
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from contracts.core import clock
from contracts.register.models import Notice
from contracts.terms.calendar import DAY
from portal.accounts import tokens
from settlement.balancing import oversight
from settlement.balancing.models import Baseline, Plan, Statement
from settlement.rules.balancing.deadlines import start_of
from settlement.rules.balancing.plans import OWN
from tests import balancing_factories as b
from tests import factories as make
from tests.balancing_factories import JUNE, SLOT_HEADERS, TENTH, once, row

pytestmark = pytest.mark.django_db

MANAGEMENT = {"form-TOTAL_FORMS": 2, "form-INITIAL_FORMS": 1}


@pytest.fixture
def group(client):
    client.force_login(make.member())
    client.cookies["django_language"] = "en"
    return b.group()


@pytest.fixture
def eve():
    with clock.pretend(start_of(TENTH - DAY, 18)):
        yield


@pytest.fixture
def short(group):
    """Short by 100 kWh at noon on 10 June."""
    b.price()
    b.site(group, kwh=once(963))
    b.plan(group, once(900))
    return group


def api(client, method, path, data=None, scope="write"):
    secret = tokens.make(make.party(), name="plans", scope=scope, by=None)
    headers = {"Authorization": f"Bearer {secret}"}
    return getattr(client, method)(f"/api/v1/groups/{path}", data, content_type="application/json", headers=headers)


def test_the_month_shows_an_estimate_and_then_its_invoice(client, short):
    url = reverse("balancing-month", args=["LA001", "2025-06"])
    page = client.get(url).text
    assert "Estimated net imbalance cost" in page and "2025/06/10 12:00" in page and page.count('class="plot"') == 3
    b.billed(short)
    b.price(shortage=30)
    page = client.get(url).text
    assert all(text in page for text in ("2,200 yen", "3,300 yen", "A correction will follow"))


def test_the_half_hours_download_and_are_in_the_api_and_add_up_to_the_charge(client, short):
    response = client.get(reverse("balancing-download", args=["LA001", "2025-06", "csv"]))
    rows = list(csv.DictReader(response.getvalue().decode("utf-8-sig").splitlines()))
    assert (len(rows), sum(Decimal(each["金額(税込)"]) for each in rows)) == (1440, 2200)
    answer = api(client, "get", "LA001/imbalance/2025-06/").json()
    noon = answer["half_hours"][9 * 48 + 24]
    assert (noon["start_at"], noon["shortage_kwh"], noon["amount"]) == ("2025-06-10T12:00:00+09:00", 100, "2200")
    assert answer["amounts"] == {"imbalance_shortage": 2200}


@pytest.mark.parametrize(
    "path",
    ["imbalance/2025-05/", "imbalance/x/", "plans/2025-02-30/", "plans/0001-01-01/", "outlooks/final/2025-06-01/"],
)
def test_a_day_or_month_that_the_group_cannot_have_is_not_found(client, group, path):
    assert client.get(f"/balancing/groups/LA001/{path}").status_code == 404


def test_the_form_says_which_figure_is_wrong_and_stores_nothing(client, group, eve):
    data = {**MANAGEMENT, "form-0-item": "plan", "form-0-values": "1 2 x"}
    assert "Figure 3" in client.post(reverse("balancing-plan-edit", args=["LA001", TENTH]), data).text
    assert not Plan.objects.exists()


def test_a_weekly_plan_is_entered_on_the_page(client, group, eve):
    data = {**MANAGEMENT, "form-0-item": "plan", "form-0-values": "1,900\t500\r\n" * 7}
    page = client.post(
        reverse("balancing-outlook-edit", args=["LA001", "weekly", "2025-06-14"]), data, follow=True
    ).text
    assert "1,900" in page and "do not balance" in page
    assert group.outlooks.get().rows[6] == ["2025-06-20", "plan:", 1900, 500]


def upload(client, *lines):
    file = SimpleUploadedFile("plans.csv", "\n".join([*lines, ""]).encode())
    return client.post(reverse("balancing-upload"), {"file": file}, follow=True).text


def test_a_downloaded_plan_uploads_again(client, group, eve):
    b.plan(group, 7, end=TENTH, purchase={"JSPT3": 7})
    text = client.get(reverse("balancing-plan-file", args=["LA001", TENTH])).text
    assert "Plans received: 1." in upload(client, text)
    assert Plan.objects.get(channel="file").values == {"plan:": [7] * 48, "purchase:JSPT3": [7] * 48}


@pytest.mark.parametrize(("code", "day", "cause"), [("LB001", TENTH, "not one of your"), ("LA001", JUNE, "Every gate")])
def test_an_upload_with_one_refused_row_stores_nothing(client, group, eve, code, day, cause):
    b.group("LB001", of=make.party("40023"))
    page = upload(client, f"BGコード,年月日,{SLOT_HEADERS}", row("LA001", TENTH, values=1), row(code, day, values=1))
    assert cause in page and "row 3" in page
    assert not Plan.objects.exists()


def test_a_write_token_sends_plans_and_a_read_token_cannot(client, group, eve):
    body = {"series": [{"item": "plan", "kwh": [5] * 48}]}
    assert api(client, "post", "LA001/plans/2025-06-10/", body, scope="read").status_code == 403
    assert api(client, "post", "LA001/plans/2025-06-01/", body).status_code == 400
    answer = api(client, "post", "LA001/plans/2025-06-10/", body).json()
    assert (answer["settled_kwh"][0], len(answer["warnings"]), answer["versions"][0]["stage"]) == (0, 1, "next_day")
    assert group.plans.get().series[OWN] == [5] * 48


def test_a_longer_plan_goes_through_the_api(client, group, eve):
    rows = [{"first_day": f"2025-06-{day}", "item": "plan", "code": "", "kw": [0, 0]} for day in range(14, 21)]
    assert api(client, "post", "LA001/outlooks/", {"stage": "weekly", "rows": rows}).json() == {"warnings": []}
    assert api(client, "get", "LA001/outlooks/").json()["results"][0]["rows"] == rows


def test_staff_see_a_group_that_stays_far_from_plan_and_ask_it_to_correct(client, group):
    near, september = b.group("LB001"), date(2025, 9, 1)
    b.price(end=september)
    b.plan(group, 10, end=september)
    b.plan(near, once(10), end=september)
    client.force_login(make.staff("clerk"))
    url = reverse("admin:balancing_statement_changelist")
    with clock.pretend(start_of(date(2025, 8, 31))):
        oversight.refresh_estimates()
    with clock.pretend(start_of(september, 1)):
        page = client.get(url, {"deviation": "persistent"}).text
    assert "LA001" in page and "LB001" not in page
    client.post(
        url, {"action": "ask_to_correct", "_selected_action": Statement.objects.get(group=group, month=JUNE).pk}
    )
    assert "約款40(3)" in str(Notice.objects.get())


def test_staff_record_an_instruction_and_the_party_sees_it(client, group):
    client.force_login(make.staff("clerk"))
    times = {"issued_at": "11:30", "start_at": "12:00", "end_at": "13:00"}
    data = {f"{name}_{part}": value for name, time in times.items() for part, value in enumerate((TENTH, time))}
    client.post(
        reverse("admin:balancing_instruction_add"),
        {**data, "group": group.pk, "cause": "interconnector", "curtailed_kw": 5},
    )
    assert Notice.objects.get().party == group.contract.party
    assert api(client, "get", "LA001/instructions/").json()["results"][0]["is_made_up"]


def test_staff_enter_a_baseline_by_its_sites_numbers_and_cannot_reuse_a_site(client, group):
    client.force_login(make.staff("clerk"))
    sites = "\n".join(b.site(group, serial, None).number for serial in (1, 2))
    data = {"group": b.group("DA001", "demand_response").pk, "start_date": JUNE, "method": "capped", "points": sites}
    client.post(reverse("admin:balancing_baseline_add"), {**data, "code": "B1"})
    assert (
        "already under a baseline" in client.post(reverse("admin:balancing_baseline_add"), {**data, "code": "B2"}).text
    )
    assert Baseline.objects.get().points.count() == 2
