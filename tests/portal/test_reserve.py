"""The provider's pages and API. It is noon on Monday 7 April 2025, so the week from the 12th is open."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from portal.accounts import tokens
from tests import reserve_factories as build
from tests.applications_factories import editor, official

pytestmark = pytest.mark.django_db
WEEK = {"starts_at": "2025-04-12T00:00", "ends_at": "2025-04-19T00:00"}


@pytest.fixture(autouse=True)
def _monday():
    with build.on("2025-04-07 12:00"):
        yield


@pytest.fixture
def plant(client):
    point = build.plant()
    build.plan(point, "2025-04-01", "2025-04-02", 15_000)
    build.metered(point, 15_000, {"04-01 12:00": 25_000}, end="2025-04-02")
    resource = build.resource(point)
    build.instruct(resource, "2025-04-01 12:00", "2025-04-01 12:30", target_kw=50_000)
    client.force_login(editor(resource.contract.party))
    return resource


@pytest.fixture
def api(client):
    def call(resource, name, body=None, scope="write", **query):
        secret = tokens.make(resource.contract.party, name="t", scope=scope, by=None)
        path, headers = reverse(f"api:reserve-{name}", args=[resource.code]), {"Authorization": f"Bearer {secret}"}
        if body is None:
            return client.get(path, query, headers=headers)
        return client.post(path, body, content_type="application/json", headers=headers)

    return call


def test_the_half_hour_page_opens_on_the_last_instruction_with_its_bands(client, plant):
    text = client.get(reverse("reserve-half-hours", args=["G1"])).text
    assert text.count("<svg") == 2
    assert all(figure in text for figure in ("50,000円", "55,000円", "-105,000円"))  # 5,000 kWh each at 10 and 11.


@pytest.mark.parametrize("query", [{"date": "9999-12-31"}, {"date": "x", "slot": "48"}, {"date": "2024-01-01"}])
def test_the_half_hour_page_takes_any_query(client, plant, query):
    assert client.get(reverse("reserve-half-hours", args=["G1"]), query).status_code == 200


def test_a_refused_price_stays_on_the_form_with_its_article(client, plant):
    data = {**WEEK, "operating_pattern": 1, "bands": "0 10 10\n20000 9 9\n30000 8 8", "stop_cases": "0 1"}
    assert "運用規程14(10)" in client.post(reverse("reserve-prices", args=["G1"]), data).text
    assert plant.pricesheets.count() == 1


def test_a_plan_and_trouble_go_in_by_page(client, plant):
    client.post(reverse("reserve-plan", args=["G1"]), {**WEEK, "no_down": "最低出力で運転"})
    client.post(reverse("reserve-trouble", args=["G1"]), {"starts_at": "2025-04-07T11:00", "note": "給水ポンプ故障"})
    text = client.get(plant.get_absolute_url()).text
    assert "最低出力で運転" in text
    assert "給水ポンプ故障" in text


def test_an_uploaded_files_fault_names_its_row_and_column(client, plant):
    file = SimpleUploadedFile("計画.csv", "電源等コード,開始日時,終了日時,上げ余力量\nG1,あした,2025/04/19,\n".encode())
    text = client.post(reverse("reserve-upload"), {"file": file}).text
    assert all(part in text for part in ("計画.csv", "開始日時", "あした"))


def test_staff_are_told_why_an_instruction_is_refused(client, plant):
    client.force_login(official("clerk"))
    data = {"resource": plant.pk, **WEEK, "order": "pump", "operating_pattern": 1}
    assert "運用規程4(1)" in client.post(reverse("admin:reserve_instruction_add"), data).text
    assert client.post(reverse("admin:reserve_instruction_add"), {**data, "order": "output"}).status_code == 302


def test_the_api_takes_prices_from_a_write_token_and_cites_what_a_bad_bid_breaks(api, plant):
    body = {**WEEK, "bands": [{"from_kwh": 0, "v1": "12.50", "v2": "11"}], "stop_cases": [{"from_hours": 0, "v3": 9}]}
    assert api(plant, "prices", body, scope="read").status_code == 403
    assert api(plant, "prices", body).json()["bands"] == [{"from_kwh": 0, "v1": "12.50", "v2": "11.00"}]
    refused = api(plant, "prices", {**body, "starts_at": "2025-04-07T12:30"})
    assert (refused.status_code, "14(7)" in refused.text) == (400, True)
    assert api(plant, "prices", {**body, "ends_at": "9999-12-31T23:30"}).status_code == 400
    assert len(api(plant, "prices").json()["results"]) == 2


def test_the_api_gives_a_half_hours_adjustment_band_by_band(api, plant):
    noon = api(plant, "half-hours", date="2025-04-01").json()["results"][24]
    assert (noon["planned"], noon["instructed"], noon["actual"], noon["adjustment"]) == (15_000, 25_000, 25_000, 10_000)
    assert [(each["kwh"], each["price"]) for each in noon["priced"]] == [(5000, "10.00"), (5000, "11.00")]


def test_a_demand_lists_plan_and_baselines_go_in_by_api_and_page(client, api):
    one, two = build.load_site(1), build.load_site(2)
    resource = build.demand_list(one, two)
    assert api(resource, "plans", {**WEEK, "pattern_number": 1, "up_kw": 1200}).status_code == 201
    assert api(resource, "baselines", {"point": one.number, "date": "2025-04-12", "kwh": [700] * 48}).status_code == 201
    client.force_login(editor(resource.contract.party))
    data = {"point": two.number, "date": "2025-04-12", "pattern_number": 1, "measure": "baseline"}
    client.post(reverse("reserve-baseline", args=["D1"]), {**data, "kwh": "300 " * 47 + "-"})
    day = api(resource, "half-hours", date="2025-04-12").json()["results"]
    assert (day[0]["planned"], day[47]["planned"]) == (1000, None)
