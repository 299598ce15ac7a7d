from collections.abc import Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from datetime import date

import numpy as np

from contracts.core import database
from contracts.imports.models import LoadedFile
from contracts.terms.calendar import month_of
from settlement.metering.models import Readings
from settlement.metering.packing import Integers, Packed, pack

Batch = tuple[Integers, Integers, Integers]
"""Point IDs, day ordinals and values: rows of one point-day each, in any order."""


def store_readings(loaded_file: LoadedFile, *, point_ids: Integers, ordinals: Integers, values: Integers) -> None:
    store_batches(loaded_file, [(point_ids, ordinals, values)])


def store_batches(loaded_file: LoadedFile, batches: Iterable[Batch]) -> None:
    """Store a file in which no day comes twice. A thread packs each batch while the one before is written.

    The caller holds the transaction, and calls `changes.record` once it has stored the whole file.
    """
    months: set[date] = set()

    def write(packing: Future[list[Packed]]) -> None:
        rows = packing.result()
        for month in {month_of(day) for day in {row.first_date for row in rows}} - months:
            database.ensure_partition(Readings, month)
            months.add(month)
        database.insert_rows(Readings, [*Packed._fields, "loaded_file"], ((*row, loaded_file.pk) for row in rows))

    with ThreadPoolExecutor(1) as thread:
        waiting = []
        for batch in batches:
            waiting.append(thread.submit(_sort_and_pack, *batch))
            if len(waiting) > 1:
                write(waiting.pop(0))
        for packing in waiting:
            write(packing)


def _sort_and_pack(point_ids: Integers, ordinals: Integers, values: Integers) -> list[Packed]:
    order = np.lexsort((ordinals, point_ids))
    if (np.diff(order) != 1).any():
        point_ids, ordinals, values = point_ids[order], ordinals[order], values[order]
    return list(pack(point_ids, ordinals, values))
