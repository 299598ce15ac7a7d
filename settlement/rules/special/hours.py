"""附則14's hours of light load, and the test that a peak shift must pass (約款19(4))."""

from collections.abc import Iterable
from datetime import date, datetime

import numpy as np

from contracts.terms.calendar import SATURDAY, SLOTS, days_between, is_national_holiday
from contracts.terms.messages import Message, say
from settlement.rules.special.energy import Mask, Values, daytime, touched
from settlement.rules.usage import whole, whole_kwh

Hours = Iterable[tuple[datetime, datetime]]

_LIGHT_SLOTS = slice(16, 32)  # 08:00 to 16:00
_LIGHT_MONTHS = (4, 5)
_YEAR_END = {(1, 2), (1, 3), (12, 30), (12, 31)}


def light_load(first: date, end: date, curtailed: Hours) -> Mask:
    """附則14(1)イ."""
    mask = np.zeros(((end - first).days, SLOTS), dtype=bool)
    mask[[_is_light(day) for day in days_between(first, end)], _LIGHT_SLOTS] = True
    for hours in curtailed:
        mask |= touched(first, end, *hours)
    return mask


def shift_target(first: date, end: date, curtailed: Hours | None) -> Mask:
    """The night, or given the curtailed hours, 附則14(2)'s wider 負荷移行先時間."""
    mask = ~daytime(first, end)
    if curtailed is not None:
        mask |= light_load(first, end, curtailed)
        mask[[day.weekday() == SATURDAY for day in days_between(first, end)]] = True
    return mask


def peaks_by_hours(values: Values, target: Mask) -> tuple[int, int]:
    """The largest kW within the target hours, and outside them."""
    counted = whole_kwh(values)
    return whole(2 * int(counted[target].max(initial=0))), whole(2 * int(counted[~target].max(initial=0)))


def peak_shift_refusal(kw: int, contract_kw: int, inside: int, outside: int) -> Message | None:
    if inside <= outside:
        return say(
            "The year's maximum demand, %(peak)s kW, is not in the hours that load is shifted to (約款19(4)).",
            peak=outside,
        )
    if kw > contract_kw - outside:
        return say(
            "At most %(most)s kW: contract power of %(power)s kW less %(peak)s kW in the other hours (約款19(4)ロ).",
            most=max(contract_kw - outside, 0),
            power=contract_kw,
            peak=outside,
        )
    return None


def _is_light(day: date) -> bool:
    is_day_off = day.weekday() >= SATURDAY or is_national_holiday(day) or (day.month, day.day) in _YEAR_END
    return is_day_off or day.month in _LIGHT_MONTHS
