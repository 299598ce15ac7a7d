"""Late interest, which runs alike in both directions (約款35(1)ハ, (2)ハ, (3)ニ, (4)ハ, (5)ハ)."""

from datetime import date
from fractions import Fraction
from typing import NamedTuple

from contracts.terms.calendar import DAY
from contracts.terms.messages import phrase
from contracts.terms.rounding import Exact, tax_within
from settlement.rules.allocation import Debt, Part
from settlement.rules.working import YEN, Factor, Line

DAYS_A_YEAR = 365
"""In a leap year too."""

PAID_LATE = phrase("interest.paid_late", "Interest on %(number)s")
WITHOUT_TAX = phrase("interest.without_tax", "Share that is not tax")
DAYS_LATE = phrase("interest.days_late", "%(days)s days late, of 365")
DATES = phrase("interest.dates", "Due on %(due)s and paid on %(paid)s.")
RATE = phrase("interest.rate", "The rate is %(percent)s%% a year.")
TAX = phrase("interest.tax", "The charges of %(total)s yen include %(tax)s yen of consumption tax.")


class Interest(NamedTuple):
    first_date: date
    last_date: date
    lines: tuple[Line, ...]


def is_late(debt: Debt) -> bool:
    """Whether any 料金 were paid after the due date, and the debt's charges have since been paid in full."""
    if not any(each.part == Part.RATES and each.paid_date > debt.due_date for each in debt.applied):
        return False
    return not any(debt.left(part) for part in Part if part != Part.INTEREST)


def late_interest(
    debt: Debt, *, number: str, percent: Exact, article: str, share: Fraction | None = None, sign: int = 1
) -> Interest:
    """A line for each late payment of a debt that `is_late`.

    `share` is the part of each yen that earns interest, where other rules than the tariff's set it. A `sign` of -1
    is interest that the operator pays.
    """
    notes = [RATE(percent=percent)]
    if share is None:
        total = debt.parts[Part.RATES] + debt.parts.get(Part.OTHER_TAXED, 0)
        share = Fraction(total - tax_within(total), total)
        notes.append(TAX(total=total, tax=tax_within(total)))
    lines = []
    for payment in debt.applied:
        if payment.part == Part.RATES and (days := (payment.paid_date - debt.due_date).days) > 0:
            lines.append(
                Line(
                    PAID_LATE(number=number),
                    article,
                    payment.amount,
                    YEN,
                    sign * Fraction(percent) / 100,
                    (Factor(WITHOUT_TAX, share), Factor(DAYS_LATE(days=days), Fraction(days, DAYS_A_YEAR))),
                    (DATES(due=debt.due_date, paid=payment.paid_date), *notes),
                    debt.due_date + DAY,
                    payment.paid_date,
                )
            )
    last_date = max(each.paid_date for each in debt.applied if each.part != Part.INTEREST)
    return Interest(debt.due_date + DAY, last_date, tuple(lines))
