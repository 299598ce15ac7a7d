"""What is owed for misuse (約款48) and for damage to the operator's equipment (約款50)."""

from datetime import date

from contracts.terms.calendar import add_months
from contracts.terms.messages import Message, Refused, phrase, say
from contracts.terms.tariff import Edition
from settlement.rules.working import ITEMS, YEN, Line

EVADED = phrase("penalty.evaded", "Penalty on the charges evaded")
DIFFERENCE = phrase("penalty.difference", "Proper use gives %(proper)s yen, and %(billed)s yen was billed.")
PERIOD_DECIDED = phrase("penalty.period_decided", "The period could not be confirmed, so we set it (約款48(3)).")
REPAIR = phrase("damage.repair", "Cost of repairing the equipment")
BOOK_VALUE = phrase("damage.book_value", "Book value of the equipment")
REPLACEMENT = phrase("damage.replacement", "Cost of the work to replace it")


def penalty(
    *, proper: int, billed: int, first: date, last: date, is_confirmed: bool, edition: Edition, reason: Message
) -> tuple[Line, ...]:
    """約款48: three times the difference between what proper use gives and what the misuse gave."""
    rules = edition.rules["money"]
    if last < first:
        raise Refused(say("The last day cannot come before the first."))
    if proper <= billed:
        raise Refused(say("Nothing was evaded: the proper amount must be more than the amount billed (約款48(2))."))
    if not is_confirmed and last >= add_months(first, months := rules["penalty_longest_months"]):
        raise Refused(say("A period that cannot be confirmed is at most %(months)s months (約款48(3)).", months=months))
    notes = (reason, DIFFERENCE(proper=proper, billed=billed), *(() if is_confirmed else (PERIOD_DECIDED,)))
    return (Line(EVADED, "約款48(1)", proper - billed, YEN, rules["penalty_multiple"], notes=notes),)


def damages(
    *, repair: int | None, book_value: int | None, replacement: int | None, reason: Message
) -> tuple[Line, ...]:
    """約款50: the repair, or for equipment that is lost or beyond repair, its book value and the work to replace it."""
    if repair and book_value is None and replacement is None:
        return (Line(REPAIR, "約款50(1)", 1, ITEMS, repair, notes=(reason,)),)
    if repair is None and book_value is not None and replacement is not None and book_value + replacement:
        return (
            Line(BOOK_VALUE, "約款50(2)", 1, ITEMS, book_value, notes=(reason,)),
            Line(REPLACEMENT, "約款50(2)", 1, ITEMS, replacement),
        )
    raise Refused(say("Give either the cost of repair, or both the book value and the cost of replacing (約款50)."))
