"""Half-hours in memory, and on disk while a large file is put in order."""

import tempfile
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from datetime import date
from itertools import pairwise
from typing import IO, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from contracts.files.errors import BadFile
from contracts.files.slots import START_LABELS
from contracts.files.tables import conflict_with
from contracts.terms.calendar import SLOTS
from contracts.terms.rounding import MICRO

T = TypeVar("T")
R = TypeVar("R")
Integers = NDArray[np.int64]

MOST_KWH = 10**9
MISSING = -1
"""The file has the half-hour, and it is blank."""
ABSENT = -2
"""The file does not mention the half-hour, which can happen when it has a row for each."""

IDS_IN_A_BUCKET = 256
ROWS_IN_A_BATCH = 6000
ROWS_IN_A_SLICE = 1000
"""Few enough for the arithmetic to stay in the processor's cache."""
_EPOCH = date(1970, 1, 1).toordinal()


class Block(NamedTuple):
    """One entry in each array for a key's day."""

    ids: Integers
    ordinals: Integers
    values: Integers
    """48 columns, in millionths of a kWh. They may be 32-bit until `joined`."""
    row_numbers: Integers

    def take(self, chosen: NDArray[np.integer] | slice) -> "Block":
        return Block(*(array[chosen] for array in self))


def joined(blocks: list[Block]) -> Block:
    if not blocks:
        none = np.empty(0, np.int64)
        return Block(none, none, none.reshape(0, SLOTS), none)
    return Block(*(np.concatenate(arrays, dtype=np.int64) for arrays in zip(*blocks, strict=True)))


def merged(block: Block, file: str, labels: list[str]) -> Block:
    """Sorted by key and day, with each day once. Two different values for a half-hour refuse the file."""
    keys = block.ids * date.max.toordinal() + block.ordinals
    if (np.diff(keys) > 0).all():
        return block
    order = np.lexsort((block.row_numbers, keys))
    block, is_first = block.take(order), np.diff(keys[order], prepend=-1) != 0
    if is_first.all():
        return block
    starts, days = np.flatnonzero(is_first), np.cumsum(is_first) - 1
    values = np.maximum.reduceat(block.values, starts)
    for index, slot in np.argwhere((block.values >= 0) & (block.values != values[days]))[:1]:
        amounts = block.values[:, slot]
        same = np.flatnonzero((days == days[index]) & (amounts >= 0))
        other = same[amounts[same] != amounts[same[0]]][0]
        raise BadFile(
            file,
            conflict_with(int(block.row_numbers[same[0]])),
            row=int(block.row_numbers[other]),
            column=(labels or START_LABELS)[slot],
            value="{}.{:06}".format(*divmod(int(amounts[other]), MICRO)).rstrip("0").rstrip("."),
        )
    return block.take(starts)._replace(values=values)


class Scattered(Exception):
    """A key's rows are not all together, so the file needs `in_order`."""


def as_they_come(blocks: Iterable[Block], file: str, labels: list[str]) -> Iterator[Block]:
    """Merged blocks in which each key is whole, with no wait for the file's end. May raise `Scattered` at any time."""
    finished: set[int] = set()
    last = joined([])
    for arrived in blocks:
        if not len(arrived.ids):
            continue
        block = joined([last, arrived])
        starts = np.flatnonzero(np.diff(block.ids, prepend=-1))
        keys = block.ids[starts].tolist()
        if len(set(keys)) < len(keys) or not finished.isdisjoint(keys) or len(last.ids) > ROWS_IN_A_BATCH:
            raise Scattered
        finished.update(keys[:-1])
        last = block.take(slice(starts[-1], None))
        if starts[-1]:
            yield merged(block.take(slice(starts[-1])), file, labels)
    if len(last.ids):
        yield merged(last, file, labels)


def in_order(blocks: Iterable[Block], file: str, labels: list[str]) -> Iterator[Block]:
    """Regroup a file of any size and order, so that each key's month is whole in one merged block.

    Rows wait in a temporary file, in buckets by month and range of keys, so memory does not grow with the file.
    """
    pieces: dict[int, list[tuple[int, int, type]]] = {}
    with tempfile.SpooledTemporaryFile(max_size=2**24) as spill:
        for block in blocks:
            for bucket, piece in _buckets(block):
                width = np.int32 if max(piece.values.max(), piece.ids.max()) < 2**31 else np.int64
                pieces.setdefault(bucket, []).append((spill.tell(), len(piece.ids), width))
                for array in piece:
                    spill.write(np.ascontiguousarray(array, width).data)
        yield from ahead(lambda batch: merged(joined(batch), file, labels), _batches(spill, pieces))


def ahead(work: Callable[[T], R], items: Iterable[T], *, threads: int = 1) -> Iterator[R]:
    """`map`, with the next results worked out in threads while this one is used. NumPy and Polars release the GIL."""
    coming: deque[Future[R]] = deque()
    with ThreadPoolExecutor(threads) as pool:
        for item in items:
            coming.append(pool.submit(work, item))
            if len(coming) > threads:
                yield coming.popleft().result()
        while coming:
            yield coming.popleft().result()


def _batches(spill: IO[bytes], pieces: dict[int, list[tuple[int, int, type]]]) -> Iterator[list[Block]]:
    batch: list[Block] = []
    for bucket in sorted(pieces):
        for offset, rows, width in pieces[bucket]:
            spill.seek(offset)
            flat: Integers = np.frombuffer(spill.read(rows * (SLOTS + 3) * np.dtype(width).itemsize), width)
            batch.append(
                Block(flat[:rows], flat[rows : 2 * rows], flat[2 * rows : -rows].reshape(-1, SLOTS), flat[-rows:])
            )
        if sum(len(piece.ids) for piece in batch) >= ROWS_IN_A_BATCH:
            yield batch
            batch = []
    if batch:
        yield batch


def month_numbers(ordinals: Integers) -> Integers:
    return (ordinals - _EPOCH).astype("datetime64[D]").astype("datetime64[M]").astype(np.int64)


def _buckets(block: Block) -> Iterator[tuple[int, Block]]:
    if not len(block.ids):
        return
    buckets = (month_numbers(block.ordinals) << 40) + block.ids // IDS_IN_A_BUCKET
    if (np.diff(buckets) < 0).any():
        order = np.argsort(buckets, kind="stable")
        block, buckets = block.take(order), buckets[order]
    edges = [0, *(np.flatnonzero(np.diff(buckets)) + 1).tolist(), len(buckets)]
    for start, end in pairwise(edges):
        yield int(buckets[start]), block.take(slice(start, end))
