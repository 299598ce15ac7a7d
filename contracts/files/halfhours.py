"""Tables of half-hours, such as readings and plans, as NumPy arrays of one row for each key and day."""

from collections.abc import Callable, Hashable, Iterator
from datetime import date
from functools import lru_cache
from itertools import filterfalse, islice
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from contracts.files import cells
from contracts.files.blocks import ABSENT, MICRO, MISSING, MOST_KWH, Block, Integers, ahead, joined, merged
from contracts.files.delimited import Delimited
from contracts.files.errors import BadFile, BadValue
from contracts.files.layouts import DATE, ENERGY
from contracts.files.moments import moment_reader
from contracts.files.tables import Row, Table, conflict_with
from contracts.terms.calendar import SLOTS
from contracts.terms.messages import say

K = TypeVar("K", bound=Hashable)
Identify = Callable[[list[Row]], list[int]]
"""Gives a whole number for each row's key, or refuses the row. Only its key columns may be read."""

BLOCK_ROWS = 5000
FAST_FROM_BYTES = 2**20
"""Below this, importing Polars takes longer than reading the file without it."""


class Day(NamedTuple, Generic[K]):
    key: K
    date: date
    values: Integers
    """48 millionths of a kWh, with `MISSING` for a blank."""
    row_number: int


def read_days(table: Table, key: Callable[[Row], K]) -> Iterator[Day[K]]:
    """A table that fits in memory, by key and then by date. `key` reads a row's key columns, and may refuse."""
    ids: dict[K, int] = {}
    block = joined(list(read_blocks(table, lambda rows: [ids.setdefault(key(row), len(ids)) for row in rows])))
    keys, block = list(ids), merged(block, table.file.name, table.slot_headers)
    values = np.maximum(block.values, MISSING)
    for index, (key_id, ordinal, number) in enumerate(zip(block.ids, block.ordinals, block.row_numbers, strict=True)):
        yield Day(keys[key_id], date.fromordinal(ordinal), values[index], int(number))


def read_blocks(table: Table, identify: Identify) -> Iterator[Block]:
    """A table of any size, in the file's order. A key's day may recur: `blocks.merged` or `in_order` settles that."""
    keys = _Keys(table, identify)
    grid = table.file.grid
    if not table.slots:
        yield from _by_half_hour(table, keys)
    elif isinstance(grid, Delimited) and table.file.size >= FAST_FROM_BYTES:
        from contracts.files.clean import read_clean

        chunks, separator = grid.chunks(from_line=table.first_line), grid.separator
        for chunk, clean in ahead(lambda c: (c, read_clean(table, c, separator, keys.positions)), chunks, threads=2):
            if clean:
                texts, lengths, ordinals, values = clean
                numbers = np.arange(len(values)) + chunk.first_line
                ids = keys.ids(texts, numbers[np.cumsum(lengths) - lengths])
                yield Block(np.repeat(ids, lengths), ordinals, values, numbers)
            else:
                yield from _by_day(table, table.data_rows(grid.rows_of(chunk)), keys)
    else:
        yield from _by_day(table, iter(table), keys)


class _Keys:
    """Asks once for each distinct key, and for all of a block's new keys together."""

    JOINT = "\x1f"

    def __init__(self, table: Table, identify: Identify) -> None:
        self.table, self.identify = table, identify
        self.positions = [table.positions[c.name] for c in table.layout.columns if c.name in table.positions]
        self.known: dict[str, int] = {}
        self._blanks = [""] * (max(self.positions, default=0) + 1)

    def of_rows(self, rows: list[Row]) -> tuple[Integers, Integers]:
        numbers = np.array([row.number for row in rows])
        return self.ids([self.JOINT.join([row.cells[p] for p in self.positions]) for row in rows], numbers), numbers

    def ids(self, texts: list[str], numbers: Integers) -> Integers:
        if new := list(filterfalse(self.known.__contains__, dict.fromkeys(texts))):
            first_rows = dict(zip(reversed(texts), numbers[::-1].tolist(), strict=True))
            rows = [self._row(text, first_rows[text]) for text in new]
            self.known.update(zip(new, self.identify(rows), strict=True))
        return np.fromiter(map(self.known.__getitem__, texts), np.int64, len(texts))

    def _row(self, text: str, number: int) -> Row:
        values = self._blanks.copy()
        for position, part in zip(self.positions, text.split(self.JOINT), strict=False):
            values[position] = part
        return Row(self.table, number, values)


@lru_cache(maxsize=2**16)
def micro_kwh(text: str) -> int:
    if not cells.plain(text):
        return MISSING
    value = cells.decimal(text)
    if value >= MOST_KWH:
        raise BadValue(say("This number is too large."))
    return int(value * MICRO)


def _by_day(table: Table, rows: Iterator[Row], keys: _Keys) -> Iterator[Block]:
    slots = table.slots or []
    while batch := list(islice(rows, BLOCK_ROWS)):
        ids, numbers = keys.of_rows(batch)
        values = np.empty((len(batch), SLOTS), np.int64)
        ordinals = np.array([row.date(DATE.name).toordinal() for row in batch])
        for index, row in enumerate(batch):
            try:
                values[index] = [micro_kwh(row.cells[position]) for position in slots]
            except BadValue:
                raise next(_faults(row, slots)) from None
        yield Block(ids, ordinals, values, numbers)


def _faults(row: Row, positions: list[int]) -> Iterator[BadFile]:
    for position in positions:
        try:
            micro_kwh(row.cells[position])
        except BadValue as fault:
            column, value = row.table.header[position], row.cells[position]
            yield BadFile(row.table.file.name, fault.cause, row=row.number, column=column, value=value)


def _by_half_hour(table: Table, keys: _Keys) -> Iterator[Block]:
    moment_of, rows = moment_reader(table), iter(table)
    while batch := list(islice(rows, BLOCK_ROWS * 10)):
        ids, numbers = keys.of_rows(batch)
        ordinals, slots = np.divmod(np.array([moment_of(row) for row in batch]), SLOTS)
        amounts = np.array([row.read(ENERGY.name, micro_kwh) if row.has(ENERGY.name) else MISSING for row in batch])
        _, firsts, days = np.unique(ids * date.max.toordinal() + ordinals, return_index=True, return_inverse=True)
        values = np.full((len(firsts), SLOTS), ABSENT, np.int64)
        np.maximum.at(values, (days, slots), amounts)
        for index in np.flatnonzero((amounts >= 0) & (amounts != values[days, slots]))[:1]:
            same = np.flatnonzero((days == days[index]) & (slots == slots[index]) & (amounts >= 0))
            other = same[amounts[same] != amounts[same[0]]][0]
            raise batch[other].refuse(ENERGY.name, conflict_with(batch[same[0]].number))
        yield Block(ids[firsts], ordinals[firsts], values, numbers[firsts])
