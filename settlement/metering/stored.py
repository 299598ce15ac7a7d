"""Reads the packed rows behind some requests, and settles which file wins each day."""

from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np

from contracts.core.database import fetch_rows
from contracts.terms.calendar import month_of
from settlement.metering.models import Readings
from settlement.metering.packing import DECIMALS, Integers

Request = tuple[int, date, date, bool]
"""A point's ID, a half-open range of days, and whether each half-hour is rounded to 1 kWh."""

_DAYS = 2**22
"""More than any date's ordinal, so that a point and a day make one sortable number."""


class Pieces:
    """Each request cut into runs of days that come from one stored row, in order. `row` is -1 where none has them.

    `request`, `first` (an ordinal), `days`, `row` and `skipped` (the row's days before it) have an entry a piece.
    """

    def __init__(self, requests: Sequence[Request], column: str) -> None:
        point_ids, firsts, ends, _ = zip(*requests, strict=True)
        found = Readings.objects.filter(
            point__among=set(point_ids), first_date__gte=month_of(min(firsts)), first_date__lt=max(ends)
        )
        rows = fetch_rows(found.values_list("loaded_file_id", "point_id", "first_date", "days", "decimals", column))
        files, row_points, row_dates, days, decimals, self.packed = zip(*rows, strict=True) if rows else [()] * 6
        self.row_firsts, self.row_days = _ordinals(row_dates), _integers(days)
        self.units = 10 ** (DECIMALS - _integers(decimals))
        """Millionths of a kWh in each row's stored unit."""
        self.day_bytes = _integers(list(map(len, self.packed))) // self.row_days

        row_starts, points = _integers(row_points) * _DAYS + self.row_firsts, _integers(point_ids) * _DAYS
        row_stops, starts, stops = row_starts + self.row_days, points + _ordinals(firsts), points + _ordinals(ends)
        edges = np.sort(np.concatenate([row_starts, row_stops, starts, stops]))
        edges = edges[np.diff(edges, prepend=-1) != 0]
        by_age = np.argsort(_integers(files), kind="stable")
        ages, covered = _between(edges, row_starts[by_age], row_stops[by_age])
        newest = np.full(len(edges), -1)
        np.maximum.at(newest, covered, ages)

        self.request, edge = _between(edges, starts, stops)
        self.first, self.days = edges[edge] % _DAYS, edges[edge + 1] - edges[edge]
        self.row = np.append(by_age, -1)[newest[edge]]
        self.skipped = self.first - np.append(self.row_firsts, 0)[self.row]

    def values(self, pieces: Integers, columns: int) -> Integers:
        """By piece, day and column, in stored units. The pieces are of one length and one integer width."""
        size = int(self.day_bytes[self.row[pieces[0]]])
        length = size * int(self.days[pieces[0]])
        places = zip(self.row[pieces].tolist(), (self.skipped[pieces] * size).tolist(), strict=True)
        joined = b"".join([self.packed[row][start : start + length] for row, start in places])
        return np.frombuffer(joined, f"<i{size // columns}").reshape(len(pieces), -1, columns)

    def alike(self, flags: Integers | None = None) -> Iterator[Integers]:
        """The stored pieces, grouped by their days, their unit, their integer width and their request's flag."""
        pieces = np.flatnonzero(self.row >= 0)
        rows = self.row[pieces]
        keys = [self.first[pieces], self.days[pieces], self.units[rows], self.day_bytes[rows]]
        keys += [] if flags is None else [flags[self.request[pieces]]]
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
