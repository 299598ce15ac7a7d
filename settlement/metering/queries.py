"""Reads readings. Each function costs a few queries, so ask for a chunk of points at a time."""

from collections.abc import Collection, Iterator, Sequence
from datetime import date

import numpy as np

from contracts.core.database import fetch_rows
from contracts.terms.calendar import DAYTIME_SLOTS, SLOTS
from settlement.metering.models import MonthlyValue
from settlement.metering.packing import BAND_SLOTS, MISSING, Integers
from settlement.metering.stored import Pieces, Request, Requests
from settlement.metering.sums import Sums, add_by_slot
from settlement.rules.usage import Gap, Usage

__all__ = ["Recorded", "Request", "half_hours", "peaks", "recorded", "summed", "totals", "usage"]

Recorded = tuple[str | None, str | None, str | None]
"""Maximum demand, active energy and reactive energy, as stored text."""

SUMMARIES_AT_ONCE, HALF_HOURS_AT_ONCE, SUMMED_AT_ONCE = 10_000, 1000, 2500
"""Requests, each of about a month. They bound memory when a whole chunk is high voltage, or has a year of peaks."""


def half_hours(point_ids: Sequence[int], first: date, end: date) -> Integers:
    """Millionths of a kWh by point (in the order given), day and slot, and `MISSING` where there is no reading."""
    values = np.full((len(point_ids), (end - first).days, SLOTS), MISSING)
    if values.size:
        pieces = Pieces(Requests.of_groups([(point_ids, first, end)]), "half_hours")
        for group in pieces.alike():
            block, start = pieces.millionths(group), pieces.first[group[0]] - first.toordinal()
            values[pieces.request[group], start : start + block.shape[1]] = block
    return values


def usage(requests: Sequence[Request]) -> list[Usage | Gap]:
    """From the days' summaries, or from the half-hours where each is rounded."""
    if not requests:
        return []
    asked, found = Requests.of(requests), dict[int, Usage | Gap]()
    needs_slots = asked.rounded | (DAYTIME_SLOTS != BAND_SLOTS)
    for by_slot in np.unique(needs_slots).tolist():
        for positions in _batches(
            np.flatnonzero(needs_slots == by_slot), HALF_HOURS_AT_ONCE if by_slot else SUMMARIES_AT_ONCE
        ):
            sums = Sums(asked.take(positions), daytime_slots=DAYTIME_SLOTS if by_slot else None)
            columns = (sums.total, sums.daytime, sums.largest(), sums.peak > 0)
            found.update(zip(positions.tolist(), map(Usage, *(column.tolist() for column in columns)), strict=True))
            found.update((int(positions[index]), gap) for index, gap in sums.gaps().items())
    return [found[position] for position in range(len(requests))]


def totals(groups: Sequence[tuple[Collection[int], date, date]]) -> list[int]:
    """The unrounded energy of each group's points in turn, over that group's days. `MISSING` if there is a gap."""
    if not groups:
        return []
    sums = Sums(Requests.of_groups(groups))
    return list(np.where(sums.missing_days, MISSING, sums.total).tolist())


def peaks(requests: Sequence[Request]) -> list[int | Gap]:
    """The largest half-hour of each request, from the days' summaries alone."""
    if not requests:
        return []
    asked, found = Requests.of(requests), list[int | Gap]()
    for positions in _batches(np.arange(len(requests)), SUMMARIES_AT_ONCE):
        sums = Sums(asked.take(positions))
        gaps = sums.gaps()
        found += [gaps.get(index, peak) for index, peak in enumerate(sums.largest().tolist())]
    return found


def summed(requests: Sequence[Request], first: date, end: date) -> tuple[Integers, set[int]]:
    """Half-hours added up by day and slot, and the positions of the requests that a gap left out of the sum.

    Every request must lie within `first` and `end`.
    """
    total, gaps = np.zeros(((end - first).days, SLOTS), dtype=np.int64), set[int]()
    for positions in _batches(np.arange(len(requests)), SUMMED_AT_ONCE):
        asked = Requests.of([requests[position] for position in positions.tolist()])
        gaps.update(positions[add_by_slot(total, first, asked)].tolist())
    return total, gaps


def recorded(point_ids: Collection[int], first: date, end: date) -> dict[tuple[int, date], Recorded]:
    """Monthly values by point and by the metering date that opens their period."""
    if not point_ids:
        return {}
    found = MonthlyValue.objects.filter(point__among=point_ids, metering_date__gte=first, metering_date__lt=end)
    rows = fetch_rows(found.values_list("point_id", "metering_date", "maximum_kw", "active_kwh", "reactive_kvarh"))
    return {row[:2]: row[2:] for row in rows}


def _batches(positions: Integers, size: int) -> Iterator[Integers]:
    return (positions[start : start + size] for start in range(0, len(positions), size))
