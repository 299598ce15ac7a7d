"""附則20 at a supply point."""

from collections.abc import Sequence
from datetime import date
from functools import partial

from settlement.rules.generation_relief import relief_end
from settlement.rules.special import relief
from settlement.rules.wheeling.facts import Facts
from settlement.special.models import Relief, StandbyUse
from settlement.special.models.base import day_of
from settlement.wheeling.hooks import Reader
from settlement.wheeling.pricing import POSTPONED


def damage(row: Relief, facts: Facts, standby_uses: Sequence[StandbyUse], read: Reader) -> relief.Damage | None:
    """None if the span is outside the months of relief."""
    day = row.disaster.disaster_date
    if facts.span.end <= day or facts.span.first >= relief_end(day):
        return None
    if row.idle_until_date or not any(stretch.usage for stretch in facts.stretches):
        idle = day, row.idle_until_date or day
    else:
        idle = relief.idle_days(read(day, facts.span.end), day)
    used = min((day_of(use.starts_at) for use in standby_uses if day_of(use.ends_at) >= day), default=date.max)
    return relief.Damage(day, idle, (day, used), (day, row.repaired_date or date.max), row.unusable_kw)


def add(facts: Facts, rows: Sequence[Relief], damages: Sequence[relief.Damage]) -> None:
    facts.amendments += tuple(partial(relief.discounted, each, facts.span.period.month_days) for each in damages)
    if facts.span.reference.startswith(POSTPONED):
        days = [row.disaster.disaster_date for row in rows]
        day = max((day for day in days if day <= facts.span.obligation_date), default=days[0])
        facts.amendments += (partial(relief.noted_postponed, day),)
