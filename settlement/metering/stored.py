"""Reads the packed rows behind some requests, and settles which file wins each day."""

from collections.abc import Collection, Iterator, Sequence
from datetime import date
from itertools import chain
from operator import itemgetter
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from contracts.core.database import fetch_rows
from contracts.terms.calendar import SLOTS, month_of
from settlement.metering.models import Readings
from settlement.metering.packing import DECIMALS, MISSING, Integers

Request = tuple[int, date, date, bool]
"""A point's ID, a half-open range of days, and whether each half-hour is rounded to 1 kWh."""

_DAYS = 2**22
"""More than any date's ordinal, so that a point and a day make one sortable number."""


class Requests(NamedTuple):
    """As arrays, with ordinals for days."""

    point_ids: Integers
    firsts: Integers
    ends: Integers
    rounded: NDArray[np.bool_]

    @classmethod
    def of(cls, requests: Sequence[Request]) -> "Requests":
        point_ids, firsts, ends, rounded = zip(*requests, strict=True)
        return cls(_integers(point_ids), _ordinals(firsts), _ordinals(ends), np.array(rounded, bool))

    @classmethod
    def of_groups(cls, groups: Sequence[tuple[Collection[int], date, date]]) -> "Requests":
        """Points that each ask for the same days, unrounded."""
        members, firsts, ends = zip(*groups, strict=True)
        sizes, point_ids = list(map(len, members)), np.fromiter(chain(*members), np.int64)
        days = np.repeat(_ordinals(firsts), sizes), np.repeat(_ordinals(ends), sizes)
        return cls(point_ids, *days, np.zeros(len(point_ids), bool))

    def take(self, positions: Integers) -> "Requests":
        return Requests._make(array[positions] for array in self)


class Pieces:
    """Each request cut into runs of days that come from one stored row, in order. `row` is -1 where none has them.

    `request`, `first` (an ordinal), `days`, `row` and `skipped` (the row's days before it) have an entry a piece.
    """

    def __init__(self, requests: Requests, column: str) -> None:
        found = Readings.objects.filter(
            point__among=set(requests.point_ids.tolist()),
            first_date__gte=month_of(date.fromordinal(requests.firsts.min())),
            first_date__lt=date.fromordinal(requests.ends.max()),
        )
        rows = fetch_rows(found.values_list("loaded_file_id", "point_id", "first_date", "days", "decimals", column))
        files, row_points, row_dates, days, decimals, packed = (list(map(itemgetter(n), rows)) for n in range(6))
        self.row_firsts, self.row_days = _ordinals(row_dates), _integers(days)
        self.units = 10 ** (DECIMALS - _integers(decimals))
        """Millionths of a kWh in each row's stored unit."""
        sizes = np.fromiter(map(len, packed), np.int64, len(packed))
        self.day_bytes, self._offsets = sizes // self.row_days, np.cumsum(sizes) - sizes
        self._bytes = np.frombuffer(b"".join(packed), np.uint8)

        row_starts, points = _integers(row_points) * _DAYS + self.row_firsts, requests.point_ids * _DAYS
        row_stops, starts, stops = row_starts + self.row_days, points + requests.firsts, points + requests.ends
        edges = np.sort(np.concatenate([row_starts, row_stops, starts, stops]))
        edges = edges[np.diff(edges, prepend=-1) != 0]
        by_age = np.argsort(_integers(files), kind="stable")
        ages, covered = _between(edges, row_starts[by_age], row_stops[by_age])
        newest = np.full(len(edges), -1)
        np.maximum.at(newest, covered, ages)

        self._rounded = requests.rounded
        self.request, edge = _between(edges, starts, stops)
        self.first, self.days = edges[edge] % _DAYS, edges[edge + 1] - edges[edge]
        self.row = np.append(by_age, -1)[newest[edge]]
        self.skipped = self.first - np.append(self.row_firsts, 0)[self.row]

    def values(self, pieces: Integers, columns: int) -> Integers:
        """By piece, day and column, in stored units. The pieces are of one length and one integer width."""
        size = self.day_bytes[self.row[pieces[0]]]
        starts = self._offsets[self.row[pieces]] + self.skipped[pieces] * size
        picked = sliding_window_view(self._bytes, size * self.days[pieces[0]])[starts]
        return np.asarray(picked.view(f"<i{size // columns}")).reshape(len(pieces), -1, columns)

    def millionths(self, pieces: Integers) -> Integers:
        """The half-hours of pieces that are alike, with `MISSING` where there is none."""
        block = self.values(pieces, SLOTS)
        return np.where(block < 0, MISSING, block * self.units[self.row[pieces[0]]])

    def alike(self) -> Iterator[Integers]:
        """The stored pieces, grouped by their days, their unit, their integer width and whether they are rounded."""
        pieces = np.flatnonzero(self.row >= 0)
        rows = self.row[pieces]
        keys = [self.first[pieces], self.days[pieces], self.units[rows], self.day_bytes[rows]]
        keys.append(self._rounded[self.request[pieces]].astype(np.int64))
        order = np.lexsort(keys)
        if len(order):
            yield from np.split(pieces[order], np.flatnonzero(np.diff(np.stack(keys)[:, order]).any(axis=0)) + 1)


def _between(edges: Integers, starts: Integers, stops: Integers) -> tuple[Integers, Integers]:
    """Every edge from each start up to its stop: the position of the range, and that of the edge."""
    low = np.searchsorted(edges, starts)
    counts = np.maximum(np.searchsorted(edges, stops) - low, 0)
    ranges = np.repeat(np.arange(len(counts)), counts)
    return ranges, np.arange(len(ranges)) + (low - np.cumsum(counts) + counts)[ranges]


def _integers(values: Sequence[int]) -> Integers:
    return np.fromiter(values, np.int64, len(values))


def _ordinals(days: Sequence[date]) -> Integers:
    return np.fromiter(map(date.toordinal, days), np.int64, len(days))
