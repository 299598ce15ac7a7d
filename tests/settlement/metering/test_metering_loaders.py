from datetime import date, datetime

import pytest

from contracts.core import clock
from contracts.files import halfhours
from contracts.terms.calendar import DAY, JAPAN
from settlement.metering.models import MonthlyValue, Readings
from settlement.metering.queries import half_hours
from tests import factories
from tests.billing_helpers import amounts, causes, settle
from tests.files_factories import READINGS_HEADER, as_occto, as_workbook, day_of, listed, load, refusal, tags

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("english")]

NUMBER = factories.point_number(1)
APRIL = [day_of(NUMBER, f"2025/04/{day:02}", 0.25) for day in range(1, 31)]


@pytest.fixture(autouse=True)
def point():
    return factories.supply_point(1)


def stored(point, day=date(2025, 4, 1)):
    return [None if value < 0 else value / 10**6 for value in half_hours([point.pk], day, day + DAY)[0, 0].tolist()]


def test_a_month_in_any_order_is_one_stored_row_and_is_billed():
    load(READINGS_HEADER, *reversed(APRIL))
    settle("2025-05")
    assert Readings.objects.count() == 1
    assert amounts() == [2965]  # 3 kVA x 152.24 + 360 kWh x 6.97 = 2,965.92


@pytest.mark.parametrize("straggler", [None, 0, 29, 89])
def test_a_file_read_in_many_blocks_stores_each_month_once_wherever_a_row_strays_from(monkeypatch, straggler):
    monkeypatch.setattr(halfhours, "BLOCK_ROWS", 7)
    points = [factories.supply_point(serial) for serial in (4, 3, 2)]
    rows = [day_of(each.number, f"2025/04/{day:02}", n + 1) for n, each in enumerate(points) for day in range(1, 31)]
    if straggler is not None:
        rows.append(rows.pop(straggler))
    assert load(READINGS_HEADER, *rows).rows == 90
    assert list(Readings.objects.values_list("days", flat=True)) == [30] * 3
    read = half_hours([each.pk for each in points], date(2025, 4, 1), date(2025, 5, 1))
    assert read.sum(axis=(1, 2)).tolist() == [kwh * 1440 * 10**6 for kwh in (1, 2, 3)]


def test_a_day_contradicted_at_the_end_of_a_file_undoes_what_was_already_stored(monkeypatch):
    monkeypatch.setattr(halfhours, "BLOCK_ROWS", 7)
    numbers = [factories.supply_point(serial).number for serial in range(2, 8)]
    others = [day_of(number, f"2025/04/{day:02}", 1) for number in numbers for day in range(1, 11)]
    assert "row 92, column 0:00" in refusal(READINGS_HEADER, *APRIL, *others, day_of(NUMBER, "2025/04/01", 9))
    assert not Readings.objects.exists()


def test_a_blank_holds_the_charge_back_and_is_not_billed_as_no_use():
    load(READINGS_HEADER, *APRIL[1:], day_of(NUMBER, "2025/04/01", ["", *[0.25] * 47]))
    settle("2025-05")
    assert (amounts(), causes()) == ([], ["hold.readings"])


def test_zeros_for_hours_still_to_come_are_refused_and_blanks_are_not(point):
    with clock.pretend(datetime(2025, 4, 1, 1, 15, tzinfo=JAPAN)):
        assert "row 2, column 1:00" in refusal(READINGS_HEADER, day_of(NUMBER, "2025/04/01", [1, 1, *[0] * 46]))
        assert "not ended yet" in refusal(READINGS_HEADER, day_of(NUMBER, "2025/04/02", 0))
        load(READINGS_HEADER, day_of(NUMBER, "2025/04/01", [1, 1, *[""] * 46]), day_of(NUMBER, "2025/04/02", ""))
    assert stored(point)[:3] == [1, 1, None]


@pytest.mark.parametrize("number", ["3.00000E+20", NUMBER[1:], factories.point_number(2)])
def test_a_mangled_or_unknown_number_is_never_matched_to_a_neighbour(number):
    assert f'row 3, column 地点特定番号, value "{number}"' in refusal(
        READINGS_HEADER, APRIL[0], day_of(number, "2025/4/2", 1)
    )
    assert not Readings.objects.exists()


def test_a_point_number_that_a_workbook_holds_as_a_number_is_refused():
    assert "format to Text" in refusal(
        as_workbook([READINGS_HEADER.split(","), [float(NUMBER), "2025/4/1", *[1] * 48]])
    )


def test_a_file_of_single_half_hours_replaces_only_those(point):
    load(READINGS_HEADER, APRIL[0])
    assert load("地点特定番号,年月日,コマ,電力量", f"{NUMBER},2025/04/01,2,9", f"{NUMBER},2025/04/01,3,").rows == 2
    assert stored(point)[:4] == [0.25, 9, None, 0.25]


def test_occto_half_hours_count_only_when_they_were_collected(point):
    def slot(number, status):
        return tags(JP06219=number) + listed(11, tags(JP06400=NUMBER, JP06122=status, JP06125="0.5"))

    load(as_occto("1120", tags(JP06116="20250401") + listed(10, slot("01", 0), slot("02", 1))))
    load(
        as_occto(
            "0110", tags(JP06116="20250401", JP06219="03") + listed(10, tags(JP06400=NUMBER, JP06122=0, JP06123=7))
        )
    )
    assert stored(point)[:4] == [0.5, None, 7, None]


def test_occto_confirmed_usage_replaces_the_live_values(point):
    load(READINGS_HEADER, APRIL[0])
    day = tags(JP06423="20250401") + listed(14, *(tags(JP06219=f"{n:02}", JP06424=n) for n in range(1, 49)))
    withheld = tags(JP06400=factories.point_number(9), JP06405=1)
    load(as_occto("1220", listed(10, tags(JP06400=NUMBER, JP06405=0) + listed(13, day), withheld)))
    assert stored(point) == list(range(1, 49))


def test_monthly_values_are_replaced_by_key_and_a_stray_date_is_pointed_out():
    header = "地点特定番号,計量日,最大需要電力,有効電力量,無効電力量"
    load(header, f"{NUMBER},2025/04/01,5,100,")
    outcome = load(header, f"{NUMBER},2025/04/01,,200,0", f"{NUMBER},2025/04/15,1,,")
    values = MonthlyValue.objects.filter(metering_date="2025-04-01")
    assert list(values.values_list("maximum_kw", "active_kwh", "reactive_kvarh")) == [(None, 200, 0)]
    assert [str(warning) for warning in outcome.warnings] == [
        "Row 3: 2025/04/15 opens no metering period of this point."
    ]
