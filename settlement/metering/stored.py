"""Reads packed rows for a set of points, and settles which file wins each day."""

from collections.abc import Iterator, Sequence
from datetime import date
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from contracts.core.database import fetch_rows
from contracts.terms.calendar import SLOTS, month_of
from settlement.metering.models import Readings
from settlement.metering.packing import DECIMALS, MISSING, Integers


class StoredDays:
    """Every stored day is numbered, and `index[point, day]` is the number that counts, or -1.

    Arrays with a value for each number carry one spare at the end, which is what -1 picks.
    """

    def __init__(self, point_ids: Sequence[int], first: date, end: date, *, peaks_only: bool = False) -> None:
        columns = ["loaded_file_id", "point_id", "first_date", "days", "decimals", "day_peaks"]
        columns += [] if peaks_only else ["half_hours"]
        self.point_ids = np.unique(np.array(point_ids, dtype=np.int64))
        found = Readings.objects.filter(first_date__gte=month_of(first), first_date__lt=end)
        self._rows = fetch_rows(found.filter(point__among=self.point_ids.tolist()).values_list(*columns))
        self._rows.sort(key=itemgetter(0))

        def column(values: Any) -> Integers:
            return np.fromiter(values, dtype=np.int64, count=len(self._rows))

        days = column(row[3] for row in self._rows)
        self._widths = column(len(row[5]) for row in self._rows) // days
        self._row_points = self.position(column(row[1] for row in self._rows))
        self._row_of = np.repeat(np.arange(len(days)), days)
        self.count = len(self._row_of)
        self.units = np.repeat(10 ** (DECIMALS - column(row[4] for row in self._rows)), days)
        """Millionths of a kWh in each stored unit."""

        numbers = np.arange(self.count)
        row_starts = column(row[2].toordinal() for row in self._rows) - first.toordinal() - (np.cumsum(days) - days)
        offsets = numbers + row_starts[self._row_of]
        inside = (offsets >= 0) & (offsets < (end - first).days)
        self.index = np.full((len(self.point_ids), (end - first).days), -1)
        # Where a day is assigned twice NumPy keeps the last value, and the rows are sorted oldest first.
        self.index[self._row_points[self._row_of[inside]], offsets[inside]] = numbers[inside]

    def position(self, point_ids: Any) -> Integers:
        return np.asarray(np.searchsorted(self.point_ids, point_ids))

    def peaks(self) -> Integers:
        """Each point's largest half-hour on each day, or `MISSING` if the day is not whole."""
        peaks = np.full(self.count + 1, MISSING)
        for numbers, values in self._unpack(5, None):
            peaks[numbers] = np.where(values < 0, MISSING, values * self.units[numbers])
        return peaks[self.index]

    def half_hours(self, only: NDArray[np.bool_] | None = None) -> Iterator[tuple[Integers, Any]]:
        """Day numbers and their half-hours in stored units, one integer width at a time. `only` picks points."""
        for numbers, values in self._unpack(6, only):
            yield numbers, values.reshape(-1, SLOTS)

    def _unpack(self, column: int, only: NDArray[np.bool_] | None) -> Iterator[tuple[Integers, Any]]:
        for width in (2, 4, 8):
            chosen = self._widths == width
            if only is not None:
                chosen &= only[self._row_points]
            if packed := [self._rows[row][column] for row in np.flatnonzero(chosen).tolist()]:
                yield np.flatnonzero(chosen[self._row_of]), np.frombuffer(b"".join(packed), dtype=f"<i{width}")
