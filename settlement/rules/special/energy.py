"""Half-hours as arrays of millionths of a kWh, by day and slot. A negative value is a missing one."""

from collections.abc import Sequence
from datetime import date, datetime
from fractions import Fraction
from itertools import accumulate, pairwise

import numpy as np
from numpy.typing import NDArray

from contracts.files.blocks import MISSING
from contracts.terms.calendar import DAY, DAYTIME_SLOTS, SLOTS, days_between, has_daytime
from contracts.terms.half_hours import slots_touched
from contracts.terms.rounding import Exact, half_up
from settlement.rules.usage import MICRO, Gap, Usage, whole_kwh
from settlement.rules.working import MissingInput

Values = NDArray[np.int64]
Mask = NDArray[np.bool_]


def blank(first: date, end: date, value: int = MISSING) -> Values:
    return np.full(((end - first).days, SLOTS), value, dtype=np.int64)


def rows(first: date, start: date, stop: date | None) -> slice:
    """In an array that begins on `first`, the days of a half-open range. None is no end."""
    return slice(max((start - first).days, 0), None if stop is None else max((stop - first).days, 0))


def touched(first: date, end: date, starts_at: datetime, ends_at: datetime | None) -> Mask:
    mask = np.zeros((end - first).days * SLOTS, dtype=bool)
    slots = slots_touched(first, len(mask), starts_at, ends_at)
    mask[slots.start : max(slots.stop, 0)] = True
    return mask.reshape(-1, SLOTS)


def daytime(first: date, end: date) -> Mask:
    """約款3(52)."""
    mask = np.zeros(((end - first).days, SLOTS), dtype=bool)
    mask[[has_daytime(day) for day in days_between(first, end)], DAYTIME_SLOTS] = True
    return mask


def scaled(values: Values, ratio: Fraction) -> Values:
    """Half up to a millionth, in Python's integers, which cannot overflow."""
    if ratio == 1:
        return values
    exact = (2 * values.astype(object) * ratio.numerator + ratio.denominator) // (2 * ratio.denominator)
    return np.where(values < 0, MISSING, exact.astype(np.int64))


def added(one: Values, other: Values) -> Values:
    return np.where((one < 0) | (other < 0), MISSING, one + other)


def gap_in(values: Values, first: date) -> Gap | None:
    days = np.flatnonzero((values < 0).any(axis=1))
    return Gap(first + int(days[0]) * DAY, len(days)) if len(days) else None


def usage_of(values: Values, first: date, *, is_rounded: bool) -> Usage | Gap:
    if gap := gap_in(values, first):
        return gap
    counted = whole_kwh(values) if is_rounded else values
    by_day = counted[daytime(first, first + len(values) * DAY)]
    return Usage(int(counted.sum()), int(by_day.sum()), int(counted.max()), bool(values.any()))


def known_usage(values: Values, first: date, *, is_rounded: bool) -> Usage:
    found = usage_of(values, first, is_rounded=is_rounded)
    if isinstance(found, Gap):
        raise MissingInput(found.cause)
    return found


def apportion(total: int, weights: Sequence[Exact]) -> list[int]:
    """Whole parts, in proportion to the weights, that add up to the total."""
    running = list(accumulate((Fraction(weight) for weight in weights), initial=Fraction(0)))
    return [b - a for a, b in pairwise(half_up(total * each / (running[-1] or 1)) for each in running)]


def spread(first: date, end: date, total: int, by_day: int | None, *, is_rounded: bool) -> Values:
    """別表8(3): evenly, and within each time band if the daytime part is known.

    Where half-hours are rounded, whole kWh are spread, so that rounding cannot change the total. The earliest
    half-hours take the remainder.
    """
    values, is_day, step = blank(first, end, 0), daytime(first, end), MICRO if is_rounded else 1
    units = half_up(Fraction(total, step))
    bands = [(np.ones_like(is_day), units)]
    if by_day is not None and is_day.any():
        day_units = half_up(Fraction(by_day, step))
        bands = [(is_day, day_units), (~is_day, units - day_units)]
    for mask, amount in bands:
        each, remainder = divmod(amount, count := int(mask.sum()))
        values[mask] = (each + (np.arange(count) < remainder)) * step
    return values
