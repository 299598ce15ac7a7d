"""Reads readings. Each function costs one query, so ask for a chunk of points at a time."""

from collections.abc import Collection, Sequence
from datetime import date
from typing import Any

import numpy as np

from contracts.core.database import fetch_rows
from contracts.terms.calendar import DAY, DAYTIME_SLOTS, SLOTS, days_between, has_daytime
from settlement.metering.models import MonthlyValue
from settlement.metering.packing import MISSING, Integers
from settlement.metering.stored import StoredDays
from settlement.rules.usage import Gap, Usage, whole_kwh

Request = tuple[int, date, date, bool]
"""A point's ID, a half-open range of days, and whether each half-hour is rounded to 1 kWh."""

Recorded = tuple[str | None, str | None, str | None]
"""Maximum demand, active energy and reactive energy, as stored text."""


def half_hours(point_ids: Sequence[int], first: date, end: date) -> Integers:
    """Millionths of a kWh by point (in the order given), day and slot, and `MISSING` where there is no reading."""
    stored = StoredDays(point_ids, first, end)
    values = np.full((stored.count + 1, SLOTS), MISSING)
    for numbers, block in stored.half_hours():
        values[numbers] = np.where(block < 0, MISSING, block * stored.units[numbers, None])
    return values[stored.index[stored.position(point_ids)]]


def usage(requests: Sequence[Request]) -> list[Usage | Gap]:
    if not requests:
        return []
    asked = _Asked(requests)
    stored = asked.stored
    raw_peaks, gaps = asked.peaks_and_gaps()
    with_daytime = np.array([has_daytime(day) for day in days_between(asked.first, asked.end)])
    totals, daytimes = np.zeros((2, len(requests)), dtype=np.int64)
    for is_rounded in np.unique(asked.rounded).tolist():
        mine = asked.rounded == is_rounded
        total, daytime = np.zeros((2, stored.count + 1), dtype=np.int64)
        for numbers, block in stored.half_hours(asked.points_of(mine)):
            unit = stored.units[numbers]
            if is_rounded:
                block, unit = whole_kwh(block * unit[:, None]), np.ones_like(unit)
            total[numbers] = _sum_rows(block) * unit
            daytime[numbers] = _sum_rows(block[:, DAYTIME_SLOTS]) * unit
        totals[mine] = asked.reduce(np.add, total[stored.index])[mine]
        daytimes[mine] = asked.reduce(np.add, daytime[stored.index] * with_daytime)[mine]
    largest = np.where(asked.rounded, whole_kwh(raw_peaks), raw_peaks)
    found: list[Usage | Gap] = list(
        map(Usage, totals.tolist(), daytimes.tolist(), largest.tolist(), (raw_peaks > 0).tolist())
    )
    for position, gap in gaps.items():
        found[position] = gap
    return found


def peaks(requests: Sequence[Request]) -> list[int | Gap]:
    """The largest half-hour of each request, from the days' stored peaks alone."""
    if not requests:
        return []
    asked = _Asked(requests, peaks_only=True)
    largest, gaps = asked.peaks_and_gaps()
    largest = np.where(asked.rounded, whole_kwh(largest), largest)
    return [gaps.get(position, peak) for position, peak in enumerate(largest.tolist())]


def summed(requests: Sequence[Request], first: date, end: date) -> tuple[Integers, dict[int, Gap]]:
    """The requests' half-hours added up by day and slot, and the gaps by position in `requests`.

    Every request must lie within `first` and `end`. The sum means nothing if there is a gap.
    """
    total = np.zeros(((end - first).days, SLOTS), dtype=np.int64)
    if not requests:
        return total, {}
    asked = _Asked(requests, first=first, end=end)
    stored, days = asked.stored, np.arange(len(total))
    for is_rounded in np.unique(asked.rounded).tolist():
        mine = asked.rounded == is_rounded
        wanted = (asked.starts[mine, None] <= days) & (days < asked.stops[mine, None])
        day_of = np.full(stored.count + 1, -1)
        day_of[stored.index[asked.points[mine]][wanted]] = np.nonzero(wanted)[1]
        for numbers, block in stored.half_hours(asked.points_of(mine)):
            block_days, unit = day_of[numbers], stored.units[numbers]
            for day in days.tolist():
                rows = np.flatnonzero(block_days == day)
                values = block[rows] * unit[rows, None]
                total[day] += (whole_kwh(values) if is_rounded else values).sum(axis=0)
    return total, asked.peaks_and_gaps()[1]


def recorded(point_ids: Collection[int], first: date, end: date) -> dict[tuple[int, date], Recorded]:
    """Monthly values by point and by the metering date that opens their period."""
    if not point_ids:
        return {}
    found = MonthlyValue.objects.filter(point__among=point_ids, metering_date__gte=first, metering_date__lt=end)
    rows = fetch_rows(found.values_list("point_id", "metering_date", "maximum_kw", "active_kwh", "reactive_kvarh"))
    return {row[:2]: row[2:] for row in rows}


def _sum_rows(block: Any) -> Integers:
    """einsum is several times quicker than sum along a short axis. 48 values of 16 bits fit in 32."""
    return np.einsum("ij->i", block, dtype=np.int32 if block.itemsize == 2 else np.int64)


class _Asked:
    """Requests as arrays over their stored days."""

    def __init__(
        self,
        requests: Sequence[Request],
        *,
        first: date | None = None,
        end: date | None = None,
        peaks_only: bool = False,
    ) -> None:
        point_ids, firsts, ends, rounded = zip(*requests, strict=True)
        self.first, self.end = first or min(firsts), end or max(ends)
        self.stored = StoredDays(point_ids, self.first, self.end, peaks_only=peaks_only)
        self.points = self.stored.position(point_ids)
        self.starts = np.array(list(map(date.toordinal, firsts))) - self.first.toordinal()
        self.stops = np.array(list(map(date.toordinal, ends))) - self.first.toordinal()
        self.rounded = np.array(rounded, dtype=bool)

    def points_of(self, chosen: Any) -> Any:
        mask = np.zeros(len(self.stored.point_ids), dtype=bool)
        mask[self.points[chosen]] = True
        return mask

    def reduce(self, operation: np.ufunc, by_day: Integers) -> Integers:
        """Reduce each request's days. Every second range of `reduceat` is the space between two requests."""
        bounds = np.stack([self.starts, self.stops], axis=1) + self.points[:, None] * by_day.shape[1]
        order = np.argsort(bounds[:, 0], kind="stable")
        reduced = np.empty(len(order), dtype=np.int64)
        reduced[order] = operation.reduceat(np.append(by_day, 0), bounds[order].reshape(-1))[::2]
        return reduced

    def peaks_and_gaps(self) -> tuple[Integers, dict[int, Gap]]:
        by_day = self.stored.peaks()
        gaps = {}
        for position in np.flatnonzero(self.reduce(np.minimum, by_day) < 0).tolist():
            start = int(self.starts[position])
            missing = np.flatnonzero(by_day[self.points[position], start : self.stops[position]] < 0)
            gaps[position] = Gap(self.first + (start + int(missing[0])) * DAY, len(missing))
        return self.reduce(np.maximum, by_day), gaps
