"""From metered energy to a group's energy: losses, shared plants and flat-rate points."""

from calendar import isleap
from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from math import ceil, lcm
from typing import NamedTuple

from contracts.terms.equipment import parse_equipment
from contracts.terms.rounding import Exact, half_up
from contracts.terms.services import Service

_LAMP_BANDS = (10, 20, 40, 60, 100)
_LAMP_HOURS = (472, 469, 401, 410, 362, 342, 312, 326, 348, 368, 416, 435)
_LEAP_MARCH_HOURS = 415
_APPLIANCE_KWH = 20
_TEMPORARY_LAMP_KWH = 40
_TEMPORARY_POWER_HOURS = 200


def with_losses(metered: Mapping[str, Sequence[int]], loss_percent: Mapping[str, Exact], per_kwh: int) -> list[int]:
    """約款31(10), 6(4): each voltage's energy / (1 - its loss rate), added up and rounded half up once.

    `metered` counts in 1/per_kwh of a kWh. What is listed under a name with no loss rate is taken as it is.
    """
    weights = [100 / (100 - Fraction(loss_percent.get(name, 0))) / per_kwh for name in metered]
    below = lcm(*(weight.denominator for weight in weights))
    above = [int(weight * below) for weight in weights]
    totals = (sum(map(int.__mul__, above, column)) for column in zip(*metered.values(), strict=True))
    return [(2 * abs(total) + below) // (2 * below) * (1 if total >= 0 else -1) for total in totals]


def flat_rate_kwh(service: Service, equipment: str, contract_kw: Exact, closing: date) -> int:
    """別表8(1): a whole month's energy at a point without a meter. `closing` is the period's closing 検針日."""
    if not service.is_lighting:
        return half_up(contract_kw * _TEMPORARY_POWER_HOURS)
    loads = parse_equipment(equipment)
    if service.is_temporary:
        return len(loads) * _TEMPORARY_LAMP_KWH
    hours = _LEAP_MARCH_HOURS if closing.month == 3 and isleap(closing.year) else _LAMP_HOURS[closing.month - 1]
    watts = sum(
        next((band for band in _LAMP_BANDS if load.watts <= band), ceil(Fraction(load.watts, 100)) * 100)
        for load in loads
        if load.is_lamp
    )
    return half_up(Fraction(watts * hours, 1000) + _APPLIANCE_KWH * sum(not load.is_lamp for load in loads))


class Claim(NamedTuple):
    """What one group may take of a shared plant's half-hour, in the meter's units."""

    stated: int | None = None
    """Its own meter's or an agreed value (約款30(1)イ ただし書, 附則5(7), 9(2))."""
    percent: Decimal | None = None
    """Its biomass ratio (附則5(8))."""
    planned: int | None = None


def divide_plant(metered: int, claims: Sequence[Claim]) -> list[int] | None:
    """約款30(1)イ: in order of rank each group takes up to its plan, and the last takes the rest.

    Stated values and ratios come off first. None if a plan that is needed is missing.
    """
    shares, left = [0] * len(claims), metered
    by_plan = [index for index, claim in enumerate(claims) if claim.stated is None and claim.percent is None]
    order = [index for index in range(len(claims)) if index not in by_plan] + by_plan
    for index in order[:-1]:
        stated, percent, planned = claims[index]
        wanted = stated if stated is not None else planned if percent is None else half_up(metered * percent / 100)
        if wanted is None:
            return None
        shares[index] = min(wanted, left)
        left -= shares[index]
    shares[order[-1]] = left
    return shares
