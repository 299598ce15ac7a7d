"""The worked examples of 余力活用ガイド, and the rules on either side of them."""

from datetime import date, datetime
from decimal import Decimal as D

import pytest
from hypothesis import given
from hypothesis import strategies as st

from contracts.terms.calendar import JAPAN, BusinessDays
from contracts.terms.rounding import tax_within
from settlement.rules.reserve import charges, times
from settlement.rules.reserve.energy import Metered, Move, moves, priced
from settlement.rules.reserve.prices import LOWEST_KWH, Band, Prices, StopCase
from settlement.rules.reserve.resources import Kind
from settlement.rules.reserve.startups import Start, starts, stop_case
from settlement.rules.working import KWH, Line, MissingInput, decode_lines, encode_lines, yen
from tests.reserve_factories import stated

BANDS = Prices([Band(i * 10_000, D(p), D(p)) for i, p in enumerate([24, 10, 11, 12, 13, 14, 15, 16, 17, 18])])
CASES = [StopCase(8 * i, v3 * 100_000) for i, v3 in enumerate([30, 35, 40, 45, 50, 60, 70, 80, 90, 100])]


def plant(actual, planned):
    return Metered(True, actual, planned)


def demand(actual, baseline=0, reduction=0, loss=0):
    return Metered(False, actual, baseline, reduction, loss)


def amount(value):
    return [Line(charges.FRACTION, "", 1, KWH, D(value))]


def taxed(provider="1", operator="1", **kinds):
    found = charges.with_taxes(
        {kind: amount(value) for kind, value in kinds.items()},
        provider_percent=provider and D(provider),
        operator_percent=operator and D(operator),
    )
    return {each.kind: each for each in found}


@pytest.mark.parametrize(
    ("kind", "points", "kwh"),
    [
        (Kind.GENERATOR, [plant(120, 100)], 20),
        (Kind.GENERATOR, [plant(150, 100)], 50),
        (Kind.GENERATOR, [plant(80, 100)], -20),
        (Kind.GENERATOR_LIST, [plant(90, 60), plant(120, 100)], 30 + 20),
        (Kind.GENERATOR_LIST, [plant(30, 60), plant(80, 100)], -30 - 20),
        (Kind.DEMAND_LIST, [demand(20, 80), demand(40)], 80 - 60),
        (Kind.DEMAND_LIST, [demand(40, 80), demand(60)], 80 - 100),
        (Kind.DEMAND_LIST, [demand(20, 80, 10), demand(40)], 80 - 60 - 10),
        (Kind.DEMAND_LIST, [demand(40, 80, 10), demand(50)], 80 - 90 - 10),
        (Kind.NEGAPOSI_LIST, [plant(80, 0), demand(0, 100), demand(0)], 80 + 100),
        (Kind.NEGAPOSI_LIST, [plant(0, 0), demand(40, 100), demand(80)], 100 - 120),
        (Kind.NEGAPOSI_LIST, [plant(80, 0), demand(0, 100, 20), demand(0)], 80 + 100 - 20),
        (Kind.NEGAPOSI_LIST, [plant(0, 0), demand(40, 100, 20), demand(80)], 100 - 120 - 20),
    ],
)
def test_adjustment_energy_for_each_kind_of_resource(kind, points, kwh):
    assert [move.kwh for move in moves(kind, points)] == [kwh]


def test_each_site_is_grossed_up_by_its_own_loss_rate_before_the_sum():
    points = [demand(2913, 5000, loss=D("2.9")), demand(958, loss=D("4.2"))]
    assert [point.sent for point in points] == [3000, 1000]
    assert moves(Kind.DEMAND_LIST, points) == [Move(0, 5000 - 4000)]


def test_a_list_is_rounded_once_and_not_site_by_site():
    # 100 / 0.963 = 103.84, so each site gives 6.16, and four give 24.63.
    assert moves(Kind.DEMAND_LIST, [demand(100, 110, loss=D("3.7"))] * 4) == [Move(0, 25)]


def test_storage_reckons_discharge_and_charging_apart():
    assert moves(Kind.STORAGE, [plant(30, 100), demand(20, 50)]) == [Move(100, 30), Move(-50, -20)]


@pytest.mark.parametrize("move", [Move(0, 55_000), Move(55_000, 0)])
def test_55000_kwh_across_six_bands_is_770000_yen_either_way(move):
    items = list(priced(stated(), move, BANDS))
    assert [item.amount for item in items] == [240_000, 100_000, 110_000, 120_000, 130_000, 70_000]
    is_up = move.kwh > 0
    assert yen(charges.energy_lines("G", items, is_up=is_up)) == (-770_000 if is_up else 770_000)


def test_a_generator_is_priced_from_its_plan_and_not_from_zero():
    assert sum(item.amount for item in priced(stated(), Move(15_000, 25_000), BANDS)) == 5000 * 10 + 5000 * 11


def test_a_list_going_down_is_priced_below_zero():
    prices = Prices([Band(LOWEST_KWH, D(5), D(4)), Band(-100, D(7), D(6)), Band(0, D(9), D(8))])
    assert sum(item.amount for item in priced(stated(), Move(0, -150), prices)) == 50 * 5 + 100 * 7


