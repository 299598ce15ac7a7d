"""Reads readings. Each function costs a query or two, so ask for a chunk of points at a time."""

from collections.abc import Collection, Sequence
from datetime import date

import numpy as np

from contracts.core.database import fetch_rows
from contracts.terms.calendar import DAYTIME_SLOTS, SLOTS, days_between, has_daytime
from settlement.metering.models import MonthlyValue
from settlement.metering.packing import BAND, BAND_SLOTS, MISSING, PEAK, TOTAL, Integers, summarise
from settlement.metering.stored import Pieces, Request
from settlement.rules.usage import Gap, Usage, whole_kwh

__all__ = ["Recorded", "Request", "half_hours", "peaks", "recorded", "summed", "usage"]

Recorded = tuple[str | None, str | None, str | None]
"""Maximum demand, active energy and reactive energy, as stored text."""


def half_hours(point_ids: Sequence[int], first: date, end: date) -> Integers:
    """Millionths of a kWh by point (in the order given), day and slot, and `MISSING` where there is no reading."""
    values = np.full((len(point_ids), (end - first).days, SLOTS), MISSING)
    if values.size:
        pieces = Pieces([(point_id, first, end, False) for point_id in point_ids], "half_hours")
        for group in pieces.alike():
            block, start = pieces.values(group, SLOTS), pieces.first[group[0]] - first.toordinal()
            values[pieces.request[group], start : start + block.shape[1]] = _millionths(pieces, group, block)
    return values


def usage(requests: Sequence[Request]) -> list[Usage | Gap]:
    """From the days' summaries, or from the half-hours where each is rounded."""
    found: list[Usage | Gap] = [Gap(date.min, 0)] * len(requests)
    needs_slots = _rounding(requests) | (DAYTIME_SLOTS != BAND_SLOTS)
    for by_slot in (False, True):
        if positions := np.flatnonzero(needs_slots == by_slot).tolist():
            asked = [requests[position] for position in positions]
            sums = _Sums(asked, by_slot=by_slot)
            columns = (sums.total, sums.daytime, sums.largest(), sums.peak > 0)
            for position, each in zip(positions, map(Usage, *(column.tolist() for column in columns)), strict=True):
                found[position] = each
            for index, gap in sums.gaps().items():
                found[positions[index]] = gap
    return found


def peaks(requests: Sequence[Request]) -> list[int | Gap]:
    """The largest half-hour of each request, from the days' summaries alone."""
    if not requests:
        return []
    sums = _Sums(requests, by_slot=False)
    gaps = sums.gaps()
    return [gaps.get(position, peak) for position, peak in enumerate(sums.largest().tolist())]


def summed(requests: Sequence[Request], first: date, end: date) -> tuple[Integers, set[int]]:
    """Half-hours added up by day and slot, and the positions of the requests that a gap left out of the sum.

    Every request must lie within `first` and `end`.
    """
    total = np.zeros(((end - first).days, SLOTS), dtype=np.int64)
    if not requests:
        return total, set()
    pieces, rounded = Pieces(requests, "half_hours"), _rounding(requests)
    blocks = [(group, pieces.values(group, SLOTS)) for group in pieces.alike(rounded)]
    lacking = np.zeros(len(requests), bool)
    lacking[pieces.request[pieces.row < 0]] = True
    for group, block in blocks:
        if block.min() < 0:
            lacking[pieces.request[group][block.min(axis=(1, 2)) < 0]] = True
    for group, block in blocks:
        whole = block[~lacking[pieces.request[group]]] if lacking.any() else block
        unit, start = pieces.units[pieces.row[group[0]]], pieces.first[group[0]] - first.toordinal()
        if rounded[pieces.request[group[0]]]:
            whole, unit = whole_kwh(whole * unit), 1
        total[start : start + block.shape[1]] += whole.sum(axis=0, dtype=np.int64) * unit
    return total, set(np.flatnonzero(lacking).tolist())


def recorded(point_ids: Collection[int], first: date, end: date) -> dict[tuple[int, date], Recorded]:
    """Monthly values by point and by the metering date that opens their period."""
    if not point_ids:
        return {}
    found = MonthlyValue.objects.filter(point__among=point_ids, metering_date__gte=first, metering_date__lt=end)
    rows = fetch_rows(found.values_list("point_id", "metering_date", "maximum_kw", "active_kwh", "reactive_kvarh"))
    return {row[:2]: row[2:] for row in rows}


def _rounding(requests: Sequence[Request]) -> Integers:
    return np.array([request[3] for request in requests], dtype=bool)


def _millionths(pieces: Pieces, group: Integers, block: Integers) -> Integers:
    return np.where(block < 0, MISSING, block * pieces.units[pieces.row[group[0]]])


class _Sums:
    """Each request's total, daytime part and unrounded peak, in millionths of a kWh."""

    def __init__(self, requests: Sequence[Request], *, by_slot: bool) -> None:
        pieces, self._rounded = Pieces(requests, "half_hours" if by_slot else "summary"), _rounding(requests)
        self.total, self.daytime, self.peak, self._missing_days = np.zeros((4, len(requests)), np.int64)
        self._first_missing = np.full(len(requests), date.max.toordinal())
        absent = pieces.row < 0
        self._lack(pieces.request[absent], pieces.first[absent], pieces.days[absent])
        first = int(pieces.first.min(initial=date.max.toordinal()))
        days = days_between(date.fromordinal(first), date.fromordinal((pieces.first + pieces.days).max(initial=first)))
        with_daytime = np.array([has_daytime(day) for day in days], np.int64)
        for group in pieces.alike(self._rounded):
            owners, start = pieces.request[group], pieces.first[group[0]]
            if by_slot:
                block, unit = self._summarised(pieces, group), 1
            else:
                block, unit = pieces.values(group, 3), pieces.units[pieces.row[group[0]]]
            # Days first, so that each step of a reduction covers every piece.
            by_day = np.ascontiguousarray(block.transpose(2, 1, 0), np.int64)
            # A request has one piece at most for the same days, so no owner comes twice.
            self.total[owners] += by_day[TOTAL].sum(axis=0) * unit
            self.daytime[owners] += with_daytime[start - first :][: block.shape[1]] @ by_day[BAND] * unit
            self.peak[owners] = np.maximum(self.peak[owners], by_day[PEAK].max(axis=0) * unit)
            if by_day[PEAK].min() < 0:
                offsets, lacking = np.nonzero(by_day[PEAK] < 0)
                self._lack(owners[lacking], start + offsets, np.ones_like(offsets))

    def largest(self) -> Integers:
        return np.where(self._rounded, whole_kwh(self.peak), self.peak)

    def gaps(self) -> dict[int, Gap]:
        return {
            position: Gap(date.fromordinal(self._first_missing[position]), int(self._missing_days[position]))
            for position in np.flatnonzero(self._missing_days).tolist()
        }

    def _lack(self, owners: Integers, ordinals: Integers, days: Integers) -> None:
        np.add.at(self._missing_days, owners, days)
        np.minimum.at(self._first_missing, owners, ordinals)

    def _summarised(self, pieces: Pieces, group: Integers) -> Integers:
        values = _millionths(pieces, group, pieces.values(group, SLOTS)).reshape(-1, SLOTS)
        summary = summarise(whole_kwh(values) if self._rounded[pieces.request[group[0]]] else values, DAYTIME_SLOTS)
        summary[:, PEAK] = np.where(summary[:, PEAK] < 0, MISSING, values.max(axis=1))
        return summary.reshape(len(group), -1, 3)
