"""The file of amounts that someone was billed."""

from datetime import date
from typing import NamedTuple

from contracts.files.errors import BadFile
from contracts.files.layouts import Column, Layout
from contracts.files.sources import File, reading, unpack
from contracts.files.tables import Table, find_header
from contracts.imports.loaders import Loader, Loading, Order
from contracts.register.loaders.lookups import POINT
from contracts.terms.calendar import DAY
from contracts.terms.messages import phrase, say

LONGEST_DAYS = 400

LAYOUT = Layout(
    Column(POINT.name, POINT.header, (*POINT.aliases, "subject")),
    Column("first_day", "開始日", ("算定期間開始日", "first_date", "start_date")),
    Column("last_day", "終了日", ("算定期間終了日", "last_date")),
    Column("billed", "請求額", ("請求金額", "amount", "billed_amount")),
)


class Billed(NamedTuple):
    """All of a point's charges for some days, in yen with tax."""

    subject: str
    first: date
    end: date
    amount: int
    row_number: int


def read_billed(file: File, *, most_rows: int | None = None) -> list[Billed]:
    parts, found = unpack(file), []
    with reading(file.name):
        for part in [part for part in parts if find_header(part, LAYOUT)[1].size > 1] or parts[:1]:
            for row in Table(part, LAYOUT):
                number, first, last = row.point_number(POINT.name), row.date("first_day"), row.date("last_day")
                if not 0 <= (last - first).days < LONGEST_DAYS:
                    cause = say("The last day must be from the first day to %(count)s days on.", count=LONGEST_DAYS)
                    raise row.refuse("last_day", cause)
                found.append(Billed(number, first, last + DAY, row.yen("billed", signed=True), row.number))
                if most_rows and len(found) > most_rows:
                    cause = say("This page checks up to %(count)s rows. `takuso verify` takes more.", count=most_rows)
                    raise BadFile(file.name, cause)
    if not found:
        raise BadFile(file.name, say("The file has a header and no rows."))
    return found


def _never_stored(loading: Loading) -> int:
    raise BadFile(loading.file.name, say("Billed amounts are not loaded. Give them to `takuso verify` or its page."))


BILLED_AMOUNTS = Loader(
    kind="billed_amounts",
    label=phrase("file.billed_amounts", "Billed amounts, to be checked"),
    order=Order.MONEY + 20,
    store=_never_stored,
    layout=LAYOUT,
    example=[
        ["0399990000000000000001", date(2025, 4, 1), date(2025, 4, 30), 2631],
        ["0399990000000000000002", date(2025, 4, 1), date(2025, 4, 30), 183_864],
    ],
)
