from datetime import date

import pytest

from contracts.files.errors import BadFile
from contracts.files.occto_plans import is_plan, read_plans
from tests.files_factories import as_occto, file, listed, tags

pytestmark = pytest.mark.usefixtures("english")


def series(number, tag, value, slots=range(1, 49)):
    return listed(number, *(tags(JP06219=f"{slot:02}", **{tag: value}) for slot in slots))


def demand_plan(demand):
    partners = [tags(JP06366=code) + series(17, "JP06369", kwh) for code, kwh in (("JSPT3", 60), ("G0001", 40))]
    member = listed(22, listed(23, series(24, "JP06376", 100)))
    head = tags(JP06110="49993", JP06360="LX993", JP06171="20250401")
    return as_occto("0250", head + listed(10, demand) + listed(14, listed(16, *partners)) + member)


def test_a_demand_plan_counts_the_group_once_and_keeps_its_partners_apart():
    source = file(demand_plan(series(11, "JP06376", 100)))
    [plan] = read_plans(source)
    assert is_plan(source)
    assert (plan.group, plan.date, plan.planned.sum()) == ("LX993", date(2025, 4, 1), 48 * 100 * 10**6)
    assert {code: values[47] for code, values in plan.procurement.items()} == {"JSPT3": 60 * 10**6, "G0001": 40 * 10**6}
    assert plan.sales == {}


def test_a_slot_that_is_left_out_is_missing():
    [plan] = read_plans(file(demand_plan(series(11, "JP06376", 100, range(1, 48)))))
    assert plan.planned[46:].tolist() == [100 * 10**6, -1]


def test_a_generation_plan_has_one_plan_for_each_group():
    groups = [tags(JP06300=code) + series(15, "JP06307", kwh) for code, kwh in (("G0001", 7), ("G0002", 9))]
    plans = read_plans(file(as_occto("0150", tags(JP06171="20250401") + listed(14, *groups))))
    assert [(plan.group, plan.planned[0]) for plan in plans] == [("G0001", 7 * 10**6), ("G0002", 9 * 10**6)]


def test_a_bad_value_names_its_line_and_tag():
    with pytest.raises(BadFile) as caught:
        read_plans(file(demand_plan(series(11, "JP06376", -1))))
    assert (caught.value.row, caught.value.column, caught.value.value) == (3, "JP06376", "-1")


def test_xml_that_is_cut_off_or_declares_entities_is_refused():
    content = demand_plan(series(11, "JP06376", 100))
    with_entity = content.replace(b"<SBD-MSG>", b'<!DOCTYPE SBD-MSG [<!ENTITY a "1">]><SBD-MSG>')
    for broken, cause in ((content[:-40], "cut off"), (with_entity, "DOCTYPE")):
        with pytest.raises(BadFile) as caught:
            read_plans(file(broken))
        assert cause in str(caught.value)
