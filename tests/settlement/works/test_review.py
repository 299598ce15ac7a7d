from decimal import Decimal

import pytest

from contracts.applications import cases
from contracts.applications.dossier import dossier_of
from contracts.terms.loads import parse_loads
from contracts.terms.services import Voltage
from settlement.rules.works.capacitors import microfarads
from settlement.rules.works.requirements import for_plant
from tests import applications_factories as apply
from tests import factories as make

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("english")]
SITE = {"point_number": make.point_number(1), "volts": 6600, "contract_kw": 500, "percent": 70}


def checks(application):
    return {check.code: str(check.label) for check in cases.checklist(cases.examine(application))}


@pytest.mark.parametrize(
    ("voltage", "source", "kw", "has", "lacks"),
    [
        (Voltage.LOW, "solar", 9, {"inverter", "curtailment"}, {"congestion", "communication", "thermal_minimum"}),
        (Voltage.LOW, "solar", 10, {"congestion"}, set()),
        (Voltage.HIGH, "biomass", 1000, {"biomass_minimum", "communication"}, {"inverter", "curtailment"}),
        (Voltage.EXTRA_HIGH, "wind", 10_000, {"swings", "droop"}, {"governor"}),
        (Voltage.EXTRA_HIGH, "thermal", 100_000, {"governor", "holding"}, {"droop", "distortion"}),
        (Voltage.HIGH, "", 1000, {"curtailment", "thermal_minimum"}, {"swings"}),
    ],
)
def test_the_requirements_follow_the_voltage_and_the_kind_of_plant(voltage, source, kw, has, lacks):
    codes = {code for code, _label in for_plant(voltage, source, Decimal(kw))}
    assert has <= codes
    assert not lacks & codes


def test_a_study_of_a_plant_carries_its_checklist():
    found = checks(apply.submitted("receiving_study", **apply.STUDY, source="solar"))
    assert "steps of 1% (系統連系技術要件Ⅲ)" in found["technical.curtailment"]
    assert "technical.thermal_minimum" not in found


@pytest.mark.parametrize(
    ("figures", "row", "verdict"),
    [
        ({"devices": "K32 100kVA 5=3000"}, "= 2,100 mA, over the limit of 3.5 × 500 = 1,750 mA", "Mitigation"),
        ({"devices": "K32 100kVA 5=3000", "reductions": "5=350"}, "= 1,750 mA, within", "No further"),
        ({"devices": "K11 30kVA 25=300\nK10=2 20kVA 25=300"}, "= 420 mA, over the limit of 0.7 × 500", "Mitigation"),
        ({"devices": "K12 100kVA"}, "50 kVA, against a threshold of 50 kVA", "No further"),
    ],
)
def test_the_answer_to_a_harmonics_study_keeps_the_calculation(figures, row, verdict):
    summary = dossier_of(apply.approved(apply.submitted("harmonics", **SITE, **figures), result="確認しました")).summary
    assert row in summary[-2][1]
    assert summary[-1][1].startswith(verdict)


@pytest.mark.parametrize("devices", ["K32 100kVA", "K99 1kVA", "K32 100kVA 41=1", "K32 100kVA 5=1 5=2", "インバータ"])
def test_devices_that_cannot_be_assessed_are_refused(devices):
    assert apply.problems("harmonics", **SITE, devices=devices)


def test_the_review_of_a_new_site_names_its_harmonics_study():
    study = apply.approved(apply.submitted("harmonics", **SITE, devices="K32 100kVA 5=3000"), result="対策が必要です")
    site = apply.new_point(service="high_standard", method="agreed", contract_value=500)
    assert f"{study.number} found: Mitigation is needed" in checks(site)["technical.harmonics"]


def test_the_review_of_a_low_voltage_site_lists_its_capacitors():
    site = apply.new_point(service="power_standard", wiring="three_three", method="breaker", loads="三相電動機3.7kW")
    assert "三相電動機3.7kW: 75 μF" in checks(site)["technical.capacitors"]


@pytest.mark.parametrize(
    ("load", "volts", "size"),
    [
        ("蛍光灯40W", 100, 17),
        ("水銀灯200W", 200, 15),
        ("単相電動機0.4kW", 100, 75),
        ("三相電動機4極5馬力", 200, 150),
        ("溶接機12kVA", 200, 250),
        ("抵抗溶接機12kVA", 200, 125),
        ("溶接機50kVA", 200, None),
    ],
)
def test_capacitors_follow_the_schedule(load, volts, size):
    assert microfarads(parse_loads(load)[0], volts) == size
