from datetime import date

import pytest

from contracts.applications import workflow
from contracts.applications.dossier import dossier_of
from contracts.applications.kinds.switching import lapse_unmatched
from contracts.register.models import SupplyTerms
from contracts.terms.messages import Refused
from tests import factories as make
from tests.applications_factories import approved, official, on, point_data, problems, reviewed, submitted

SWITCH = "2026-07-01"  # A Wednesday.


@pytest.fixture(autouse=True)
def rival(db):
    make.supply_point(1, customer_name="旧名義", value=50)
    return make.contract("C-2", of=make.party("40023")).party


def start(rival, **more):
    return submitted("switch_in", rival, **point_data(start=SWITCH, contract="C-2", **more))


def end(day=SWITCH, **more):
    return submitted("switch_out", contract="C-1", point_number=make.point_number(1), end_date=day, **more)


def test_the_two_requests_are_approved_together_and_supply_passes_without_a_gap(rival):
    starting, ending = reviewed(start(rival)), end("2026-06-28")
    with pytest.raises(Refused, match=f"{ending.number} is not complete"):
        workflow.approve(starting, by=official("approver"))
    approved(ending)
    rows = SupplyTerms.objects.order_by("start_date").values_list("contract__number", "start_date", "until_date")
    assert list(rows) == [("C-1", date(2025, 4, 1), date(2026, 7, 1)), ("C-2", date(2026, 7, 1), None)]
    starting.refresh_from_db()
    assert starting.state == "approved"


def test_one_request_alone_cannot_be_approved(rival):
    with pytest.raises(Refused, match="has not arrived"):
        approved(start(rival))


def test_neither_retailer_is_shown_anything_of_the_others(rival):
    starting, ending = start(rival, customer_name="新名義"), end()

    def shown(application):
        application.refresh_from_db()
        return str(
            [dossier_of(application), application.outcome, [str(each) for each in application.party.notices.all()]]
        )

    seen = [shown(starting), shown(ending)]
    reviewed(starting)
    approved(ending)
    assert not any(secret in seen[0] + shown(starting) for secret in ("C-1", "40013", "旧名義", "50 A", ending.number))
    assert not any(secret in seen[1] + shown(ending) for secret in ("C-2", "40023", "新名義", starting.number))


@pytest.mark.parametrize(
    ("has_old_meter", "last_day", "next_day"),
    [
        # Two days before is Monday 29 June. One business day back is Friday the 26th, and eight is Wednesday the 17th.
        (False, "2026-06-25", "2026-06-26"),
        (True, "2026-06-16", "2026-06-17"),
    ],
)
def test_an_unmatched_low_voltage_request_lapses_after_the_articles_deadline(rival, has_old_meter, last_day, next_day):
    application, states = end(has_old_meter=has_old_meter), []
    for day in (last_day, next_day):
        with on(day):
            lapse_unmatched()
        application.refresh_from_db()
        states.append(application.state)
    assert states == ["submitted", "lapsed"]
    with on(next_day):
        late = problems("switch_in", rival, **point_data(start=SWITCH, contract="C-2", has_old_meter=has_old_meter))
    assert "約款51(3)" in late["start_date"]


def test_a_request_that_comes_after_the_others_deadline_does_not_save_it(rival):
    ending = end("2026-06-10")
    with on("2026-06-09"):
        start(rival)
    ending.refresh_from_db()
    assert ending.state == "lapsed"


def test_matched_requests_and_high_voltage_ones_do_not_lapse(rival):
    make.supply_point(2, service="high_standard", method="measured", value=None)
    high = submitted("switch_out", contract="C-1", point_number=make.point_number(2), end_date=SWITCH)
    applications = [high, start(rival), end()]
    with on("2026-07-10"):
        lapse_unmatched()
    for application in applications:
        application.refresh_from_db()
    assert {application.state for application in applications} == {"submitted"}


def test_a_lock_on_the_service_survives_the_switch(rival):
    make.supply_point(1, service="lighting_timed", start="2026-01-01")
    assert "19(3)ホ(ロ)" in problems("switch_in", rival, **point_data(start=SWITCH, contract="C-2"))["service"]
