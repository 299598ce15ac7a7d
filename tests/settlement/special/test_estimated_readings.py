from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse

from contracts.core import approvals
from contracts.terms.calendar import has_daytime
from contracts.terms.messages import Refused
from settlement.billing.queries import standing_charges
from settlement.rules.usage import MICRO
from settlement.special import queries
from settlement.special.models import Estimate
from tests import balancing_factories as b
from tests import factories as make
from tests import special_factories as s
from tests.applications_factories import official
from tests.billing_helpers import causes, documents, settle

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("english")]

LOST = ("2025-07-11", "2025-07-22")


def failed(kwh=10, **options):
    """Twelve days of July have no readings."""
    usual = kwh if callable(kwh) else lambda day, slot: kwh
    gapped = lambda day, slot: None if LOST[0] <= str(day) <= LOST[1] else usual(day, slot)  # noqa: E731
    return s.site(gapped, **{"end": "2025-08-03", **options})


def test_a_clerk_estimates_from_the_queue_another_approves_and_real_readings_correct_the_bill(client):
    point = failed()
    settle("2025-08")
    client.force_login(official("clerk"))
    url = f"{reverse('admin:special_estimate_add')}?point={point.number}&since=2025%2F07%2F11"
    assert url.replace("&", "&amp;") in client.get(reverse("admin:billing_hold_changelist")).content.decode()
    page = client.get(url)
    assert page.context["form"].initial["last_date"] == date(2025, 7, 22)
    assert [option and option.kwh for _, option, _ in page.context["options"]] == [5760, None, None, 5760, None]

    data = {
        "point": point.number,
        "first_date": LOST[0],
        "last_date": LOST[1],
        "method": "last_month",
        "reason": "故障",
    }
    seen = client.post(url, data).context["seen"]
    assert client.post(url, {**data, "last_date": "2025-07-21", "seen": seen}).status_code == 200
    assert not Estimate.objects.exists()
    assert client.post(url, {**data, "seen": seen}, follow=True).status_code == 200
    settle("2025-08")
    assert causes() == ["hold.readings"]

    approvals.approve(Estimate.objects.get(), by=official("approver"))
    settle("2025-08")
    charge = standing_charges().get()
    assert (charge.amount, charge.is_estimated) == (82_958, True)  # 55,578.95 + 14,880 x 1.84

    make.readings(point, LOST[0], "2025-07-23", 11)
    settle("2025-08")
    charge = standing_charges().get()
    assert (charge.amount, charge.is_estimated) == (84_017, False)  # 576 kWh more
    assert documents()[-1].corrects == documents()[0]


def test_at_high_voltage_whole_kwh_are_spread_so_that_rounding_loses_none():
    point = failed(lambda day, slot: 7 if slot < 12 else 6, first="2025-04-01")
    estimate = s.approve(s.proposed(point, *LOST, "three_months"))
    values = queries.measures_of(point.pk).metering.read(*estimate.days).reshape(-1) // MICRO
    assert (estimate.kwh, values.tolist()) == (3600, [7] * 144 + [6] * 432)


def test_a_time_of_use_estimate_keeps_day_and_night_apart():
    point = failed(lambda day, slot: 40 if has_daytime(day) and 16 <= slot < 44 else 0, service="high_timed")
    s.approve(s.proposed(point, *LOST, "last_month"))
    # June has 25 days with daytime: 28,000 kWh / 30 x 12 = 11,200. July's other days have 17.
    assert s.quantities(s.dues(point, "2025-08")[0]) == [100, 17 * 28 * 40 + 11_200, 0]
    with pytest.raises(Refused, match="daytime part"):
        s.proposed(point, *LOST, "total", total_kwh=500)


def test_a_change_of_contract_size_weights_the_past():
    point = failed()
    make.supply_point(service="high_standard", method="agreed", value=150, start="2025-07-01")
    assert s.proposed(point, *LOST, "last_month").kwh == 14_400 * (12 * 150) // (30 * 100)


def test_the_same_month_last_year_and_load_by_hours():
    point = s.site(5, first="2024-07-01", end="2024-08-01")
    assert s.proposed(point, *LOST, "last_year").kwh == 5 * 48 * 12
    assert s.proposed(point, *LOST, "load", load_kw=Decimal("7.5"), hours=Decimal(101)).kwh == 758


def test_a_check_meter_stands_in_and_is_never_added():
    point = failed()
    s.meter(point, "K1", "check", multiplier=10)
    b.load(f"計器番号,年月日,{b.SLOT_HEADERS}", *(b.row("K1", f"2025-07-{day}", values=2) for day in range(10, 24)))
    s.approve(s.proposed(point, *LOST, "check_meter"))
    assert s.quantities(s.dues(point, "2025-08")[0]) == [100, 19 * 480 + 12 * 960]


def test_a_known_error_replaces_the_readings_until_different_ones_are_loaded():
    point = s.site(21)
    s.approve(s.proposed(point, "2025-06-01", "2025-06-30", "error", error_percent=Decimal(5)))
    make.readings(point, "2025-06-01", "2025-07-01", 21)
    assert s.quantities(s.dues(point)[0])[1] == 20 * 1440
    make.readings(point, "2025-06-01", "2025-07-01", 19)
    assert (s.quantities(s.dues(point)[0])[1], s.dues(point)[0].is_estimated) == (19 * 1440, False)


def test_an_estimate_keeps_the_half_hours_that_were_read_and_reaches_imbalance():
    group = b.group()
    point = b.site(group, kwh=b.once(None), start="2025-05-01")
    make.readings(point, "2025-05-01", "2025-06-01", 963)
    b.price()
    b.plan(group, 0)
    s.approve(s.proposed(point, "2025-06-10", "2025-06-10", "last_month"))
    assert b.billed(group) == {"imbalance_shortage": 22_000}  # 963 / (1 - 3.7%) x 22


@pytest.mark.parametrize(
    ("days", "method", "cause"),
    [
        (("2025-07-01", "2025-07-05"), "last_month", "have all their readings"),
        (("2025-07-22", "2025-07-11"), "last_month", "Choose from 1 to 62"),
        (("2025-07-11", "2025-07-20"), "new_meter", "ten unbroken days"),
        (LOST, "last_year", "readings that are not there"),
        (LOST, "load", "Give the load"),
    ],
)
def test_a_method_that_lacks_its_facts_is_refused(days, method, cause):
    with pytest.raises(Refused, match=cause):
        s.proposed(failed(), *days, method)
