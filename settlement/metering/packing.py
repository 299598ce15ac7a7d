"""The stored form of half-hours.

In memory a value is an int64 of millionths of a kWh, and `MISSING` where there is none. A stored row holds
little-endian integers of 10 ** -decimals kWh, as narrow as its values allow. Beside them it holds each day's
largest value, or `MISSING` for a day with a gap, so that a year's peak is found without reading a year.
"""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

import numpy as np

from contracts.files.blocks import MISSING, Integers, month_numbers
from contracts.terms.calendar import SLOTS

DECIMALS = 6
DAYS_IN_A_SLICE = 1000
"""Few enough for the arithmetic to stay in the processor's cache."""


class Packed(NamedTuple):
    point_id: int
    first_date: date
    days: int
    decimals: int
    day_peaks: bytes
    half_hours: bytes


def pack(point_ids: Integers, ordinals: Integers, values: Integers) -> Iterator[Packed]:
    """Pack rows of one point-day each, sorted by point and then by day, with no day twice."""
    if not len(values):
        return
    breaks = (np.diff(point_ids) != 0) | (np.diff(ordinals) != 1) | (np.diff(month_numbers(ordinals)) != 0)
    starts = np.concatenate([[0], np.flatnonzero(breaks) + 1])
    for run_starts in np.split(starts, np.flatnonzero(np.diff(starts // DAYS_IN_A_SLICE)) + 1):
        following = np.searchsorted(starts, run_starts[-1]) + 1
        rows = slice(run_starts[0], starts[following] if following < len(starts) else None)
        yield from _pack_runs(point_ids[rows], ordinals[rows], values[rows], run_starts - run_starts[0])


def _pack_runs(point_ids: Integers, ordinals: Integers, values: Integers, starts: Integers) -> Iterator[Packed]:
    lengths = np.diff(starts, append=len(values))

    # Values stay under 2 ** 53, so dividing as floats is exact wherever the quotient is whole, and far quicker.
    missing = values < 0
    has_gap = missing.any(axis=1)
    amounts = values.astype(np.float64)
    amounts[missing] = 0
    decimals = np.full(len(starts), DECIMALS)
    for fewer in (3, 2, 1, 0):
        scaled = amounts / 10 ** (DECIMALS - fewer)
        fits = np.logical_and.reduceat((scaled == np.rint(scaled)).reshape(-1), starts * SLOTS)
        decimals[fits] = fewer
        if not fits.any():
            break
    amounts /= np.repeat(10 ** (DECIMALS - decimals), lengths)[:, None]
    amounts[missing] = MISSING
    largest = amounts.max(axis=1)
    peaks = np.where(has_gap, MISSING, largest)
    highest = np.maximum.reduceat(largest, starts)
    widths = np.select([highest < 2**15, highest < 2**31], [2, 4], 8)
    # A value that overflows one width belongs to a run that takes its bytes from a wider one.
    peaks, whole = peaks.astype(np.int64), amounts.astype(np.int64)
    packed = {w: (peaks.astype(f"<i{w}").tobytes(), whole.astype(f"<i{w}").tobytes()) for w in set(widths.tolist())}
    runs = (point_ids[starts], ordinals[starts], starts, lengths, decimals, widths)
    for point_id, ordinal, start, days, places, width in zip(*(column.tolist() for column in runs), strict=True):
        first, end = start * width, (start + days) * width
        day_peaks, half_hours = packed[width][0][first:end], packed[width][1][first * SLOTS : end * SLOTS]
        yield Packed(point_id, date.fromordinal(ordinal), days, places, day_peaks, half_hours)
