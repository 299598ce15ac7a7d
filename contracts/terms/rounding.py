"""Exact numbers and the roundings of 約款6."""

from decimal import Decimal
from fractions import Fraction

Exact = int | Decimal | Fraction

TAX_PERCENT = 10
MICRO = 10**6
"""Metered energy is counted in millionths of a kWh, and power in millionths of a kW."""


def half_up(value: Exact) -> int:
    """四捨五入: to the nearest whole number, with halves going away from zero."""
    numerator, denominator = value.as_integer_ratio()
    whole = (2 * abs(numerator) + denominator) // (2 * denominator)
    return whole if numerator >= 0 else -whole


def tax_within(total: int) -> int:
    """The consumption tax inside a tax-inclusive total, truncated toward zero."""
    return int(Fraction(total * TAX_PERCENT, 100 + TAX_PERCENT))


def exact_text(value: Exact) -> str:
    """Every digit of a number: a decimal where one exists, otherwise a ratio such as 1000/3."""
    numerator, denominator = value.as_integer_ratio()
    for places in range(denominator.bit_length()):
        if 10**places % denominator == 0:
            return f"{Decimal(f'{numerator * 10**places // denominator}E-{places}'):f}"
    return f"{numerator}/{denominator}"


def parse_exact(text: str | int) -> Exact:
    if isinstance(text, int):
        return text
    return Fraction(text) if "/" in text else Decimal(text)
