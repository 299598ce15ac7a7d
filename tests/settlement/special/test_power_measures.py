from decimal import Decimal

import pytest

from settlement.special.models import Backup, BackupUse, PeakShiftEnding, PowerFactorChange, StandbyUse, Storage
from settlement.wheeling.pricing import Pricer
from tests import applications_factories as apps
from tests import balancing_factories as b
from tests import factories as make
from tests import special_factories as s

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("english")]

AT_SITE = {"contract": "C-1", "point_number": make.point_number(1)}
NIGHTS = [40] * 16 + [10] * 28 + [40] * 4


def apply(kind, on="2025-05-20", **data):
    with apps.on(on):
        return apps.approved(apps.submitted(kind, **AT_SITE, **data))


def use(day, start="11:00", end="14:00", **more):
    return {"start_date": day, "last_date": day, "start_time": start, "end_time": end, **more}


def test_unused_backup_pays_half_and_counts_against_the_excess():
    point = s.site(b.once(80))
    apply("backup_power", start_date="2025-06-01", backup_kw=50, generator="ガスエンジン")
    # (100 + 50 / 2) x 653.87 x 0.85 + 80 x 1.84, and (160 - 150) x 653.87 x 0.85 x 1.5
    assert s.yen(point) == {"wheeling": 69_620, "excess": 8336}


def test_used_backup_pays_in_full_and_stays_out_of_the_ordinary_power():
    point = s.site(b.once(80), method="measured", value=None)
    Backup.objects.create(point=point, start_date=b.JUNE, kw=50)
    apply("backup_use", **use("2025-06-10"))
    assert s.quantities(s.dues(point)[0]) == [110, 50, 80]
    assert s.yen(point) == {"wheeling": 89_073}  # 160 x 653.87 x 0.85 + 147.2


def test_backup_used_only_in_hours_of_light_load_still_pays_half():
    point = s.site(b.once(10))
    apply("backup_power", start_date="2025-06-01", backup_kw=50, generator="ガスエンジン", light_load=True)
    assert (
        "outside the hours"
        in apps.problems("backup_use", **AT_SITE, **use("2025-06-10", light_load=True))["light_load"]
    )
    apply("backup_use", **use("2025-06-07", light_load=True))  # A Saturday
    assert s.yen(point) == {"wheeling": 69_492}  # 125 x 555.7895 + 18.4
    BackupUse.objects.create(point=point, starts_at=s.at("2025-06-10 09:00"), ends_at=s.at("2025-06-10 10:00"))
    assert s.yen(point) == {"wheeling": 83_386}  # 150 x 555.7895 + 18.4


def test_storage_pays_on_its_losses_and_that_power_is_the_sites():
    point = s.site(lambda day, slot: 500 if day.day < 11 and slot < 42 else 0, value=1050)
    apply("storage_measure", start_date="2025-06-01", loss_percent=15, storage_kw=1000, other_kw=50)
    assert [hold.cause.code for hold in s.outcome(point).held] == ["special.hold.storage"]
    s.meter(point, "S1", "storage")
    rows = (b.row("S1", f"2025-06-{day:02}", values=[500 * (day < 11)] * 40 + [0] * 8) for day in range(1, 31))
    b.load(f"計器番号,年月日,{b.SLOT_HEADERS}", *rows)
    assert s.yen(point) == {"wheeling": 184_757}  # 200 x 653.87 x 0.85 + (200,000 x 15% + 10,000) x 1.84
    [power] = Pricer().site_power([point.pk], b.JULY, make.day("2025-08-01"))[0][point.pk]
    assert power.kw == 200


@pytest.mark.parametrize(("first", "end", "kw"), [("2026-03-01", "2026-04-01", 120), ("2026-04-01", "2026-05-01", 100)])
def test_only_the_2026_edition_limits_storage_power_to_the_contract(first, end, kw):
    point = s.site(first=first, end=end)
    figures = {"loss_percent": 30, "storage_kw": 100, "other_kw": 90, "storage_percent": 50}
    Storage.objects.create(point=point, start_date=make.day(first), **figures)
    due = s.dues(point, end[:7])[0]
    assert s.quantities(due) == [kw, ((due.last_date - due.first_date).days + 1) * 480 * 65 // 100]


def test_a_change_of_equipment_prorates_the_power_factor_and_an_agreement_does_not():
    point = s.site(b.once(10))
    change = PowerFactorChange.objects.create(
        point=point, start_date=make.day("2025-06-11"), percent=95, earlier_percent=80
    )
    assert s.yen(point) == {"wheeling": 62_136}  # 65,387 x (1.05 x 10 + 0.90 x 20) / 30 + 18.4
    change.earlier_percent = None
    change.save()
    assert s.yen(point) == {"wheeling": 58_866}  # 65,387 x 0.90 + 18.4


def test_excess_on_a_standby_line_arises_only_while_it_was_in_use():
    point = s.site(b.once(45), standby_b_kw=Decimal(60))
    hours = {"point": point, "line": "standby_b"}
    StandbyUse.objects.create(starts_at=s.at("2025-06-09 11:00"), ends_at=s.at("2025-06-10 12:00"), **hours)
    assert "excess" not in s.yen(point)
    StandbyUse.objects.create(starts_at=s.at("2025-06-10 12:00"), ends_at=s.at("2025-06-10 12:30"), **hours)
    assert s.yen(point)["excess"] == 4914  # (90 - 60) x 109.20 x 1.5


def test_a_peak_shift_needs_its_peak_at_night_and_is_limited_by_the_daytime_peak():
    point = s.site(NIGHTS)
    data = {"start_date": "2025-07-01", "target": "night", "shifted": "製氷機"}
    with apps.on("2025-07-01"):
        assert "At most 80 kW" in apps.problems("peak_shift", **AT_SITE, **data, peak_shift_kw=81)["peak_shift_kw"]
        make.readings(point, "2025-06-07", "2025-06-08", 45)  # A Saturday
        assert "not in the hours" in apps.problems("peak_shift", **AT_SITE, **data, peak_shift_kw=5)["peak_shift_kw"]
    apply("peak_shift", "2025-07-01", **{**data, "target": "light_load"}, peak_shift_kw=80)
    assert point.supply_terms.latest("start_date").peak_shift_kw == 80


def test_a_discount_withdrawn_within_a_year_is_all_added_to_that_months_charge():
    point = s.site(first="2025-04-01", end="2025-08-01", peak_shift_kw=Decimal(10))
    s.approve(PeakShiftEnding(point=point, end_date=make.day("2025-06-16"), reason="昼間に最大"))
    # June without a discount is 55,578.95 + 14,400 x 1.84. April's and May's were 5,558 each.
    assert s.yen(point) == {"wheeling": 82_074 + 2 * 5558}
    assert s.yen(point, "2025-08") == {"wheeling": 82_958}


def test_a_discount_withdrawn_after_a_year_is_kept():
    point = s.site(start="2024-06-01", peak_shift_kw=Decimal(10))
    s.approve(PeakShiftEnding(point=point, end_date=b.JUNE, reason="昼間に最大"))
    assert s.yen(point) == {"wheeling": 82_074}