def test_of_50_kwh_up_the_10_above_the_declared_output_take_v4():
    prices = Prices([Band(0, D(10), D(9))], v4=D(80))
    items = priced(stated(declared_kw=280, offers_down=False), Move(100, 150), prices, is_scarce=True)
    assert [(item.column, item.kwh, item.amount) for item in items] == [("V1", 40, 400), ("V4", 10, 800)]


@pytest.mark.parametrize(
    ("up", "down", "cleared", "move", "column"),
    [
        (True, False, False, Move(0, 1), "V1"),
        (True, True, False, Move(0, 1), "V2"),
        (True, True, True, Move(0, 1), "V1"),
        (False, True, False, Move(1, 0), "V2"),
        (True, True, False, Move(1, 0), "V1"),
    ],
)
def test_the_contracted_directions_choose_between_v1_and_v2(up, down, cleared, move, column):
    resource = stated(offers_up=up, offers_down=down)
    (item,) = priced(resource, move, Prices([Band(0, D(10), D(9))]), is_cleared=cleared)
    assert (item.column, item.price) == (column, {"V1": 10, "V2": 9}[column])


@given(st.integers(0, 120_000), st.integers(0, 120_000))
def test_the_bands_share_out_every_kwh_of_a_move(start, end):
    assert sum(item.kwh for item in priced(stated(), Move(start, end), BANDS)) == abs(end - start)


@pytest.mark.parametrize(("hours", "v3"), [(0.5, 3_000_000), (7.5, 3_000_000), (8, 3_500_000), (100, 10_000_000)])
def test_a_start_is_priced_by_the_hours_stopped(hours, v3):
    (start,) = starts([True, *[False] * int(hours * 2), True, True], first=1)
    assert stop_case(CASES, start).v3 == v3


def test_a_stop_older_than_the_record_has_a_price_only_in_the_longest_case():
    assert list(starts([None, False, False, True])) == [Start(3, 2, False)]
    assert stop_case(CASES, Start(3, 2, False)) is None
    assert stop_case(CASES, Start(200, 144, False)).v3 == 10_000_000


def test_770000_yen_at_one_percent_carries_7777_and_77777_of_tax():
    lines = decode_lines(encode_lines(taxed(up=-770_000)["up"].lines))
    assert [line.amount for line in lines] == [-770_000, -7777, -77_777]
    assert (yen(lines), charges.before_taxes(lines)) == (-855_554, -770_000)


def test_a_provider_with_no_revenue_levy_is_paid_none_but_pays_the_operators_tax():
    found = taxed(provider=None, operator="2", up=-1000, down=980)
    assert yen(found["up"].lines) == -1100
    assert yen(found["down"].lines) == 980 + 20 + 100


def test_start_up_cost_joins_the_class_of_whoever_pays_it():
    assert taxed(startup=-5)["startup"].is_purchase
    assert not taxed(startup=5)["startup"].is_purchase


def test_consumption_tax_is_truncated_once_for_the_class():
    found = taxed(provider=None, up="-15.9", startup=-15)
    assert sum(yen(each.lines) for each in found.values()) == -(15 + 15 + 3)


@given(st.lists(st.integers(1, 10**9), min_size=3, max_size=3))
def test_the_tax_inside_a_documents_total_is_the_tax_that_was_added(sen):
    found = taxed(provider="1.05", **{kind: -D(value) / 100 for kind, value in zip("abc", sen, strict=True)}).values()
    assert tax_within(sum(yen(each.lines) for each in found)) == sum(each.lines[-1].amount for each in found)


def test_what_the_provider_owes_waits_for_the_operators_tax_rate():
    with pytest.raises(MissingInput):
        taxed(operator=None, down=100)


def test_april_is_noticed_by_15_june_and_paid_at_the_end_of_june():
    april = date(2025, 4, 1)
    assert times.notice_deadline(april) == date(2025, 6, 15)
    assert times.statement_date(april, BusinessDays()) == date(2025, 6, 6)
    assert times.due_date(date(2025, 6, 15)) == date(2025, 6, 30)


def test_a_due_date_on_a_closed_day_rolls_back():
    assert times.due_date(date(2025, 8, 7)) == date(2025, 8, 29)  # The 31st is a Sunday.
    assert times.due_date(date(2025, 12, 5)) == date(2025, 12, 30)


def test_the_weekly_deadline_is_tuesday_at_two_for_saturday_to_friday():
    saturday, deadline = date(2025, 6, 7), datetime(2025, 6, 3, 14, tzinfo=JAPAN)
    assert times.weekly_deadline(saturday) == deadline
    assert times.week_of(datetime(2025, 6, 13, 23, 30, tzinfo=JAPAN)) == saturday
    assert times.next_week(deadline) == saturday
    assert times.next_week(deadline.replace(second=1)) == date(2025, 6, 14)


def test_noon_can_be_changed_until_eleven_and_no_later():
    eleven = datetime(2025, 4, 23, 11, tzinfo=JAPAN)
    assert times.first_open(eleven) == eleven.replace(hour=12)
    assert times.first_open(eleven.replace(second=1)) == eleven.replace(hour=12, minute=30)
