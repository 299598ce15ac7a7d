from collections import Counter
from collections.abc import Iterable
from datetime import date

import numpy as np

from contracts.core import database
from contracts.files.blocks import ahead
from contracts.imports.models import LoadedFile
from contracts.terms.calendar import month_of
from settlement.metering.models import Readings
from settlement.metering.packing import Integers, Packed, pack

MANY_ROWS = 5000

Batch = tuple[Integers, Integers, Integers]
"""Point IDs, day ordinals and values: rows of one point-day each, sorted by point and then by day."""


def store_readings(loaded_file: LoadedFile, *, point_ids: Integers, ordinals: Integers, values: Integers) -> None:
    """Rows of one point-day each, in any order."""
    order = np.lexsort((ordinals, point_ids))
    store_batches(loaded_file, [(point_ids[order], ordinals[order], values[order])])


def store_batches(loaded_file: LoadedFile, batches: Iterable[Batch]) -> None:
    """Store a file in which no day comes twice. A thread packs each batch while the one before is written.

    The caller holds the transaction, and calls `changes.record` once it has stored the whole file.
    """
    written: Counter[date] = Counter()
    for rows in ahead(lambda batch: list(pack(*batch)), batches):
        for day, count in Counter(row.first_date for row in rows).items():
            if month_of(day) not in written:
                database.ensure_partition(Readings, day)
            written[month_of(day)] += count
        database.insert_rows(Readings, [*Packed._fields, "loaded_file"], ((*row, loaded_file.pk) for row in rows))
    for month, count in written.items():
        if count > MANY_ROWS:
            database.refresh_partition_statistics(Readings, month)
