"""XLSX sheets, read as the text that their cells stand for."""

import re
import zipfile
from collections.abc import Callable, Iterator
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import IO, Any

from contracts.files import limits
from contracts.files.delimited import RawRow
from contracts.files.errors import BadFile, damaged
from contracts.terms.messages import say

_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Za-z]+)(\d+)["'][^<>]*(?<!/)>""")
_ERROR_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\bt=["']e["'][^<>]*>""")
_UNCALCULATED_CELL = re.compile(rb"""<c\s[^<>]*><f[^<>]*>[^<]*</f>(?:<v\s*/>|<v></v>)?</c>""")


class Sheet:
    def __init__(self, name: str, workbook: Any, title: str) -> None:
        self.name, self._workbook, self.title = name, workbook, title

    def rows(self, *, from_line: int = 1) -> Iterator[RawRow]:
        from python_calamine import CalamineError

        try:
            sheet = self._workbook.get_sheet_by_name(self.title)
        except CalamineError:
            raise damaged(self.name) from None
        if sheet.start is None:
            return
        for number, values in enumerate(sheet.iter_rows(), 1):
            if number >= from_line:
                yield RawRow(number, [_text(value) for value in values])


def is_workbook(archive: zipfile.ZipFile) -> bool:
    return "xl/workbook.xml" in archive.namelist()


def sheets(name: str, archive: zipfile.ZipFile, opener: Callable[[], IO[bytes]]) -> list[Sheet]:
    """The visible sheets. Where there are several, each is named after the workbook and itself."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    limits.check_size(name, sum(entry.file_size for entry in archive.infolist()), limits.WORKBOOK_BYTES)
    for entry in archive.infolist():
        if entry.filename.endswith(".xml"):
            with archive.open(entry) as stream:
                _check_cells(name, stream)
    try:
        with opener() as stream:
            workbook = CalamineWorkbook.from_filelike(stream)
    except CalamineError:
        raise damaged(name) from None
    titles = [
        sheet.name
        for sheet in workbook.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
    ]
    return [Sheet(f"{name} [{title}]" if len(titles) > 1 else name, workbook, title) for title in titles]


def _check_cells(name: str, stream: IO[bytes]) -> None:
    """Calamine allocates the whole rectangle out to the farthest cell, and reads an error such as #REF! as blank."""
    width = height = 0
    tail = b""
    while block := stream.read(limits.MEGABYTE):
        block, tail = tail + block, block[-1000:]
        if cells := _FILLED_CELL.findall(block):
            columns, rows = map(set, zip(*cells, strict=True))
            width = max(width, *(_column_number(letters[:4]) for letters in columns))
            height = max(height, *(int(row[:10]) for row in rows))
        if width > limits.COLUMNS:
            raise BadFile(name, say("A table can have %(limit)s columns.", limit=limits.COLUMNS))
        if width * height > limits.SHEET_CELLS:
            raise BadFile(name, say("A sheet can span %(limit)s cells. Save it as CSV.", limit=limits.SHEET_CELLS))
        for pattern, sign in ((_ERROR_CELL, b'"e"'), (_UNCALCULATED_CELL, b"</f>")):
            for fault in pattern.findall(block) if sign in block else ():
                if b't="str"' not in fault and (place := _FILLED_CELL.match(fault)):
                    cause = say("This cell's formula has an error or no result. Correct it, and save again.")
                    raise BadFile(name, cause, row=int(place[2]), column=place[1].decode())


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters.upper())))


def _text(value: object) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        # A spreadsheet shows 15 digits. A longer number stays in exponent form, which no reader takes.
        shown = f"{value:.15g}"
        return f"{Decimal(shown):f}" if "e-" in shown else shown
    if isinstance(value, date) and value.year <= 1900:
        # 24:00 in a cell with a time format is the first day of the calendar.
        return "24:00"
    if isinstance(value, datetime):
        return (value + timedelta(milliseconds=500)).isoformat(" ", "seconds")
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second, microseconds=value.microsecond)
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
    return str(value)
