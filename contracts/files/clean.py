"""The fast path for half-hours. It takes a chunk only where the tolerant reader would give the same result."""

import numpy as np
import polars as pl

from contracts.files import cells
from contracts.files.blocks import MICRO, MISSING, MOST_KWH, ROWS_IN_A_SLICE, Integers
from contracts.files.delimited import Chunk, count_of
from contracts.files.errors import BadValue
from contracts.files.layouts import DATE
from contracts.files.tables import Table


def read_clean(
    table: Table, chunk: Chunk, separator: str, key_positions: list[int]
) -> tuple[list[str], Integers, Integers, Integers] | None:
    """Runs of one key and their lengths, then each line's day and values. None if anything in the chunk is unusual."""
    slots, width = table.slots or [], len(table.header)
    if not key_positions or not chunk.text.endswith("\n") or not table.header[-1].strip():
        return None
    content = chunk.text.encode()
    schema = {str(index): pl.Float64 if index in slots else pl.String for index in range(width)}
    quote = '"' if '"' in chunk.text else None
    try:
        frame = pl.read_csv(content, has_header=False, separator=separator, schema=schema, quote_char=quote)
        dates = frame[str(table.positions[DATE.name])].fill_null("")
        ordinals = {text: cells.day(text).toordinal() for text in dates.unique()}
    except (pl.exceptions.PolarsError, BadValue):
        return None
    if frame.height != count_of("\n", content):
        return None
    # Polars pads a short row with blanks, so blanks in the last column call for a count of the separators.
    if frame[:, -1].null_count() and count_of(separator, content) != frame.height * (width - 1):
        return None
    values = _millionths(frame.select([str(index) for index in slots]))
    if values is None:
        return None
    keys = frame.select(pl.concat_str([pl.col(str(index)).fill_null("") for index in key_positions], separator="\x1f"))
    runs = keys.to_series().rle().struct.unnest()
    days = np.array(list(ordinals.values()))[dates.cast(pl.Enum(list(ordinals))).to_physical().to_numpy()]
    return runs["value"].to_list(), runs["len"].cast(pl.Int64).to_numpy(), days, values


def _millionths(frame: pl.DataFrame) -> Integers | None:
    """Under 10**9 and to six places a value has 15 digits, so a float that scales back to itself is exact."""
    floats = frame.to_numpy(order="fortran", writable=True)
    blanks = None
    if blank_count := sum(frame.null_count().row(0)):
        blanks = np.isnan(floats)
        if np.count_nonzero(blanks) != blank_count:
            return None
        floats[blanks] = 0
    if not (floats.min() >= 0 and (largest := floats.max()) < MOST_KWH):
        return None
    values = np.empty(floats.shape, np.int32 if largest * MICRO < 2**31 - 1 else np.int64)
    for start in range(0, len(values), ROWS_IN_A_SLICE):
        rows = slice(start, start + ROWS_IN_A_SLICE)
        scaled = floats[rows] * MICRO
        values[rows] = np.rint(scaled, out=scaled)
        scaled /= MICRO
        if not np.array_equal(scaled, floats[rows]):
            return None
    if blanks is not None:
        values[blanks] = MISSING
    return values
