"""附則20(1)-(3) and (6): what a disaster takes off a supply point's charges, and when they arise."""

from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from contracts.terms.calendar import DAY
from contracts.terms.messages import phrase
from settlement.rules import generation_relief
from settlement.rules.generation_relief import relief_end
from settlement.rules.spans import PRORATION
from settlement.rules.special.energy import Values
from settlement.rules.special.power import BACKUP
from settlement.rules.wheeling import flat
from settlement.rules.wheeling.charges import STANDBY
from settlement.rules.wheeling.rates import BASIC
from settlement.rules.working import Due, Factor, Line

IDLE = phrase("special.relief.idle", "Disaster discount: %(charge)s")
IDLE_DAYS = phrase("special.relief.days", "4%% for each of %(days)s day(s) without use")
AT_MOST_ALL = phrase("special.relief.capped", "Limited to the charge itself")
UNUSABLE = phrase("special.relief.unusable", "Discount for unusable equipment: %(charge)s")
POSTPONED = phrase("special.relief.postponed", "Postponed by a month for the disaster of %(day)s (附則20(1))")

_BY_POWER = {BASIC.code, *(label.code for label in STANDBY.values())}
_FIXED = _BY_POWER | {BACKUP.code, flat.LAMPS.code, flat.APPLIANCES.code, flat.DAILY.code}

Days = tuple[date, date]


class Damage(NamedTuple):
    """Half-open ranges of days."""

    disaster_date: date
    idle: Days
    standby_idle: Days
    unusable: Days
    unusable_kw: Decimal | None


def postpones(disaster_date: date, obligation_date: date) -> bool:
    """The same months' charges as a plant's."""
    return generation_relief.Relief(disaster_date, None, None, None).defers(obligation_date)


def idle_days(values: Values, disaster_date: date) -> Days:
    """From readings that begin on the disaster's day. That day counts only if none of it had any use."""
    is_used = (values != 0).any(axis=1)
    start = int(is_used[:1].any())
    stop = start + int(np.append(is_used[start:], True).argmax())
    return disaster_date + start * DAY, disaster_date + stop * DAY


def discounted(damage: Damage, month_days: int, charges: list[Due]) -> list[Due]:
    return [replace(due, lines=due.lines + _discounts(damage, month_days, due)) for due in charges]


def noted_postponed(disaster_date: date, charges: list[Due]) -> list[Due]:
    note = POSTPONED(day=disaster_date)
    return [
        replace(due, lines=(replace(due.lines[0], notes=(*due.lines[0].notes, note)), *due.lines[1:]))
        for due in charges
    ]


def _discounts(damage: Damage, month_days: int, due: Due) -> tuple[Line, ...]:
    fixed = [line for line in due.lines if line.label.code in _FIXED]
    idle, article = (damage.standby_idle, "附則20(3)") if due.kind == "standby" else (damage.idle, "附則20(2)")
    found = []
    for line in fixed:
        days = (
            line.first_date or due.first_date,
            min((line.last_date or due.last_date) + DAY, relief_end(damage.disaster_date)),
        )
        monthly = tuple(factor for factor in line.factors if factor.label.code != PRORATION.code)
        off = replace(line, unit_price=-Fraction(line.unit_price or 0), notes=())
        if count := _shared(days, idle):
            rate = Factor(IDLE_DAYS(days=count), Fraction(count * generation_relief.PERCENT_A_DAY, 100))
            found.append(replace(off, label=IDLE(charge=line.label), article=article, factors=(*monthly, rate)))
        count = _shared(days, damage.unusable) - _shared(days, damage.unusable, idle)
        if damage.unusable_kw and count and line.label.code in _BY_POWER:
            share = Factor(PRORATION(days=count, of=month_days), Fraction(count, month_days))
            kw = min(Fraction(damage.unusable_kw), Fraction(line.quantity))
            label = UNUSABLE(charge=line.label)
            found.append(replace(off, label=label, article="附則20(6)", quantity=kw, factors=(*monthly, share)))
    # The peak-shift discount counts, so that no basic charge ends below zero.
    charged = sum(line.amount for line in due.lines if line in fixed or line.amount < 0)
    if (taken := -sum(line.amount for line in found)) > max(charged, 0):
        limit = Factor(AT_MOST_ALL, Fraction(max(charged, 0)) / taken)
        found = [replace(line, factors=(*line.factors, limit)) for line in found]
    return tuple(found)


def _shared(*ranges: Days) -> int:
    return max((min(end for _, end in ranges) - max(first for first, _ in ranges)).days, 0)
