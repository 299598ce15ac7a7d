from datetime import date
from decimal import Decimal

import pytest

from contracts.files import cells
from contracts.files.errors import BadValue

pytestmark = pytest.mark.usefixtures("english")


def cause(reader, text):
    with pytest.raises(BadValue) as caught:
        reader(text)
    return str(caught.value.cause)


@pytest.mark.parametrize(
    "text",
    [
        *("2025/4/1", "2025-04-01", "2025.4.1", "20250401", "2025年4月1日", "２０２５／０４／０１", "2025/04/01(火)"),
        *(
            "令和7年4月1日",
            "R7.4.1",
            "r07/04/01",
            "㋿7年4月1日",
            "45748",
            "2025-04-01 00:00:00",
            "2025-04-01T00:00+09:00",
        ),
    ],
)
def test_a_date_is_read_however_it_is_spelled(text):
    assert cells.day(text) == date(2025, 4, 1)


def test_an_era_has_a_first_year_and_a_first_day():
    assert cells.day("令和元年5月1日") == date(2019, 5, 1)
    assert cells.day("H31.4.30") == date(2019, 4, 30)
    assert "no such date" in cause(cells.day, "R1.4.30")


@pytest.mark.parametrize("text", ["01/02/03", "4/1/2025", "25/4/1", "250401"])
def test_a_date_that_could_be_another_is_refused(text):
    assert "ambiguous" in cause(cells.day, text)


@pytest.mark.parametrize("text", ["2025/02/30", "2025/04/01 15:00", "9999/12/31", "April", "7"])
def test_what_is_no_day_is_refused(text):
    assert cause(cells.day, text)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1,234.5", "1234.5"),
        ("１，２３４．５", "1234.5"),
        (" ¥1,234円 ", "1234"),
        (".5", "0.5"),
        ("1e-05", "0.00001"),
        ("0.30000000000000004", "0.3"),
        ("-0", "0"),
    ],
)
def test_a_number_is_read_exactly(text, value):
    assert cells.decimal(text) == Decimal(value)


@pytest.mark.parametrize("text", ["-5", "−5", "▲5", "△5", "(5)", "¥-5"])
def test_a_negative_number_is_taken_only_where_one_is_allowed(text):
    assert cells.decimal(text, signed=True) == -5
    assert "negative" in cause(cells.decimal, text)


@pytest.mark.parametrize(
    "text", ["1,5", "0,480", "1.234,5", "nan", "inf", "1_000", "1 000", "-", "1.2345678", "1.23E+11", "9" * 15, "--1"]
)
def test_a_number_that_is_unclear_or_cut_short_is_refused(text):
    assert cause(cells.decimal, text)


@pytest.mark.parametrize(
    "text", ["03-0011-2345-6789-0123-4567", "０３００１１２３４５６７８９０１２３４５６７", '="0300112345678901234567"']
)
def test_a_point_number_may_have_hyphens_or_wide_digits(text):
    assert cells.point_number(text) == "0300112345678901234567"


@pytest.mark.parametrize("text", ["3.00112E+20", "3.0E+20", "300112345678901234567"])
def test_a_point_number_that_a_spreadsheet_ate_is_refused_with_the_cure(text):
    assert "format to Text" in cause(cells.point_number, text)


def test_a_name_takes_its_usual_widths_and_keeps_its_rare_characters():
    assert cells.words("　㈱髙橋ﾃﾞﾝｷ①～第２工場 ") == "㈱髙橋デンキ①～第2工場"
