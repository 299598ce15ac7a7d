"""Tables as a page's cells, and as a workbook."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from django.utils import translation

from contracts.core import formats
from contracts.files.writers import Sheet, xlsx_chunks
from contracts.terms.messages import say
from settlement.ratemaking import queries, reports
from settlement.ratemaking.models import Study
from settlement.rules.ratemaking import tables
from settlement.rules.ratemaking.figures import Figure
from settlement.rules.ratemaking.tables import Cell, Price, Table

LAYOUT_NOTE = say("These forms are laid out from the articles. Check them against the official layouts before filing.")
UNIT_NOTE = say("Amounts are yen before tax, over the whole regulatory period.")
MADE_UP = say("Every figure in this study is made up.")


class Shown(NamedTuple):
    text: str
    is_number: bool = False
    figure: str = ""
    """The slug of the figure that it opens to."""


def for_page(*listed: Table) -> list[dict[str, Any]]:
    shown = []
    for table in listed:
        rows = [[_shown(cell) for cell in row] for row in table.rows]
        columns = [Shown(str(name), any(row[at].is_number for row in rows)) for at, name in enumerate(table.columns, 1)]
        shown.append({**table._asdict(), "columns": columns, "rows": rows, "total": list(map(_shown, table.total))})
    return shown


def _shown(cell: Cell) -> Shown:
    if isinstance(cell, Figure):
        return Shown(formats.decimal(cell.value), True, cell.slug)
    if isinstance(cell, Price):
        return Shown(formats.price(cell.value), True)
    if isinstance(cell, int | Fraction):
        return Shown(formats.decimal(cell), True)
    return Shown("—", True) if cell is None else Shown(str(cell), isinstance(cell, str) and cell.endswith("%"))


def forms_workbook(study: Study) -> bytes:
    """In Japanese, as a filing is."""
    with translation.override("ja"):
        outcome = queries.outcome(study)
        listed = [*tables.forms(outcome, queries.price_namer()), reports.prices(outcome), reports.filed_bases(study)]
        period = f"{formats.day(study.start_date)}～{formats.day(study.last_date)}"
        notes = [period, *([MADE_UP] if study.is_made_up else []), LAYOUT_NOTE, UNIT_NOTE, *outcome.proposal.failures]
        contents = [[f"{table.form} {table.title}（算定規則{table.article}）"] for table in listed if table.form]
        cover = Sheet("表紙", [study.name], [*([str(note)] for note in notes), *contents])
        return b"".join(xlsx_chunks([cover, *(_sheet(table) for table in listed)]))


def _sheet(table: Table) -> Sheet:
    rows: Sequence[Sequence[Cell]] = [*table.rows, *([table.total] if table.total else [])]
    title = "様式第8(変動分)" if table.article == "30(2)" else table.form or str(table.title)
    return Sheet(title, [table.title, *table.columns], [[_stored(cell) for cell in row] for row in rows])


def _stored(cell: Cell) -> object:
    value = cell.value if isinstance(cell, Figure | Price) else cell
    if not isinstance(value, Fraction):
        return value
    return int(value) if value.denominator == 1 else Decimal(f"{Decimal(value.numerator) / value.denominator:.12g}")
