"""Files of half-hour readings."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from datetime import date
from decimal import Decimal

import numpy as np
from django.db import transaction

from contracts.core import clock, database
from contracts.files.blocks import ABSENT, Block, Scattered, as_they_come, in_order
from contracts.files.errors import BadFile
from contracts.files.halfhours import read_blocks
from contracts.files.layouts import HalfHourLayout
from contracts.imports.loaders import Loader, Loading, Order
from contracts.register.loaders.lookups import POINT, point_ids
from contracts.register.loaders.reach import ChangedPoints
from contracts.terms.calendar import DAY, SLOTS, days_between, slot_label
from contracts.terms.messages import phrase, say
from settlement.metering.queries import half_hours
from settlement.metering.services import Batch, store_batches

Arrange = Callable[[Iterable[Block], str, list[str]], Iterator[Block]]


def store_table(loading: Loading) -> int:
    """Most files keep each point's rows together, and are stored as they are read. Any other is read again."""
    table = loading.table
    if table.slots:
        with suppress(Scattered), transaction.atomic():
            return store_blocks(loading, read_blocks(table, point_ids), table.slot_headers, as_they_come)
    return store_blocks(loading, read_blocks(table, point_ids), table.slot_headers)


def store_blocks(loading: Loading, blocks: Iterable[Block], labels: list[str], arrange: Arrange = in_order) -> int:
    """`labels` head the 48 columns, if the file has a row for each day. Returns how many rows it has."""
    reach, rows, name = ChangedPoints(), 0, loading.file.name

    def batches() -> Iterator[Batch]:
        nonlocal rows
        for block in arrange((_without_future(block, name, labels) for block in blocks), name, labels):
            rows += len(block.ids) if labels else int(np.count_nonzero(block.values != ABSENT))
            _keep_unmentioned(block)
            reach.add(np.unique(block.ids).tolist(), date.fromordinal(block.ordinals.min()))
            yield block.ids, block.ordinals, block.values

    database.prefer_indexes()
    store_batches(loading.record, batches())
    reach.record()
    return rows


def _without_future(block: Block, name: str, labels: list[str]) -> Block:
    """A live feed fills the hours still to come with zeros, which would be billed as no use."""
    now = clock.now()
    elapsed = now.toordinal() * SLOTS + now.hour * 2 + now.minute // 30
    recent = np.flatnonzero(block.ordinals >= now.toordinal())
    if not len(recent):
        return block
    is_to_come = block.ordinals[recent, None] * SLOTS + np.arange(SLOTS) >= elapsed
    for index, slot in np.argwhere(is_to_come & (block.values[recent] >= 0))[:1]:
        raise BadFile(
            name,
            say("This half-hour has not ended yet, so it cannot have a reading. Leave it blank."),
            row=int(block.row_numbers[recent[index]]),
            column=labels[slot] if labels else slot_label(slot),
            value=f"{date.fromordinal(block.ordinals[recent[index]]):%Y/%m/%d} {slot_label(slot)}",
        )
    return block.take(np.flatnonzero(block.ordinals <= now.toordinal()))


def _keep_unmentioned(block: Block) -> None:
    """The newest file wins a whole day, so a file of single half-hours carries the rest of each day along."""
    if block.values.min() != ABSENT:
        return
    partial = (block.values == ABSENT).any(axis=1)
    for ordinal in np.unique(block.ordinals[partial]).tolist():
        rows, day = np.flatnonzero(partial & (block.ordinals == ordinal)), date.fromordinal(ordinal)
        stored = half_hours(block.ids[rows].tolist(), day, day + DAY)[:, 0]
        block.values[rows] = np.where(block.values[rows] == ABSENT, stored, block.values[rows])


READINGS = Loader(
    kind="readings",
    label=phrase("file.readings", "Half-hour readings"),
    order=Order.MEASUREMENTS,
    store=store_table,
    layout=HalfHourLayout(POINT),
    example=[
        [number, day, *(busy if 16 <= slot < 44 else quiet for slot in range(SLOTS))]
        for number, quiet, busy in (
            ("0399990000000000000001", Decimal("0.1"), Decimal("0.3")),
            ("0399990000000000000002", Decimal(20), Decimal(60)),
        )
        for day in days_between(date(2025, 4, 1), date(2025, 5, 1))
    ],
)
