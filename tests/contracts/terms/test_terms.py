from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from contracts.terms import calendar, rounding
from contracts.terms.equipment import Load, parse_equipment
from contracts.terms.messages import Message, Refused, verbatim
from contracts.terms.tariff import PriceChange, read_tariff


@pytest.mark.parametrize(
    ("obligation", "due"),
    [
        (date(2025, 6, 1), date(2025, 7, 1)),
        (date(2025, 7, 10), date(2025, 8, 12)),  # Saturday, Sunday, Mountain Day
        (date(2025, 12, 1), date(2026, 1, 5)),  # 31 December to 3 January, then a Sunday
    ],
)
def test_a_due_date_is_the_thirtieth_day_or_the_next_bank_day(obligation, due):
    assert calendar.due_date(obligation) == due


def test_daytime_skips_sundays_holidays_and_the_tariffs_own_days_but_not_saturdays():
    days = calendar.days_between(date(2025, 4, 26), date(2025, 5, 8))
    assert [day.day for day in days if calendar.has_daytime(day)] == [26, 28, 7]
    days = calendar.days_between(date(2025, 12, 29), date(2026, 1, 6))
    assert [day.day for day in days if calendar.has_daytime(day)] == [29, 5]


def test_the_operators_own_closed_days_move_its_fifth_business_day():
    august = date(2025, 8, 1)
    assert calendar.BusinessDays().nth_of_month(august, 5) == date(2025, 8, 7)
    assert calendar.BusinessDays({date(2025, 8, 4): False}).nth_of_month(august, 5) == date(2025, 8, 8)


def test_halves_round_away_from_zero_and_tax_is_truncated_toward_it():
    assert [rounding.half_up(Decimal(text)) for text in ("0.5", "2.5", "2.49", "-2.5")] == [1, 3, 2, -3]
    assert [rounding.tax_within(total) for total in (120, -120, 121)] == [10, -10, 11]


@given(st.fractions())
def test_exact_text_loses_nothing(value):
    assert Fraction(rounding.parse_exact(rounding.exact_text(value))) == value


def test_a_revision_lasts_until_the_next_shipped_edition_and_carries_into_a_later_revision():
    tariff = read_tariff().revised(
        [
            PriceChange(date(2025, 11, 1), "high_standard", "basic", Decimal(700)),
            PriceChange(date(2025, 12, 1), "high_standard", "energy", Decimal(2)),
        ]
    )
    days = [date(2025, 10, 31), date(2025, 11, 1), date(2025, 12, 1), date(2026, 4, 1)]
    assert [tariff.on(day).price("high_standard", "basic") for day in days] == [
        Decimal("653.87"),
        700,
        700,
        Decimal("653.87"),
    ]
    assert tariff.on(date(2025, 3, 31)) is None


def test_equipment_is_read_in_full_width_and_rounded_to_a_watt():
    assert parse_equipment("電灯４０Ｗ、機器 50.5VA 機器1.2kVA") == (Load(True, 40), Load(False, 51), Load(False, 1200))
    with pytest.raises(Refused):
        parse_equipment("電灯40W ヒーター")


def test_a_persons_words_survive_storage_and_are_never_taken_for_a_format():
    assert str(Message.from_json(verbatim("100%(x)s 済").to_json())) == "100%(x)s 済"
