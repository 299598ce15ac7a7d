"""約款31: a kWh is paid for as adjustment or settled as imbalance, and never both. Imbalance is 10 yen, 11 with tax."""

from decimal import Decimal

import pytest

from contracts.terms.calendar import SLOTS, days_between
from settlement.balancing import prices
from settlement.billing.models import Hold
from settlement.reserve import operations
from settlement.reserve.models import Exclusion
from tests import factories as make
from tests import reserve_factories as build
from tests.billing_helpers import amounts, settle
from tests.reserve_factories import at

pytestmark = pytest.mark.django_db
NOON = ("2025-04-10 12:00", "2025-04-10 12:30")


@pytest.fixture(autouse=True)
def _imbalance_prices(db):
    april = days_between(make.day("2025-04-01"), make.day("2025-05-01"))
    prices.store({(kind, day): [Decimal(10)] * SLOTS for kind in ("shortage", "surplus") for day in april})


def imbalance():
    return amounts("imbalance_shortage") + amounts("imbalance_surplus")


def test_a_generators_instructed_energy_becomes_imbalance_only_once_it_is_excluded():
    point = build.plant()
    build.plan(point, "2025-04-01", "2025-05-01", 20_000)
    build.metered(point, 20_000, {"04-10 12:00": 25_000, "04-11 12:00": 20_300})
    resource = build.resource(point, bands="0 20 20")
    build.instruct(resource, *NOON)
    settle("2025-06")
    assert (amounts("reserve_up"), imbalance()) == ([-5000 * 22], [-300 * 11])

    trouble = Exclusion(resource=resource, starts_at=at(NOON[0]), ends_at=at(NOON[1]), ground="trouble", note="故障")
    operations.record(trouble, by=None)
    settle("2025-06")
    assert (amounts("reserve_up"), imbalance()) == ([], [-5300 * 11])


def demand_in_a_group():
    """Two sites of 963 kWh are 2,000 with losses, as planned. At noon one of them stops."""
    contract = make.contract("C-9", start="2025-04-01", group="LB9")
    sites = [build.load_site(serial, under=contract) for serial in (1, 2)]
    build.plan(sites[0], "2025-04-01", "2025-05-01", 2000)
    build.metered(sites[0], 963, {"04-10 12:00": 0})
    build.metered(sites[1], 963)
    resource = build.demand_list(*sites)
    build.instruct(resource, *NOON)
    return resource, sites


def test_demand_that_was_cut_on_instruction_is_not_the_retailers_surplus():
    resource, sites = demand_in_a_group()
    for site in sites:
        build.baseline(resource, site, "2025-04-10", 1000)
    settle("2025-06")
    assert (amounts("reserve_up"), imbalance()) == ([-1000 * 22], [])


def test_a_missing_baseline_holds_the_retailers_imbalance_too():
    demand_in_a_group()
    settle("2025-06")
    assert {"D1", "LB9"} <= set(Hold.objects.values_list("subject", flat=True))
    assert imbalance() == []
