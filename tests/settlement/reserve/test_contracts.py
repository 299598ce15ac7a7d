from datetime import date

import pytest
from django.utils import translation

from contracts.applications import workflow
from contracts.core import approvals
from contracts.terms.messages import Refused
from settlement.reserve import examination, fields, patterns
from settlement.reserve.models import Termination
from tests import factories as make
from tests import reserve_factories as build
from tests.applications_factories import approved, editor, official, submitted
from tests.reserve_factories import on

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("english")]


@pytest.fixture(autouse=True)
def _in_march():
    with on("2025-03-01"):
        yield


def applied(*points, **changes):
    return submitted("reserve_contract", build.provider(), **build.application_data(*points, **changes))


def test_a_second_resource_joins_the_providers_one_contract():
    first, second = build.resource(build.plant(1)), build.resource(build.plant(2), code="G2")
    assert first.contract == second.contract
    assert (first.contract.kind, first.pricesheets.get().prices.is_default) == ("reserve", True)


def test_a_provider_must_be_a_qualified_invoice_issuer():
    with pytest.raises(Refused, match=r"4\(7\)"):
        submitted("reserve_contract", make.party("49999"), **build.application_data(build.plant()))


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"sites": f"{make.point_number(9)} 2000"}, "needs a supply or generation contract"),
        ({"sites": "123 2000"}, "Line 1: A point number has 22 digits"),
        ({"bands": "0 10"}, "Line 1: Give 3 values"),
        ({"bands": ""}, "from 1 to 20 output bands"),
        ({"capacity_kw": 999, "minimum_kw": 0}, "at least 1,000 kW"),
        ({"start_date": "2025-02-28"}, "before the application"),
    ],
)
def test_an_application_is_refused_with_its_cause(changes, cause):
    with pytest.raises(Refused, match=cause):
        applied(build.plant(), **changes)


def test_a_point_cannot_belong_to_two_resources_even_when_both_were_applied_for_first():
    point = build.plant()
    first, second = (build.examine(applied(point, code=code)) for code in ("G1", "G2"))
    approved(first)
    with pytest.raises(Refused, match=r"13\(6\)"):
        approved(second)


def test_two_lists_cannot_share_a_grid_code_to_get_past_499_patterns():
    build.demand_list(build.load_site(1), build.load_site(2))
    with pytest.raises(Refused, match=r"13\(2\)"):
        build.demand_list(build.load_site(3), build.load_site(4), code="D2")


def test_approval_waits_for_every_item_of_the_examination():
    application = applied(build.plant(), black_start=True)
    assert application.deadline_date == date(2025, 9, 1)
    with pytest.raises(Refused, match="Metering equipment"):
        approved(application)
    with pytest.raises(Refused, match="has not been passed"):
        approved(build.examine(application, "failed"))
    assert approved(build.examine(application)).state == "approved"


def test_an_item_that_needed_a_live_test_passes_only_by_one():
    item, by = applied(build.plant()).examinations.get(item="balancing"), official("reviewer")
    item.result, item.method, item.evidence = "needs_test", "documents", "応動時間が読み取れません"
    examination.record(item, by=by)
    item.result = "passed"
    with pytest.raises(Refused, match="passes only by one"):
        examination.record(item, by=by)
    item.method = "test"
    examination.record(item, by=by)
    assert "Passed" in str(item.application.party.notices.latest("pk"))


def test_changing_the_equipment_voids_the_examination_and_changing_a_price_does_not():
    point = build.plant()
    application, by = build.examine(applied(point)), editor(build.provider())
    for changes, result in (({"bands": "0 9 8"}, "passed"), ({"capacity_kw": 150_000}, "waiting")):
        workflow.submit(workflow.edit(application, build.application_data(point, **changes), by=by), by=by)
        assert {item.result for item in application.examinations.all()} == {result}


def test_patterns_change_once_in_three_months_unless_a_site_switches():
    one, two, three = (build.load_site(serial) for serial in (1, 2, 3))
    resource = build.demand_list(one, two)
    party, sites = resource.contract.party, f"{one.number} 600 1-2\n{two.number} 600 1\n{three.number} 600 2"
    data = {"contract": resource.contract.number, "resource": "D1", "start_date": "2025-07-01", "sites": sites}
    with on("2025-05-31"):
        with pytest.raises(Refused, match="2025/06/01"):
            submitted("reserve_patterns", party, cause="regular", **data)
        switching = submitted("reserve_patterns", party, cause="switching", **data)
        assert [item.item for item in switching.examinations.all()] == ["balancing"]
    with on("2025-06-01"):
        approved(build.examine(submitted("reserve_patterns", party, cause="regular", **data)))
    assert patterns.sites_on(resource, date(2025, 6, 30)) == {1: [one.number, two.number]}
    assert patterns.sites_on(resource, date(2025, 7, 1)) == {1: [one.number, two.number], 2: [one.number, three.number]}
    with on("2025-08-31"), pytest.raises(Refused, match="2025/09/01"):
        submitted("reserve_patterns", party, cause="regular", **{**data, "start_date": "2025-10-01"})


def test_a_resource_that_has_left_frees_its_point():
    point = build.plant()
    contract = build.resource(point).contract
    data = {"contract": contract.number, "start_date": "2025-06-01", "ground": "agreement", "reason": "廃止"}
    approved(submitted("reserve_ending", contract.party, resource="G1", **data))
    assert build.resource(point, code="G2", start_date="2025-06-01").contract == contract
    approved(submitted("reserve_ending", contract.party, **{**data, "start_date": "2025-09-01"}))
    contract.refresh_from_db()
    assert contract.end_date == date(2025, 9, 1)


def test_termination_for_a_breach_waits_thirty_days_after_the_demand():
    contract = build.resource(build.plant()).contract
    days = {"demanded_date": date(2025, 5, 1), "end_date": date(2025, 6, 1)}
    request = approvals.request(
        Termination(contract=contract, ground="breach", reason="不応動", **days), by=official("reviewer")
    )
    with on("2025-05-31"), pytest.raises(Refused, match="2025/06/01"):
        approvals.approve(request, by=official("approver"))
    with on("2025-06-01"):
        approvals.approve(request, by=official("approver"))
    contract.refresh_from_db()
    assert contract.end_date == date(2025, 6, 1)


def test_typed_rows_are_shown_with_their_units_or_as_typed_if_they_cannot_be_read():
    number = "0300000000000000000001"
    with translation.override("ja"):
        assert fields.bands_field().shown("3000 12.4 11") == "3,000 kWh以上: V1 12.40円、V2 11.00円"
        assert fields.stop_cases_field().shown("8 240000") == "停止8時間以上: 240,000円"
        assert fields.sites_field().shown(f"{number} 1200 5,1,3-4") == f"{number} 1,200 kW（パターン 1, 3-5）"
        assert fields.bands_field().shown("3000 12.4") == "3000 12.4"


def test_an_applications_page_leads_the_reviewer_to_its_own_examinations(client):
    application = applied(build.plant(1))
    applied(build.plant(2), code="G2")
    client.force_login(official("reviewer"))
    [button] = client.get(f"/admin/applications/application/{application.pk}/change/").context["buttons"]
    assert {row.application for row in client.get(button.url).context["cl"].result_list} == {application}
