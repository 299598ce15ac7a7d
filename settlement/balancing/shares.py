"""Dividing a shared plant's half-hours among its groups (約款30(1)イ, 附則5(7), 5(8), 9(2))."""

from collections.abc import Sequence
from datetime import date

import numpy as np

from contracts.terms.calendar import SLOTS
from contracts.terms.messages import phrase
from contracts.terms.rounding import MICRO
from settlement.balancing.models import PlantShare, ReportedEnergy
from settlement.balancing.plan_book import PlanBook
from settlement.metering.packing import MISSING, Integers
from settlement.rules.balancing.energy import Claim, divide_plant
from settlement.rules.balancing.plans import Item, Key
from settlement.rules.usage import whole

NO_SHARE = phrase("balancing.no_share", "No reading, plant plan or reported share to divide plant %(point)s")


def overlaps(share: PlantShare, first: date, end: date) -> bool:
    return share.start_date < end and first < (share.end_date or date.max)


def divide(
    book: PlanBook, number: str, shares: Sequence[PlantShare], metered: Integers, is_rounded: bool
) -> dict[int, Integers]:
    """Each group's half-hours over the book's days, by group ID. All are `MISSING` where an input is."""
    unit = MICRO if is_rounded else 1
    parts = {share.group_id: np.zeros(book.size, dtype=np.int64) for share in shares}
    for index, day in enumerate(book.days):
        ranked = sorted((share for share in shares if share.holds_on(day)), key=lambda share: (share.rank, share.pk))
        planned = [book.series(share.group, Key(Item.PLANT, number)) for share in ranked]
        stated = [book.reported(share.group, ReportedEnergy.Kind.SHARE, number) for share in ranked]
        for slot in range(index * SLOTS, (index + 1) * SLOTS) if ranked else ():
            claims = [
                _claim(share, plan[slot], given[slot], is_rounded)
                for share, plan, given in zip(ranked, planned, stated, strict=True)
            ]
            total = int(metered[slot])
            divided = divide_plant(total // unit, list(filter(None, claims))) if total >= 0 and all(claims) else None
            for position, share in enumerate(ranked):
                parts[share.group_id][slot] = MISSING if divided is None else divided[position] * unit
    return parts


def _claim(share: PlantShare, planned_kwh: int | None, stated: int | None, is_rounded: bool) -> Claim | None:
    if share.is_separately_metered:
        return None if stated is None else Claim(stated=whole(stated) if is_rounded else stated)
    planned = planned_kwh if planned_kwh is None or is_rounded else planned_kwh * MICRO
    return Claim(percent=share.biomass_percent, planned=planned)
