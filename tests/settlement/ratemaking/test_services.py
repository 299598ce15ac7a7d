from datetime import date, timedelta
from decimal import Decimal

import pytest

from contracts.core import approvals, clock
from contracts.register.models import PriceRevision
from contracts.register.queries import tariff
from contracts.terms.messages import Refused
from settlement.billing.models import Invoice
from settlement.ratemaking import impact, queries, reports, services
from settlement.ratemaking.models import Cost, Forecast, ImportPrice
from settlement.rules.ratemaking.inputs import Purpose
from tests import billing_helpers, factories, reserve_factories
from tests import ratemaking_factories as made

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("english")]

MAY, JUNE = date(2026, 5, 1), date(2026, 6, 1)


@pytest.fixture
def analyst():
    return factories.staff("analyst", "approver")


@pytest.fixture
def approver():
    return factories.staff("approver")


@pytest.fixture
def study():
    return made.study()


def price(day, service="high_standard", item="energy"):
    return tariff().on(day).price(service, item)


def test_prices_become_an_edition_only_when_a_second_person_approves(study, analyst, approver):
    request = services.request_publication(study, by=analyst)
    with pytest.raises(Refused, match="cannot approve"):
        approvals.approve(request, by=analyst)
    assert price(MAY) == Decimal("1.84")
    approvals.approve(request, by=approver)
    assert (price(date(2026, 4, 30)), price(MAY)) == (Decimal("1.84"), Decimal("0.74"))
    with pytest.raises(Refused, match="already published"):
        services.request_publication(study, by=analyst)


def test_revenue_above_the_cap_cannot_be_published(study, analyst):
    Forecast.objects.filter(service="high_standard", item="basic").update(set_price=440)
    with pytest.raises(Refused, match="exceeds the cap"):
        services.request_publication(study, by=analyst)


def test_prices_that_a_later_edition_would_undo_cannot_be_published(study, analyst):
    PriceRevision.objects.create(effective_date=JUNE, service="high_standard", item="energy", unit_price=2)
    with pytest.raises(Refused, match="2026/06/01"):
        services.request_publication(study, by=analyst)


def test_an_approver_cannot_approve_prices_other_than_those_asked_for(study, analyst, approver):
    request = services.request_publication(study, by=analyst)
    PriceRevision.objects.create(effective_date=date(2026, 4, 15), service="high_timed", item="night", unit_price=9)
    with pytest.raises(Refused, match="have moved"):
        approvals.approve(request, by=approver)


def test_a_change_of_tax_is_published_after_the_study_that_it_changes(study, analyst, approver):
    change = services.copy(study, name="増税", effective_date=JUNE, change=Purpose.TAXES, by=analyst)
    Cost.objects.create(study=change, item="development_tax", amount=10000)
    with pytest.raises(Refused, match="changes first"):
        services.request_publication(change, by=analyst)
    approvals.approve(services.request_publication(study, by=analyst), by=approver)
    with pytest.raises(Refused, match="exceeds the cap"):
        services.request_publication(change, by=analyst)
    change.cap += 10000
    change.save()
    approvals.approve(services.request_publication(change, by=analyst), by=approver)
    assert price(JUNE) == Decimal("0.77")  # (67,475 + 3,484) / 100,000 = 0.70, with tax
    assert price(JUNE, item="basic") == price(MAY, item="basic")


def test_each_months_fuel_adjustment_starts_from_the_studys_own_prices(study, analyst, approver):
    approvals.approve(services.request_publication(study, by=analyst), by=approver)
    for month, value in ((1, 70000), (2, 70000), (3, 70000), (4, 10000)):
        ImportPrice.objects.create(month=date(2026, month, 1), fuel="oil", price=value)
    for month in (JUNE, date(2026, 7, 1)):
        approvals.approve(services.request_publication(study, fuel_month=month, by=analyst), by=approver)
    # (60,000 - 40,000) and (50,000 - 40,000), each x 0.003 / 1,000.
    assert [price(JUNE), price(date(2026, 7, 1))] == [Decimal("0.80"), Decimal("0.77")]
    assert price(JUNE, "generation") == price(MAY, "generation")
    with pytest.raises(Refused, match="2026/05 is missing"):
        services.request_publication(study, fuel_month=date(2026, 8, 1), by=analyst)


def test_a_copy_is_independent_of_its_original(study, analyst):
    twin = services.copy(study, name="案B", effective_date=MAY, by=analyst)
    twin.forecast_rows.filter(service="high_standard", item="basic").update(quantity=1000)
    prices = reports.comparison(("A", "B"), queries.outcome(study), queries.outcome(twin))[2]
    assert next(row[-1] for row in prices.rows if row[0] == "高圧標準 基本料金") == "-50.00%"


@pytest.fixture
def two_points():
    """Each uses 1,440 kWh in April 2025, and has no readings after it."""
    for serial, amperes in ((1, 30), (2, 60)):
        point = factories.supply_point(serial, value=amperes, end="2025-06-01")
        factories.readings(point, "2025-04-01", "2025-05-01", 1)


def test_an_impact_reprices_the_year_with_the_billing_rules_and_issues_nothing(
    study, analyst, two_points, django_capture_on_commit_callbacks, settings
):
    settings.TAKUSO_CHUNK_POINTS = 1
    with django_capture_on_commit_callbacks(execute=True):
        found = impact.start_for_study(study, date(2025, 5, 1), by=analyst)
    for part in found.parts.all():
        impact.work(part.pk)
    assert not Invoice.objects.exists()
    # 152.24 x 3 + 6.97 x 1,440. After: 152.24 x 339.2817 / 230.67 = 223.92, with tax 246.31, x 3 + 0.78 x 1,440.
    assert list(found.rows.order_by("subject").values_list("before", "after")) == [(10493, 1862), (10950, 2601)]
    assert [part.held for part in found.parts.all()] == [1, 1]
    assert reports.impact_tables(found)[0].total[1:4] == [21443, 4463, -16980]
    assert reports.spread(found)["～-20%"] == 2
    billing_helpers.settle("2025-05")
    assert billing_helpers.amounts() == [10493, 10950]


def test_a_loaded_revisions_impact_finishes_even_if_its_tasks_were_lost(
    analyst, two_points, django_capture_on_commit_callbacks
):
    PriceRevision.objects.create(
        effective_date=MAY, service="lighting_standard", item="basic_breaker", unit_price=Decimal("252.24")
    )
    found = impact.start_for_revision(MAY, date(2025, 5, 1), by=analyst)
    assert not found.rows.exists()
    found.parts.update(queued_at=clock.now() - timedelta(minutes=11))
    with django_capture_on_commit_callbacks(execute=True):
        impact.requeue_stalled()
    hardest = reports.impact_tables(found)[3]
    assert [(row[0], row[-2]) for row in hardest.rows] == [
        (factories.point_number(2), 600),
        (factories.point_number(1), 300),
    ]
    assert {band: count for band, count in reports.spread(found).items() if count} == {"2%～5%": 1, "5%～10%": 1}


def test_an_impact_covers_the_generation_side(study, analyst, django_capture_on_commit_callbacks):
    point = reserve_factories.plant(maximum_kw=Decimal(1000), end_date=date(2025, 5, 1))
    factories.readings(point, "2025-04-01", "2025-05-01", 100)
    with django_capture_on_commit_callbacks(execute=True):
        found = impact.start_for_study(study, date(2025, 5, 1), by=analyst)
    # 1,000 kW and 144,000 kWh: at 87.01 and 0.28, and then at 47.55 and 0.24.
    assert list(found.rows.values_list("side", "before", "after")) == [("generation", 127330, 82110)]
