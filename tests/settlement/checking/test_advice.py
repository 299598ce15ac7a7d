import io
from datetime import date, datetime

import openpyxl
import pytest
from django.core.management import call_command

from contracts.applications import workflow
from contracts.core import clock
from contracts.register.models import SupplyTerms
from contracts.terms.calendar import JAPAN
from contracts.terms.messages import Refused
from settlement.checking.advice import advise, draft_change
from settlement.checking.queries import present_terms
from tests import factories
from tests.factories import contract, day, monthly_value, readings, supply_point

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("english")]

NIGHTS = [0.5] * 16 + [0] * 28 + [0.5] * 4
"""10 kWh a day, all of it at night, with a peak of 1 kW."""


@pytest.fixture(autouse=True)
def _today():
    with clock.pretend(datetime(2026, 5, 10, 9, tzinfo=JAPAN)):
        yield


def night_owl(**terms):
    point = supply_point(**terms)
    readings(point, "2025-04-01", "2026-05-10", NIGHTS)
    return point


def advice():
    return advise(list(present_terms(SupplyTerms.objects.all())))[0]


def priced():
    return {option.choice.key: option.amount for option in advice().options}


def a_year(basic, rate):
    """May 2025 to April 2026 has seven periods of 31 days, four of 30 and one of 28, each truncated."""
    return sum(count * ((basic + 10 * days * rate) // 100) for count, days in ((7, 31), (4, 30), (1, 28)))


def test_twelve_periods_are_priced_on_every_service_and_way_that_the_point_may_choose():
    night_owl()
    assert priced() == {
        "lighting_standard:ampere:30": a_year(3 * 15224, 697),
        "lighting_timed:ampere:30": a_year(3 * 15224, 664),
        "lighting_standard:measured:": a_year(23067, 697),
        "lighting_timed:measured:": a_year(23067, 664),
    }
    found = advice()
    assert (found.first_date, found.last_date) == (date(2025, 5, 1), date(2026, 4, 30))
    assert found.best.saving == a_year(3 * 15224, 697) - a_year(23067, 664)
    assert ["19(3)ホ(ロ)" in str(found.best.commitments[0]), "19(2)イ(ニ)" in str(found.best.commitments[1])] == [
        True
    ] * 2


def test_the_energy_only_service_is_offered_to_self_wheeling_alone():
    night_owl(under=contract(is_self_wheeling=True))
    assert priced()["lighting_energy::"] == a_year(0, 1076)


def test_a_measured_point_is_offered_a_limiter_with_room_above_its_peak():
    night_owl(method="measured", value=None)
    assert priced()["lighting_standard:ampere:15"] == a_year(22836, 697)  # 1.5 x 152.24


def test_agreed_power_is_compared_with_the_years_peak():
    point = supply_point(service="high_standard", method="agreed", value=800)
    readings(point, "2026-04-01", "2026-05-01", 300)
    monthly_value(point, "2026-04-01", active=1000, reactive=0)
    found = priced()
    assert found["high_standard:agreed:800"] - found["high_standard:agreed:600"] == 111_158  # 200 x 653.87 x 0.85
    assert not [key for key in found if "measured" in key]


def test_the_half_hour_that_set_the_peak_is_shown_with_the_day_that_it_drops_out():
    point = night_owl(method="measured", value=None)
    readings(point, "2025-08-05", "2025-08-06", lambda _, slot: 4 if slot == 29 else 0)
    peak = advice().peak
    assert (peak.kw, peak.half_hour, peak.drop_date) == (
        8,
        datetime(2025, 8, 5, 14, 30, tzinfo=JAPAN),
        day("2026-08-01"),
    )


def test_an_earlier_retailers_periods_and_half_hours_stay_its_own():
    point = night_owl(method="measured", value=None, under=contract("C-2", of=factories.party("40023")))
    supply_point(method="measured", value=None, start="2026-02-01")
    readings(point, "2025-08-05", "2025-08-06", 4)
    found = advice()
    assert (len(found.periods), found.peak.kw, found.peak.half_hour) == (3, 8, None)


def test_a_peak_history_that_is_not_known_leaves_that_option_unpriced():
    readings(supply_point(), "2026-04-01", "2026-05-01", NIGHTS)
    assert priced()["lighting_standard:measured:"] is None


def test_the_draft_is_an_application_that_can_be_submitted_as_it_stands():
    night_owl()
    editor = factories.member()
    draft = draft_change(advice().terms, "lighting_timed:measured:", by=editor)
    assert (draft.kind, draft.state, draft.effective_date) == ("service_change", "draft", day("2026-06-01"))
    assert (draft.data["service"], draft.data["method"]) == ("lighting_timed", "measured")
    assert workflow.submit(draft, by=editor).state == "submitted"


def test_a_change_that_is_locked_or_not_on_offer_is_not_drafted():
    night_owl()
    supply_point(service="lighting_timed", start="2026-01-01")
    editor, terms = factories.member(), advice().terms
    with pytest.raises(Refused) as locked:
        draft_change(terms, "lighting_standard:ampere:30", by=editor)
    assert "2027/01/01" in str(locked.value)
    with pytest.raises(Refused):
        draft_change(terms, "high_standard:measured:", by=editor)


def test_the_command_writes_every_option_of_a_contract_and_keeps_names_as_text(tmp_path):
    night_owl(customer_name="=1+1")
    supply_point(2, service="lighting_flat", method="", value=None, equipment="電灯40W")
    call_command("advise", "C-1", output=tmp_path / "advice.xlsx")
    rows = list(openpyxl.load_workbook(io.BytesIO((tmp_path / "advice.xlsx").read_bytes())).active.iter_rows(min_row=2))
    assert [(row[3].value, row[3].data_type) for row in rows[:4]] == [("=1+1", "s")] * 4
    assert "nothing to compare" in rows[4][8].value
