"""How numbers and days are written for people, on a page and on paper."""

from datetime import date, datetime
from fractions import Fraction

from django.utils.translation import gettext

from contracts.terms.calendar import JAPAN
from contracts.terms.rounding import Exact, exact_text

SHOWN_PLACES = 4


def exact(value: Exact) -> str:
    """Every digit, in groups of three. A number with no decimal form stays a ratio, such as 15/31."""
    text = exact_text(value)
    if "/" in text:
        return text
    whole, point, rest = text.removeprefix("-").partition(".")
    return f"{'-' if value < 0 else ''}{int(whole):,}{point}{rest}"


def decimal(value: Exact) -> str:
    """Like `exact`, but an endless decimal is cut short and ends in an ellipsis."""
    if "/" not in exact_text(value):
        return exact(value)
    whole, rest = divmod(int(abs(Fraction(value)) * 10**SHOWN_PLACES), 10**SHOWN_PLACES)
    return f"{'-' if value < 0 else ''}{whole:,}.{rest:0{SHOWN_PLACES}}…"


def price(value: Exact) -> str:
    """Yen and sen, as the tariff prints them: 230.6 is 230.60."""
    whole, _, rest = decimal(value).partition(".")
    return f"{whole}.{rest:0<2}"


def yen(value: Exact) -> str:
    return gettext("%(amount)s yen") % {"amount": decimal(value)}


def day(value: date) -> str:
    """2025/04/01, with the time in Japan if there is one."""
    if isinstance(value, datetime):
        return f"{value.astimezone(JAPAN):%Y/%m/%d %H:%M}"
    return f"{value:%Y/%m/%d}"


def japanese_day(value: date) -> str:
    return f"{value.year}年{value.month}月{value.day}日"
