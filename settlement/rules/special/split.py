"""分割接続供給: dividing the meter (約款30(1)ロ), and making two charges add up to one (約款33(10)-(12), 41(1))."""

from collections.abc import Mapping
from fractions import Fraction

import numpy as np
from msgspec.structs import replace

from contracts.terms.messages import phrase
from settlement.rules.special.energy import MISSING, Values
from settlement.rules.working import ITEMS, Due, Line

ADJUSTMENT = phrase("special.split.adjustment", "Split supply adjustment")
EXPLAINED = phrase(
    "special.split.explained",
    "The site's charge under a single service, less the sum of the two retailers' charges before this adjustment",
)
_ARTICLES = {"wheeling": "約款33(10)", "temporary": "約款33(11)", "standby": "約款33(12)", "excess": "約款41(1)"}


def up_to(metered: Values, limit: Values | int) -> tuple[Values, Values]:
    """30(1)ロ(イ), (ロ): the retailer who does not follow demand takes up to its amount, and the other the rest."""
    is_unknown = (metered < 0) | (np.asarray(limit) < 0)
    fixed = np.minimum(metered, limit)
    return np.where(is_unknown, MISSING, fixed), np.where(is_unknown, MISSING, metered - fixed)


def by_hours(metered: Values, first_slot: int, end_slot: int) -> tuple[Values, Values]:
    """30(1)ロ(ハ): the energy within some hours of each day, which may pass midnight, and the energy outside them."""
    slots = np.arange(metered.shape[1])
    is_inside = (slots - first_slot) % len(slots) < (end_slot - first_slot) % len(slots)
    return np.where(is_inside, metered, 0), np.where(is_inside, 0, metered)


def adjusted(single: list[Due], shares: Mapping[int, list[Due]], adjusted_id: int) -> list[Due]:
    """Both contracts' charges, with each kind's difference from the single-service charge put on one of them."""
    found = [due for charges in shares.values() for due in charges]
    for kind, article in _ARTICLES.items():
        whole, parts = ([due for due in charges if due.kind == kind] for charges in (single, found))
        difference = sum(due.amount for due in whole) - sum(due.amount for due in parts)
        if not difference:
            continue
        own = next((due for due in parts if due.contract_id == adjusted_id), None)
        if own:
            found.remove(own)
        else:
            own = replace(shares[adjusted_id][0], kind=kind, lines=())
        target, exact = own.amount + difference, sum((line.amount for line in own.lines), Fraction(0))
        # Truncation is toward zero, so a charge that changes sign must lose its fraction of a yen here.
        stated = difference if int(exact + difference) == target else target - exact
        line = Line(ADJUSTMENT, article, 1, ITEMS, None, notes=(EXPLAINED,), stated=stated)
        found.append(replace(own, lines=(*own.lines, line)))
    return found
