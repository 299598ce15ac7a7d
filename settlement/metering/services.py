from datetime import date

import numpy as np

from contracts.core import database
from contracts.imports.models import LoadedFile
from contracts.terms.calendar import month_of
from settlement.metering.models import Readings
from settlement.metering.packing import Integers, Packed, pack


def store_readings(loaded_file: LoadedFile, *, point_ids: Integers, ordinals: Integers, values: Integers) -> None:
    """Store rows of one point-day each, in any order, with no day twice in the file.

    The caller holds the transaction, and calls `changes.record` once it has stored the whole file.
    """
    order = np.lexsort((ordinals, point_ids))
    if (np.diff(order) != 1).any():
        point_ids, ordinals, values = point_ids[order], ordinals[order], values[order]
    for month in {month_of(date.fromordinal(day)) for day in np.unique(ordinals).tolist()}:
        database.ensure_partition(Readings, month)
    rows = ((*packed, loaded_file.pk) for packed in pack(point_ids, ordinals, values))
    database.insert_rows(Readings, [*Packed._fields, "loaded_file"], rows)
