from decimal import Decimal
from fractions import Fraction

import pytest
from lxml import etree

from contracts.core import charts, formats


@pytest.mark.parametrize(
    ("write", "value", "text"),
    [
        (formats.exact, Decimal("1234567.250"), "1,234,567.25"),
        (formats.exact, Decimal("-0.5"), "-0.5"),
        (formats.exact, Fraction(15, 31), "15/31"),
        (formats.decimal, Fraction(-20000, 3), "-6,666.6666…"),
        (formats.price, Decimal("230.6"), "230.60"),
        (formats.price, Decimal("0.125"), "0.125"),
        (formats.yen, 10**18 + 1, "1,000,000,000,000,000,001円"),
    ],
)
def test_numbers_are_written_without_rounding(write, value, text):
    assert write(value) == text


def test_a_line_breaks_at_a_gap_and_its_mark_is_labelled_as_text():
    svg = charts.line_chart([charts.Series("a", [1, 2, None, 4])], title='"t"', marks=[charts.Mark(3, 4, "<b>")])
    root = etree.fromstring(svg)
    assert root.find("{*}path[@fill='none']").get("d").count("M") == 2
    assert "<b>" in [text.text for text in root.findall("{*}text")]


def test_bars_are_as_tall_as_their_values():
    bars = etree.fromstring(charts.bar_chart([charts.Series("a", [10, -5, None])], title="t")).findall("{*}rect")
    first, second = (float(bar.get("height")) for bar in bars)
    assert first == pytest.approx(2 * second, abs=0.2)


def test_charts_of_nothing_still_draw():
    for svg in (charts.line_chart([], title="t"), charts.heat_map([[None]], title="t")):
        assert etree.fromstring(svg).get("aria-label") == "t"
