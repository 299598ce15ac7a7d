"""The stored form of half-hours.

In memory a value is an int64 of millionths of a kWh, and `MISSING` where there is none. A stored row holds
little-endian integers of 10 ** -decimals kWh, as narrow as its values allow. Beside them it holds a summary
of three integers a day, so that most charges, and a year's peak, are found without reading the half-hours.
"""

from collections.abc import Iterator
from datetime import date
from typing import Any, NamedTuple

import numpy as np

from contracts.files.blocks import MISSING, ROWS_IN_A_SLICE, Integers, month_numbers
from contracts.terms.calendar import SLOTS

DECIMALS = 6
PEAK, TOTAL, BAND = range(3)
"""A day's summary: its largest value, or `MISSING` if it has a gap; its sum; and the sum of `BAND_SLOTS`."""
BAND_SLOTS = slice(16, 44)
"""8:00 to 22:00. It is part of the stored format, so it stays as it is if the tariff's daytime moves."""


class Packed(NamedTuple):
    point_id: int
    first_date: date
    days: int
    decimals: int
    summary: bytes
    half_hours: bytes


def pack(point_ids: Integers, ordinals: Integers, values: Integers) -> Iterator[Packed]:
    """Pack rows of one point-day each, sorted by point and then by day, with no day twice."""
    if not len(values):
        return
    breaks = (np.diff(point_ids) != 0) | (np.diff(ordinals) != 1) | (np.diff(month_numbers(ordinals)) != 0)
    starts = np.concatenate([[0], np.flatnonzero(breaks) + 1])
    for run_starts in np.split(starts, np.flatnonzero(np.diff(starts // ROWS_IN_A_SLICE)) + 1):
        following = np.searchsorted(starts, run_starts[-1]) + 1
        rows = slice(run_starts[0], starts[following] if following < len(starts) else None)
        yield from _pack_runs(point_ids[rows], ordinals[rows], values[rows], run_starts - run_starts[0])


def summarise(values: Integers, band: slice = BAND_SLOTS) -> Integers:
    """Each day's summary. The sums of a day with a gap mean nothing."""
    summary = np.empty((len(values), 3), np.int64)
    day_starts = np.arange(len(values)) * SLOTS
    # reduceat and einsum are several times quicker than max and sum along a short axis.
    summary[:, PEAK] = np.maximum.reduceat(values.reshape(-1), day_starts)
    summary[:, TOTAL], summary[:, BAND] = np.einsum("ij->i", values), np.einsum("ij->i", values[:, band])
    if values.min(initial=0) < 0:
        summary[(values < 0).any(axis=1)] = MISSING, 0, 0
    return summary


def _pack_runs(point_ids: Integers, ordinals: Integers, values: Integers, starts: Integers) -> Iterator[Packed]:
    has_gap = values.min() < 0
    decimals, amounts = _in_fewest_decimals(np.maximum(values, 0) if has_gap else values)
    if has_gap:
        amounts[values < 0] = MISSING
    yield from map(
        Packed,
        point_ids[starts].tolist(),
        map(date.fromordinal, ordinals[starts].tolist()),
        np.diff(starts, append=len(values)).tolist(),
        [decimals] * len(starts),
        _narrowed(summarise(amounts), starts),
        _narrowed(amounts, starts),
    )


def _in_fewest_decimals(values: Integers) -> tuple[int, Integers]:
    """The first day is tried first, as it nearly always settles the matter for the rest."""
    decimals = 0
    for tried in (values[:1], values):
        while not np.array_equal((amounts := tried // (unit := 10 ** (DECIMALS - decimals))) * unit, tried):
            decimals += 1
    return decimals, amounts


def _narrowed(days: Integers, starts: Integers) -> list[bytes]:
    """Each run's bytes, in the narrowest integers that hold it."""
    bounds = np.append(starts, len(days)) * days.shape[1]
    flat = days.reshape(-1)
    highest = np.maximum.reduceat(flat, bounds[:-1])
    narrowest = flat.astype("<i2")
    runs: Any = zip(bounds.tolist(), bounds[1:].tolist(), highest.tolist(), strict=False)
    return [
        (narrowest[a:b] if top < 2**15 else flat[a:b].astype("<i4" if top < 2**31 else "<i8")).tobytes()
        for a, b, top in runs
    ]
