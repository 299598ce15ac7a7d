from datetime import timedelta
from decimal import Decimal

import pytest

from contracts.applications.dossier import dossier_of
from contracts.core import clock
from contracts.register.models import SupplyTerms
from contracts.terms.loads import input_of, parse_loads
from tests import applications_factories as apply
from tests import factories as make

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("english")]
BREAKER = {"method": "breaker", "contract_value": ""}
POWER = {"service": "power_standard", "wiring": "three_three"}
LOADS = {"method": "agreed", "contract_value": ""}


def data(**more):
    make.contract()
    return apply.point_data(start=clock.today(), end_date=clock.today() + timedelta(90), **more)


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ({**BREAKER, "breaker_amperes": 60}, "12"),  # 60 x 200 V
        ({**BREAKER, **POWER, "breaker_amperes": 50}, "17"),  # 50 x 200 V x 1.732 = 17.32
        ({**BREAKER, "breaker_amperes": 75, "wiring": "single_two", "two_wire_volts": 100}, "8"),  # 7.5
        ({**BREAKER, **POWER, "breaker_amperes": 1}, "0.5"),
        # 6 + 4 = 10 kVA: 6 x 0.95 + 4 x 0.85 = 9.1
        ({**LOADS, "service": "lighting_temporary", "loads": "蛍光灯高力率40W×100 機器2kVA×2 予備機器9kVA"}, "9"),
        # One socket takes the larger appliance: 6 x 0.95 + 2 x 0.85 = 7.4
        ({**LOADS, "service": "lighting_temporary", "loads": "電灯5kW 機器3kVA 機器2kVA", "sockets": 1}, "7"),
        # 40 spare sockets at 50 VA: 6 x 0.95 + 2 x 0.85 = 7.4
        ({**LOADS, "service": "lighting_temporary", "loads": "電灯6kW", "sockets": 40, "is_dwelling": True}, "7"),
        # Five inputs of 5 kW: 10 + 9.5 + 4.5 = 24; 6 + 14 x 0.9 + 4 x 0.8 = 21.8
        ({**LOADS, "service": "power_temporary", "loads": "三相電動機4kW×5"}, "22"),
        ({**LOADS, "service": "power_temporary_flat", "loads": "三相電動機3馬力"}, "3"),  # 2.799
    ],
)
def test_the_contract_value_comes_from_the_breaker_or_the_loads(typed, value):
    apply.approved(apply.submitted("supply_point", **data(**typed)))
    assert SupplyTerms.objects.get().contract_value == Decimal(value)


def test_a_change_of_power_shows_its_working():
    make.supply_point()
    asked = {"contract": "C-1", "point_number": make.point_number(1), "start_date": clock.today(), **BREAKER}
    application = apply.submitted("power_change", **asked, breaker_amperes=60, wiring="single_three")
    assert dossier_of(application).summary[-1][1] == "60 A × 200 V ÷ 1,000 = 12 (別表3)"


def test_a_flat_rate_stores_inputs_for_the_outputs_that_were_typed():
    apply.approved(
        apply.submitted("supply_point", **data(service="lighting_flat", equipment="蛍光灯低力率20W×2 機器50VA"))
    )
    assert SupplyTerms.objects.get().equipment == "電灯40W 電灯40W 機器50VA"


@pytest.mark.parametrize(
    ("typed", "field", "words"),
    [
        (BREAKER, "contract_value", "required"),
        ({**BREAKER, "breaker_amperes": 60, "contract_value": 10}, "contract_value", "give 12"),
        ({**BREAKER, "breaker_amperes": 60, "wiring": "single_two"}, "breaker_amperes", "voltage"),
        ({"method": "measured", "expected_kw": 30, "breaker_amperes": 250}, "breaker_amperes", "別表1"),
        ({**LOADS, "service": "lighting_temporary", "loads": "蛍光灯40W"}, "loads", "高力率"),
        ({**LOADS, "service": "power_temporary", "loads": "水銀灯2kW"}, "loads", "no row"),
        ({**LOADS, "service": "power_temporary", "loads": "ポンプ"}, "loads", "cannot be read"),
    ],
)
def test_what_gives_no_value_is_refused_beside_its_field(typed, field, words):
    assert words in apply.problems("supply_point", **data(**typed))[field]


@pytest.mark.parametrize(
    ("load", "volt_amperes", "watts"),
    [
        ("蛍光灯高力率40W", 60, 50),
        ("ネオン低力率9000V", 220, 100),
        ("スリムライン1150mm", 70, 70),
        ("水銀灯高力率110W", 160, 145),
        ("単相電動機低力率200W", 550, 266),
        ("溶接機10kVA", 7000, 7000),
        ("レントゲン100kVp/301mA", 8000, 8000),
        ("レントゲン1.5µF", 2000, 2000),
    ],
)
def test_outputs_convert_to_inputs_by_the_schedule(load, volt_amperes, watts):
    [item] = parse_loads(load)
    assert (input_of(item, in_watts=False), input_of(item, in_watts=True)) == (volt_amperes, watts)
