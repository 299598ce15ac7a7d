from datetime import timedelta

import pytest

from contracts.applications import hooks
from contracts.core import clock
from contracts.register.models import Point
from contracts.terms.messages import Refused
from settlement.balancing import baselines
from settlement.balancing.models import PlantRelief
from settlement.rules.balancing.deadlines import start_of
from tests import balancing_factories as b
from tests.applications_factories import approved, submitted
from tests.balancing_factories import JULY, JUNE, TENTH

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def _in_june(english):
    with clock.pretend(start_of(TENTH, 20)):
        yield


def test_an_approved_site_joins_its_baseline_from_that_day():
    response, first, second = b.group("DA001", "demand_response"), *(b.site(b.group(), n, None) for n in (1, 2))
    baselines.add_site(response, first, code="B1", method="capped", start_date=JUNE)
    data = {"contract": "C-DA001", "start_date": JULY, "baseline_code": "B1", "customer_consents": True}
    approved(submitted("demand_response_site", point_number=second.number, **data))
    rows = [(row.end_date, row.method, row.points.count()) for row in response.baselines.order_by("start_date")]
    assert rows == [(JULY, "capped", 1), (None, "capped", 2)]
    with pytest.raises(Refused, match="already under a baseline"):
        submitted("demand_response_site", point_number=first.number, **data)


def test_a_group_that_joins_the_operators_planning_cannot_leave_within_a_year():
    group, data = b.group("GA001", "generation"), {"contract": "C-GA001", "group_code": "GA001"}
    approved(submitted("fit_planning", start_date=JULY, scheme="fit_own", **data))
    with pytest.raises(Refused, match="bind for a year"):
        submitted("fit_planning", start_date=JULY + timedelta(364), scheme="ordinary", **data)
    approved(submitted("fit_planning", start_date=JULY + timedelta(365), scheme="ordinary", **data))
    assert [terms.scheme for terms in group.terms.order_by("start_date")] == ["fit_own", "ordinary"]


def test_approved_relief_is_recorded_for_the_plant():
    point = b.plant()
    dates = {"disaster_date": JUNE, "designated_date": JUNE}
    approved(submitted("plant_relief", contract="G-1", point_number=point.number, unusable_kw=300, **dates))
    assert PlantRelief.objects.values_list("point", "requested_date", "unusable_kw").get() == (point.pk, TENTH, 300)


def test_a_site_whose_supply_ends_leaves_its_baseline():
    response, sites = b.group("DA001", "demand_response"), [b.site(b.group(), serial, None) for serial in (1, 2)]
    for site in sites:
        baselines.add_site(response, site, code="B1", method="capped", start_date=JUNE)
    hooks.supply_ended(Point.objects.filter(pk=sites[0].pk), JULY)
    rows = [(row.end_date, list(row.points.order_by("pk"))) for row in response.baselines.order_by("start_date")]
    assert rows == [(JULY, sites), (None, sites[1:])]
