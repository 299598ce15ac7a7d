from datetime import date
from decimal import Decimal

import pytest

from contracts.terms.tariff import read_tariff
from settlement.rules.balancing.price import Input, Signal, is_past_threshold, terms_on, work_out

DATED = read_tariff().editions[0].rules["scarcity"]
BEFORE, AFTER = terms_on(DATED, date(2026, 9, 30)), terms_on(DATED, date(2026, 10, 1))


def up(price, kwh, interval=1):
    return Input(Signal.UP, Decimal(price), Decimal(kwh), interval)


def down(price, kwh, interval=1):
    return Input(Signal.DOWN, Decimal(price), Decimal(kwh), interval)


def price(*inputs, margin=20, terms=BEFORE, is_capped=False):
    given = [*inputs, Input(Signal.MARGIN, quantity=Decimal(margin))]
    return work_out(given, terms, is_capped=is_capped, spot=[]).price


@pytest.mark.parametrize(
    ("inputs", "expected"),
    [
        ([up(10, 50), up(12, 50), up(20, 300, 2)], 18),  # (12 x 100 + 20 x 300)/400
        ([down(8, 50), down(6, 50), down(2, 300, 2)], 3),  # (6 x 100 + 2 x 300)/400
        ([up(30, 40), up(15, 40), up(10, 40), down(5, 40)], 15),
        ([up(30, 50), down(2, 40), down(4, 40), down(9, 40)], 4),
        (
            [Input(Signal.UP_IDLE, Decimal(p)) for p in (11, 14)]
            + [Input(Signal.DOWN_IDLE, Decimal(p)) for p in (5, 7)],
            9,
        ),
        ([down(8, 50), down(6, 50, 2), Input(Signal.PLANTS_CURTAILED)], 6),
        ([down(8, 50), Input(Signal.RENEWABLES_CURTAILED)], 0),
        ([up(8, 50), Input(Signal.RENEWABLES_CURTAILED)], 8),
        ([up(8, 50), Input(Signal.USE_RESTRICTED)], 100),
        ([up(8, 50), Input(Signal.ROLLING_BLACKOUT)], 200),
    ],
)
def test_the_price_follows_the_instructions(inputs, expected):
    assert price(*inputs) == expected


@pytest.mark.parametrize(
    ("margin", "before", "after"), [(10, 12, 12), (8, 45, 50), ("5.5", Decimal("122.5"), 175), (-1, 200, 300)]
)
def test_a_thin_margin_lifts_the_price_by_the_curve_of_its_date(margin, before, after):
    assert [price(up(12, 1), margin=margin, terms=terms) for terms in (BEFORE, AFTER)] == [before, after]


def test_thirty_dear_half_hours_cap_the_curve_until_a_calm_week():
    dear, calm = [Decimal(200)] * 30 + [Decimal(10)] * 18, [Decimal(10)] * 48
    assert [is_past_threshold(AFTER, dear + calm * days) for days in (0, 6, 7)] == [True, True, False]
    assert not is_past_threshold(AFTER, dear[1:] + calm[:1]) and not is_past_threshold(BEFORE, dear)
    assert price(up(12, 1), margin=2, terms=AFTER, is_capped=True) == 100
