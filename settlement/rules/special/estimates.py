"""別表8(2): the energy that is agreed for days on which a meter failed."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from contracts.terms.calendar import DAY
from contracts.terms.messages import Message, phrase
from contracts.terms.rounding import exact_text, half_up
from settlement.rules.special.energy import apportion, daytime
from settlement.rules.usage import MICRO, Usage, units

LEAST_NEW_METER_DAYS = 10

BY_MEAN = phrase("special.estimate.mean", "%(kwh)s kWh from %(first)s to %(last)s ÷ %(of)s days × %(days)s days")
BY_SIZE = phrase(
    "special.estimate.size",
    "%(kwh)s kWh from %(first)s to %(last)s × %(days)s ÷ %(of)s, the ratio of days × contract size",
)
BY_LOAD = phrase("special.estimate.load", "%(kw)s kW of load × %(hours)s hours")
BY_ERROR = phrase("special.estimate.error", "%(kwh)s kWh as metered ÷ (100%% + an error of %(percent)s%%)")
AS_METERED = phrase("special.estimate.metered", "%(kwh)s kWh as metered for these days")

Days = tuple[date, date]


class Agreed(NamedTuple):
    kwh: int
    daytime_kwh: int | None
    working: Message


def by_mean(past: Usage, basis: Days, days: Days, sizes: tuple[Sequence[Decimal], Sequence[Decimal]] | None) -> Agreed:
    """イ and ハ. `sizes` gives the contract size on each day of the basis and of the agreed days, if it changed.

    Daytime and night divide the result as the basis's mean half-hours would, since a holiday has no daytime.
    """
    then, now = daytime(*basis), daytime(*days)
    of, count = (sum(sizes[0], Decimal(0)), sum(sizes[1], Decimal(0))) if sizes else (len(then), len(now))
    kwh = half_up(Fraction(past.total, MICRO) * Fraction(count) / Fraction(of))
    weights = [
        Fraction(past.daytime * int(now.sum()), int(then.sum()) or 1),
        Fraction((past.total - past.daytime) * int((~now).sum()), int((~then).sum())),
    ]
    working = (BY_SIZE if sizes else BY_MEAN)(
        kwh=_kwh(past), first=basis[0], last=basis[1] - DAY, of=exact_text(of), days=exact_text(count)
    )
    return Agreed(kwh, apportion(kwh, weights)[0], working)


def by_load(kw: Decimal, hours: Decimal, daytime_kwh: int | None) -> Agreed:
    """ロ."""
    return Agreed(half_up(kw * hours), daytime_kwh, BY_LOAD(kw=kw, hours=hours))


def by_meter(metered: Usage, error_percent: Decimal | None = None) -> Agreed:
    """ニ, or with an error ホ."""
    divisor = MICRO * (1 + Fraction(error_percent or 0) / 100)
    working = BY_ERROR(kwh=_kwh(metered), percent=error_percent) if error_percent else AS_METERED(kwh=_kwh(metered))
    return Agreed(half_up(metered.total / divisor), half_up(metered.daytime / divisor), working)


def by_total(kwh: int, daytime_kwh: int | None) -> Agreed:
    """約款31(31): the total was metered, and only its half-hours are lost."""
    return Agreed(kwh, daytime_kwh, AS_METERED(kwh=kwh))


def _kwh(usage: Usage) -> str:
    return f"{Decimal(exact_text(units(usage.total))):,f}"
