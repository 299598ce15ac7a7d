from datetime import date

import pytest

from contracts.terms.messages import Refused
from contracts.terms.tariff import read_tariff
from settlement.rules.working import decode_lines, encode_lines, yen
from settlement.rules.works.contribution import estimate
from settlement.rules.works.design import Design

EDITION = read_tariff().on(date(2026, 4, 1))


def cost(purpose="supply", volts=6000, **figures):
    lines = estimate(Design.of({"purpose": purpose, "volts": volts, **figures}), EDITION)
    return yen(decode_lines(encode_lines(lines)))


@pytest.mark.parametrize("volts", [200, 6000])
@pytest.mark.parametrize(
    ("figures", "expected"),
    [
        ({"overhead_m": 1400}, 1_408_000),  # 400 x 3,520
        ({"underground_m": 200, "overhead_m": 300}, 2_447_500),  # 50 x 27,830 + 300 x 3,520
        ({"overhead_m": 900, "underground_m": 60}, 1_056_000),  # (900 - 90 x 1000/150) x 3,520
        ({"overhead_m": 1000}, 0),
        ({"overhead_m": "1000.5"}, 3520),
        ({"overhead_m": 500, "underground_m": 60}, 0),
        ({"overhead_m": 500, "restrung_overhead_m": 1000}, (500 + 600 - 1000) * 3520),
        ({"restrung_underground_m": 1000}, (200 - 150) * 27_830),
        ({"overhead_m": 600, "shared_overhead_m": 1500, "sharing_points": 3}, (600 + 500 - 1000) * 3520),
        ({"overhead_m": 2500, "joint_points": 2}, 500 * 3520),
        ({"overhead_m": 7500, "joint_points": 10, "is_estate": True}, (7500 - 7000) * 3520),
        ({"overhead_m": 100, "standby_overhead_m": 100, "dedicated_cost": 7}, 100 * 3520 + 7),
    ],
)
def test_below_extra_high_voltage_the_length_past_the_free_one_is_charged(volts, figures, expected):
    assert cost(volts=volts, **figures) == expected


@pytest.mark.parametrize(
    ("figures", "expected"),
    [
        ({"volts": 60_000, "added_kw": 5000, "overhead_m": 4000}, 12_100_000),  # (198 x 40 - 5,500) x 5,000
        ({"volts": 20_000, "added_kw": 4000, "underground_m": 1500, "spot_circuits": 3}, 5_258_000),
        ({"volts": 60_000, "added_kw": 5000, "overhead_m": 2000}, 0),  # 198 x 20 is under 5,500
        ({"volts": 20_000, "added_kw": 2000, "pole_m": 10_000}, (583 * 15 - 5500) * 2000),
        ({"volts": 140_000, "added_kw": 100, "restrung_underground_m": 20_000}, (264 * 40 - 5500) * 100),
        (
            {"volts": 60_000, "standby_kw": 3000, "standby_overhead_m": 1000, "is_standby_together": True},
            198 * 2 * 3000,
        ),
        ({"volts": 275_000, "labour_cost": 900, "materials_cost": 100}, 1000),
    ],
)
def test_at_extra_high_voltage_the_cost_past_the_operators_share_is_charged(figures, expected):
    assert cost(**figures) == expected


def test_a_plant_pays_the_standard_design_its_share_of_joint_works_and_its_meter():
    figures = {"added_kw": 500, "labour_cost": 1_000_000, "easement_cost": 200_000, "meter_cost": 80_000}
    figures |= {"prebuilt_cost": 600_000, "prebuilt_used": 1, "prebuilt_usable": 4, "has_reverse_flow": True}
    own = 1_000_000 + 100_000 + 80_000 + 150_000 + 500 * 2090
    assert cost("receiving", **figures, shared_cost=3_000_000, shared_kw=1500) == own + 1_000_000
    assert cost("receiving", **figures, shared_cost=3_000_000, tendered_cost=1_700_000) == own + 1_700_000


def test_temporary_works_cost_building_and_removal_less_salvage():
    figures = {"equipment_cost": 1_000_000, "materials_cost": 200_000, "labour_cost": 300_000, "removal_cost": 100_000}
    assert cost("temporary", **figures, kept_cost=50_000) == 1_600_000 - 950_000 - 100_000 - 50_000
    assert cost("temporary", 60_000, **figures, months=7, salvage=40_000) == 1_600_000 - 930_000 - 40_000


@pytest.mark.parametrize(
    "figures",
    [
        {"volts": 60_000, "pole_m": 100},
        {"volts": 60_000, "standby_overhead_m": 100},
        {"shared_overhead_m": 100},
        {"purpose": "receiving", "added_kw": 10, "shared_cost": 100},
        {"purpose": "temporary", "volts": 60_000, "equipment_cost": 100},
        {"purpose": "supply_change", "labour_cost": 100, "salvage": 200},
    ],
)
def test_a_design_that_lacks_a_figure_or_contradicts_itself_is_refused(figures):
    with pytest.raises(Refused):
        cost(**figures)
