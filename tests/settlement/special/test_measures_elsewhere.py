"""What the measures mean for bill checking, advice and balancing reserve."""

from datetime import date

import pytest

from settlement.checking.advice import advise
from settlement.checking.billed import Billed
from settlement.checking.comparing import compare
from tests import balancing_factories as b
from tests import factories as make
from tests import reserve_factories as reserve
from tests import special_factories as s
from tests.applications_factories import on
from tests.billing_helpers import amounts, settle

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("english")]


def expected(point, *contracts):
    rows = [Billed(point.number, b.JUNE, b.JULY, 1, 2)]
    return [each.expected for each in compare(rows, contract_ids=[c.pk for c in contracts] or None).findings]


def test_each_retailer_at_a_split_site_checks_its_own_bill_and_staff_check_both():
    point = s.site()
    s.split(point, "base", {"contract_kw": 8}, {"contract_kw": 95})
    # The site: 55,578.95 + 14,400 x 1.84. The follower: 95 x 555.7895 + 6 x 1,440 x 1.84 = 68,697.60
    assert expected(point, make.contract()) == [68_697]
    assert expected(point, s.rival()) == [82_074 - 68_697]
    assert expected(point) == [82_074]
    assert expected(point, make.contract("C-3", of=make.party("40033"))) == [None]
    with on("2025-07-10"):
        assert "split supply" in str(advise([point.supply_terms.get()])[0].obstacle)


def test_a_postponed_charge_is_still_found_by_its_days():
    point = s.site()
    s.disaster(point)
    assert expected(point) == [82_074]


def test_a_loads_reserve_energy_is_measured_at_its_equipment_point():
    point = reserve.load_site(1)
    resource = reserve.demand_list(point, sites=f"{point.number} 1200")
    reserve.metered(point, 5000)
    s.meter(point, "E1", "equipment")
    b.load(f"計器番号,年月日,{b.SLOT_HEADERS}", b.row("E1", date(2025, 4, 10), values=963))
    reserve.baseline(resource, point, "2025-04-10", 1400)
    reserve.instruct(resource, "2025-04-10 12:00", "2025-04-10 12:30")
    settle("2025-06")
    assert amounts("reserve_up") == [-(1400 - 1000) * 20 * 11 // 10]  # 963 kWh is 1,000 before a loss of 3.7%


@pytest.mark.parametrize("ratio", [(6600 // 110) * (20 // 5), 300 // 5])
def test_the_reserve_guides_transformer_ratios_multiply_what_the_meter_counts(ratio):
    point = reserve.load_site(1)
    resource = reserve.demand_list(point, sites=f"{point.number} 1200")
    reserve.metered(point, 5000)
    s.meter(point, "E1", "equipment", multiplier=ratio)
    b.load(f"計器番号,年月日,{b.SLOT_HEADERS}", b.row("E1", date(2025, 4, 10), values=963))
    reserve.baseline(resource, point, "2025-04-10", 1000 * ratio + 400)  # 963 is 1,000 before a loss of 3.7%
    reserve.instruct(resource, "2025-04-10 12:00", "2025-04-10 12:30")
    settle("2025-06")
    assert amounts("reserve_up") == [-400 * 20 * 11 // 10]
