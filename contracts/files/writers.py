"""Exports that stream, and in which a person's text never runs as a formula.

A cell is text, an int, a Decimal, a date, a datetime, a bool or None. Anything else is written as its `str`.
"""

import csv
import io
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime
from decimal import Decimal
from itertools import chain, islice
from typing import Any, NamedTuple

import msgspec

from contracts.files.cells import FORMULA_STARTS

Rows = Iterable[Sequence[object]]

CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "json": "application/json",
}
SHEET_ROWS = 1_048_575
_BATCH = 1000


class Sheet(NamedTuple):
    title: str
    headers: Sequence[object]
    rows: Rows


def table_chunks(format: str, headers: Sequence[object], rows: Rows, *, title: str = "Sheet1") -> Iterator[bytes]:
    """For a streaming response or a file. `format` is a key of `CONTENT_TYPES`."""
    if format == "xlsx":
        return xlsx_chunks([Sheet(title, headers, rows)])
    if format == "json":
        names = [str(header) for header in headers]
        return json_chunks(dict(zip(names, row, strict=True)) for row in rows)
    return csv_chunks(headers, rows)


def csv_chunks(headers: Sequence[object], rows: Rows, *, bom: bool = True) -> Iterator[bytes]:
    """UTF-8. Excel needs the byte-order mark to read it as such."""
    buffer = io.StringIO()
    buffer.write("\ufeff" if bom else "")
    writer, remaining = csv.writer(buffer), chain([headers], rows)
    while batch := list(islice(remaining, _BATCH)):
        writer.writerows([_csv_cell(value) for value in row] for row in batch)
        yield buffer.getvalue().encode()
        buffer.seek(0)
        buffer.truncate()


def json_chunks(objects: Iterable[object]) -> Iterator[bytes]:
    """One array. Dates are ISO, and a Decimal is a string."""
    encoder, remaining, opening = msgspec.json.Encoder(enc_hook=str), iter(objects), b"[\n"
    while batch := list(islice(remaining, _BATCH)):
        yield opening + b",\n".join(map(encoder.encode, batch))
        opening = b",\n"
    yield b"[]\n" if opening == b"[\n" else b"\n]\n"


def xlsx_chunks(sheets: Iterable[Sheet]) -> Iterator[bytes]:
    """Rows past a sheet's limit go on to a further sheet."""
    import xlsxwriter

    with tempfile.TemporaryFile() as file:
        with xlsxwriter.Workbook(file, {"constant_memory": True, "remove_timezone": True, "use_zip64": True}) as book:
            styles = {
                "header": book.add_format({"bold": True, "bg_color": "#E8EDF2", "bottom": 1}),
                "text": book.add_format({"num_format": "@"}),
                "whole": book.add_format({"num_format": "#,##0"}),
                "date": book.add_format({"num_format": "yyyy/mm/dd"}),
                "instant": book.add_format({"num_format": "yyyy/mm/dd hh:mm"}),
            }
            for title, headers, rows in sheets:
                name = str(title).translate(str.maketrans("[]:*?/\\'", "()______"))[:26] or "Sheet"
                remaining, part = iter(rows), 1
                while (first := list(islice(remaining, 100))) or part == 1:
                    sheet = book.add_worksheet(name if part == 1 else f"{name} ({part})")
                    _fill(sheet, headers, first, islice(remaining, SHEET_ROWS - len(first)), styles)
                    part += 1
        file.seek(0)
        yield from iter(lambda: file.read(2**16), b"")


def _fill(
    sheet: Any, headers: Sequence[object], first: list[Sequence[object]], rest: Rows, styles: dict[str, Any]
) -> None:
    for column, header in enumerate(headers):
        sample = [header, *(row[column] for row in first if column < len(row))]
        width = max(len(str(value).encode("cp932", "replace")) for value in sample)
        is_text = len(sample) > 1 and isinstance(sample[1], str)
        sheet.set_column(column, column, min(width + 3, 60), styles["text"] if is_text else None)
        _write_text(sheet, 0, column, str(header), styles["header"])
    sheet.freeze_panes(1, 0)
    number = 0
    for number, row in enumerate(chain(first, rest), 1):
        for column, value in enumerate(row):
            if isinstance(value, bool):
                sheet.write_boolean(number, column, value)
            elif isinstance(value, int | Decimal) and len(Decimal(value).as_tuple().digits) <= 15:
                sheet.write_number(number, column, value, styles["whole"] if isinstance(value, int) else None)
            elif isinstance(value, date):
                sheet.write_datetime(
                    number, column, value, styles["instant" if isinstance(value, datetime) else "date"]
                )
            elif value is not None and value != "":
                _write_text(sheet, number, column, str(value), styles["text"])
    sheet.autofilter(0, 0, number, max(len(headers) - 1, 0))


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    # XlsxWriter copies a string between these tags into the sheet unescaped, as its own rich text.
    sheet.write_string(row, column, f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text, style)


def _csv_cell(value: object) -> object:
    if value is None or isinstance(value, int):
        return value
    if isinstance(value, Decimal):
        return f"{value:f}"
    text = str(value)
    return f"'{text}" if text.startswith(FORMULA_STARTS) or text.lstrip().startswith(FORMULA_STARTS) else text
