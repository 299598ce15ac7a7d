"""Reduces stored days to what is priced, for many requests at once."""

from datetime import date

import numpy as np

from contracts.terms.calendar import SLOTS, days_between, has_daytime
from settlement.metering.packing import BAND, MISSING, PEAK, TOTAL, Integers, summarise
from settlement.metering.stored import Pieces, Requests
from settlement.rules.usage import Gap, whole_kwh


class Sums:
    """Each request's total, daytime part and unrounded peak, in millionths of a kWh."""

    def __init__(self, requests: Requests, *, daytime_slots: slice | None = None) -> None:
        """From the stored summaries, or given `daytime_slots` from the half-hours, rounded where that is asked."""
        pieces, self._rounded = Pieces(requests, "half_hours" if daytime_slots else "summary"), requests.rounded
        self.total, self.daytime, self.peak, self.missing_days = np.zeros((4, len(self._rounded)), np.int64)
        self._first_missing = np.full(len(self._rounded), date.max.toordinal())
        absent = pieces.row < 0
        self._lack(pieces.request[absent], pieces.first[absent], pieces.days[absent])
        first = requests.firsts.min()
        days = days_between(date.fromordinal(first), date.fromordinal(requests.ends.max()))
        with_daytime = np.array([has_daytime(day) for day in days], np.int64)
        for group in pieces.alike():
            owners, start = pieces.request[group], pieces.first[group[0]]
            if daytime_slots:
                block, unit = self._summarised(pieces, group, daytime_slots), 1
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
            position: Gap(date.fromordinal(self._first_missing[position]), int(self.missing_days[position]))
            for position in np.flatnonzero(self.missing_days).tolist()
        }

    def _lack(self, owners: Integers, ordinals: Integers, days: Integers) -> None:
        np.add.at(self.missing_days, owners, days)
        np.minimum.at(self._first_missing, owners, ordinals)

    def _summarised(self, pieces: Pieces, group: Integers, daytime_slots: slice) -> Integers:
        values = pieces.millionths(group).reshape(-1, SLOTS)
        summary = summarise(whole_kwh(values) if self._rounded[pieces.request[group[0]]] else values, daytime_slots)
        summary[:, PEAK] = np.where(summary[:, PEAK] < 0, MISSING, values.max(axis=1))
        return summary.reshape(len(group), -1, 3)


def add_by_slot(total: Integers, first: date, requests: Requests) -> Integers:
    """Add to a total by day and slot that opens on `first`. Returns the positions of those that a gap left out."""
    pieces = Pieces(requests, "half_hours")
    blocks = [(group, pieces.values(group, SLOTS)) for group in pieces.alike()]
    lacking = np.zeros(len(requests.point_ids), bool)
    lacking[pieces.request[pieces.row < 0]] = True
    for group, block in blocks:
        if block.min() < 0:
            lacking[pieces.request[group][block.min(axis=(1, 2)) < 0]] = True
    for group, block in blocks:
        whole = block[~lacking[pieces.request[group]]] if lacking.any() else block
        unit, start = pieces.units[pieces.row[group[0]]], pieces.first[group[0]] - first.toordinal()
        if requests.rounded[pieces.request[group[0]]]:
            whole, unit = whole_kwh(whole * unit), 1
        total[start : start + block.shape[1]] += whole.sum(axis=0, dtype=np.int64) * unit
    return np.flatnonzero(lacking)
