import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from contracts.register.models import ReadingDay
from contracts.terms.calendar import DAY, days_between
from contracts.terms.messages import Refused
from settlement.billing.queries import standing_charges
from settlement.special import queries
from tests import balancing_factories as b
from tests import factories as make
from tests import special_factories as s
from tests.billing_helpers import settle

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("english")]


def load_meter(serial, kwh):
    b.load(f"計器番号,年月日,{b.SLOT_HEADERS}", *(b.row(serial, d, values=kwh) for d in days_between(b.JUNE, b.JULY)))


def dials(*rows):
    return b.load("計器番号,検針日,指示数,昼間指示数", *rows)


def test_points_without_measures_cost_one_query():
    ids = [make.supply_point(serial).pk for serial in (1, 2)]
    with CaptureQueriesContext(connection) as made:
        assert queries.measures(ids) == {}
    assert len(made) == 1


def test_a_meter_at_another_voltage_adds_three_percent_to_energy_and_to_peaks():
    point = s.site(b.once(1000), method="measured", value=None)
    s.meter(point, "M1", loss_percent=3)
    assert s.quantities(s.dues(point)[0]) == [2060, 1030]
    make.monthly_value(point, "2025-06-01", peak=3000, active=1, reactive=0)
    assert s.quantities(s.dues(point)[0]) == [3090, 1030]


def test_a_changed_meter_takes_its_own_multiplier_from_the_half_hour_of_the_change():
    point = s.site(1)
    s.meter(point, "OLD", removed="2025-06-11 12:10", multiplier=10)
    s.meter(point, "NEW", fitted="2025-06-11 12:10", multiplier=20)
    assert s.quantities(s.dues(point)[0])[1] == 504 * 10 + 936 * 20


def test_billing_meters_are_added_each_half_hour_and_an_equipment_point_is_not():
    point = s.site(b.once(30), method="measured", value=None)
    for serial, role in (("M1", "point"), ("M2", "own"), ("E1", "equipment")):
        s.meter(point, serial, role)
    assert [hold.cause.code for hold in s.outcome(point).held] == ["hold.readings"]
    load_meter("M2", 5)
    load_meter("E1", 3)
    assert s.quantities(s.dues(point)[0]) == [70, 30 + 5 * 1440]


def test_a_dials_energy_is_divided_by_days_times_contract_size():
    point = make.supply_point(value=30)
    make.supply_point(value=60, start="2025-06-11")
    s.meter(point, "D1", "register")
    dials("D1,2025/06/01,1000,", "D1,2025/07/01,1620,")
    values = queries.measures_of(point.pk).metering.read(b.JUNE, b.JULY)
    assert (values[:10].sum(), values[10:].sum()) == (124_000_000, 496_000_000)
    assert s.quantities(s.dues(point)[0])[-1] == 620


def test_a_meter_without_half_hours_is_billed_between_reading_days_and_by_its_time_bands():
    point = make.supply_point(service="lighting_timed")
    for row in ReadingDay.objects.all():
        row.reading_date += 2 * DAY
        row.save()
    s.meter(point, "D1", "register", removed="2025-07-20", multiplier=2)
    dials("D1,2025/06/03,0,0", "D1,2025/07/03,150,100", "D1,2025/07/20,150,100")
    make.readings(point, "2025-07-20", "2025-09-01", 0)
    assert s.quantities(s.dues(point)[0]) == [3, 200, 100]
    days = [(due.first_date, due.last_date) for month in ("07", "08", "09") for due in s.dues(point, f"2025-{month}")]
    assert [(str(a), str(z)) for a, z in days] == [
        ("2025-06-03", "2025-07-02"),
        ("2025-07-03", "2025-08-02"),
        ("2025-08-03", "2025-08-31"),
    ]


def test_a_file_with_a_dial_that_runs_backwards_or_an_unknown_meter_is_refused():
    s.meter(make.supply_point(), "D1", "register")
    with pytest.raises(Refused, match="backwards"):
        dials("D1,2025/06/01,1000,", "D1,2025/07/01,900,")
    with pytest.raises(Refused, match="No meter with this number"):
        load_meter("D1", 1)


def test_a_plant_is_charged_on_three_percent_less_and_on_its_estimates():
    plant = b.plant(start="2025-05-01")
    make.readings(plant, "2025-05-01", "2025-06-29", 100)
    s.meter(plant, "G1", loss_percent=3)
    s.approve(s.proposed(plant, "2025-06-29", "2025-06-30", "last_month"))
    settle("2025-07")
    charge = standing_charges().get(kind="generation")
    assert (charge.amount, charge.is_estimated) == (126_120, True)  # 1,000 x 87.01 + 97 x 1,440 x 0.28
