"""Which half-hour a row stands for, in a table with a row for each."""

import re
from collections.abc import Callable
from functools import lru_cache

from contracts.files import cells
from contracts.files.errors import BadFile, BadValue
from contracts.files.layouts import DATE, END, SLOT, START, TIME_COLUMNS
from contracts.files.slots import Label, read_label
from contracts.files.tables import Row, Table
from contracts.terms.calendar import SLOTS
from contracts.terms.messages import say

_DATE_AND_TIME = re.compile(r"(.{5,}?)(?:[ T]+|(?<=日))(\d{1,2}[:時].*)")


def moment_reader(table: Table) -> Callable[[Row], int]:
    """Gives a row's half-hour as its day's ordinal x 48 + its slot from 0."""
    column = next(column for column in TIME_COLUMNS if column.name in table.positions)

    def stated(row: Row) -> tuple[int, Label]:
        if DATE.name not in table.positions:
            return row.read(column.name, _date_and_time)
        return row.date(DATE.name).toordinal(), row.read(column.name, _label)

    shift = 0 if column is START else -1 if column is END else _shift_of_bare_times(table, column.name, stated)

    def moment(row: Row) -> int:
        ordinal, label = stated(row)
        if label.kind == "slot":
            return ordinal * SLOTS + label.position
        if label.position + shift == SLOTS:
            raise row.refuse(column.name, say("No half-hour starts at 24:00."))
        return ordinal * SLOTS + label.position + shift

    return moment


def _shift_of_bare_times(table: Table, name: str, stated: Callable[[Row], tuple[int, Label]]) -> int:
    """Starts run from 0:00 to 23:30. Ends run from 0:30 to 24:00, which may be written as the next day's 0:00."""
    first = last = None
    positions: set[int] = set()
    for row in table:
        ordinal, label = stated(row)
        if label.kind == "slot" and name == SLOT.name and not positions:
            return 0
        if label.kind == "time":
            moment = ordinal * SLOTS + label.position
            first, last = min(moment, first or moment), max(moment, last or moment)
            positions.add(label.position)
    if first is None or last is None:
        return 0
    if SLOTS in positions:
        if 0 not in positions:
            return -1
    elif (first % SLOTS, last % SLOTS) == (1, 0):
        return -1
    elif (first % SLOTS == 0 and last % SLOTS != 0) or (last % SLOTS == SLOTS - 1 and first % SLOTS != 1):
        return 0
    cause = say("It is unclear whether these times are starts or ends. Head the column 開始時刻 or 終了時刻.")
    raise BadFile(table.file.name, cause, row=table.first_line - 1, column=table.header_of(name))


def _label(text: str) -> Label:
    if label := read_label(text):
        return label
    raise BadValue(say("This is not a half-hour. Write it as 0:30, 0:30-1:00, or a number from 1 to 48."))


@lru_cache(maxsize=2**15)
def _date_and_time(text: str) -> tuple[int, Label]:
    if match := _DATE_AND_TIME.fullmatch(cells.plain(text)[:80]):
        return cells.day(match[1]).toordinal(), _label(match[2])
    if read_label(text):
        raise BadValue(say("These columns are missing: %(names)s.", names=DATE.header))
    # A spreadsheet drops the time from midnight.
    return cells.day(text).toordinal(), Label("time", 0)
