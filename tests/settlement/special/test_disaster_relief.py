from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse

from contracts.register.models import ReadingDay
from settlement.balancing.models import PlantRelief
from settlement.billing.queries import standing_charges
from settlement.special.models import Disaster, Relief
from tests import applications_factories as apps
from tests import balancing_factories as b
from tests import special_factories as s
from tests.billing_helpers import documents, settle

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("english")]


def idle(first, end):
    return lambda day, slot: 0 if first <= str(day) < end else 10


def standing():
    charges = standing_charges().exclude(amount=0).order_by("first_date")
    return [(str(each.first_date), str(each.invoice.obligation_date), each.amount) for each in charges]


def test_each_idle_day_takes_four_percent_off_the_basic_charge():
    point = s.site(idle("2025-06-11", "2025-06-21"))
    s.disaster(point)
    assert s.yen(point, "2025-08") == {"wheeling": 51_011}  # 55,578.95 x 0.6 + 9,600 x 1.84


def test_the_discount_stops_at_the_whole_charge_and_after_the_sixth_month():
    point = s.site(idle("2025-06-02", "2027"), end="2026-02-01")
    s.disaster(point, day="2025-06-01")
    assert s.yen(point, "2025-08") == {"wheeling": 883}  # 480 x 1.84
    assert (s.yen(point, "2026-01"), s.yen(point, "2026-02")) == ({"wheeling": 0}, {"wheeling": 32_693})


def test_unusable_equipment_and_an_unused_standby_line_are_discounted():
    point = s.site(standby_b_kw=Decimal(100))
    s.disaster(point)
    Relief.objects.update(unusable_kw=30, repaired_date=date(2025, 6, 21))
    # (100 - 30 x 10 / 30) x 555.7895 + 14,400 x 1.84, and 10,920 x (1 - 20 x 4%)
    assert s.yen(point, "2025-08") == {"wheeling": 76_517, "standby": 2184}


def test_three_months_obligations_move_by_a_month_and_each_is_billed_once():
    point = s.site(first="2025-05-01", end="2025-09-01")
    with apps.on("2025-06-02"):
        settle("2025-06")
    with apps.on("2025-07-15"):
        s.disaster(point)
    settle("2025-07", "2025-06", "2025-08", "2025-09", "2025-07")
    assert standing() == [
        ("2025-05-01", "2025-07-01", 82_958),
        ("2025-06-01", "2025-08-01", 82_074),
        ("2025-07-01", "2025-09-01", 82_958),
        ("2025-08-01", "2025-09-01", 82_958),
    ]
    assert sum(invoice.total for invoice in documents()) == 3 * 82_958 + 82_074


def test_a_postponed_obligation_is_found_on_a_day_when_its_district_has_none():
    point = s.site()
    ReadingDay.objects.filter(base_date="2025-07-01").update(reading_date="2025-07-04")
    s.disaster(point)
    for day, count in (("2025-08-02", 0), ("2025-08-04", 1)):
        with apps.on(day):
            settle("2025-08")
        assert len(standing()) == count


def test_one_declaration_covers_supply_and_receiving_points_and_refuses_an_unknown_number(client):
    numbers = [s.site().number, b.plant().number]
    client.force_login(apps.official("clerk"))
    data = {"name": "架空地震", **dict.fromkeys(("disaster_date", "designated_date", "requested_date"), "2025-06-11")}
    url = reverse("admin:special_disaster_add")
    assert "0399" in client.post(url, {**data, "point_numbers": "0399"}).context["errors"][0][0]
    client.post(url, {**data, "point_numbers": "\r\n".join(numbers)})
    assert not Relief.objects.exists()
    client.force_login(apps.official("approver"))
    client.post(
        reverse("admin:special_disaster_changelist"),
        {"action": "approve", "_selected_action": Disaster.objects.get().pk},
    )
    assert [model.objects.get().point.number for model in (Relief, PlantRelief)] == numbers


def test_a_retailer_can_ask_until_the_end_of_the_sixth_month_after_the_designation():
    point = s.site()
    s.disaster()
    data = {"contract": "C-1", "point_number": point.number, "disaster_date": "2025-06-11", "damage": "浸水"}
    with apps.on("2026-01-01"):
        assert "closed on 2025/12/31" in apps.problems("disaster_relief", **data)["disaster_date"]
    with apps.on("2025-12-31"):
        apps.approved(apps.submitted("disaster_relief", **data, resumed_date="2025-06-16"))
    assert s.yen(point, "2025-08") == {"wheeling": 70_959}  # 55,578.95 x 0.8 + 26,496
