"""A file read by a layout: rows whose values are typed, and whose faults name their place."""

import datetime as dt
import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from decimal import Decimal
from typing import Generic, TypeVar

from contracts.files import cells
from contracts.files.delimited import RawRow
from contracts.files.errors import BadFile, BadValue
from contracts.files.layouts import Layout, Match
from contracts.files.sources import File
from contracts.terms.messages import Message, say

T = TypeVar("T")

_TOTALS = re.compile(r"[(【\[]?(合計|総計|総合計|小計|計|(grand|sub)?totals?|sum)[)】\]]?:?(\(.*\))?")
_REMARK = re.compile(r"#|※|以上$|注\d*[:)]")
_FIGURE = re.compile(r"[-+▲¥\\\d,.eE ]*[円件]?")
_NO_END = re.compile(r"9999\D?12\D?31\D?")


class Choices(Generic[T]):
    """The words that a column may hold. Each value's first word is the one shown in a refusal."""

    def __init__(self, words: Mapping[T, Iterable[str]]) -> None:
        listed = {value: list(names) for value, names in words.items()}
        self.names = {value: names[0] for value, names in listed.items()}
        self._values = {cells.folded(name): value for value, names in listed.items() for name in (str(value), *names)}
        self._exact = {name: value for value, name in self.names.items()}

    def read(self, text: str) -> T:
        try:
            return self._exact[text] if text in self._exact else self._values[cells.folded(text)]
        except KeyError:
            raise BadValue(say("Write one of these: %(names)s.", names=", ".join(self.names.values()))) from None


YES_OR_NO = Choices({True: ["はい", "1", "yes", "有", "あり", "○"], False: ["いいえ", "0", "no", "無", "なし", "×"]})


class Row:
    """Each reader takes a column's English name, and refuses a blank unless it says otherwise."""

    __slots__ = ("cells", "number", "table")

    def __init__(self, table: "Table", number: int, values: list[str]) -> None:
        self.table, self.number, self.cells = table, number, values

    def raw(self, name: str) -> str:
        position = self.table.positions.get(name)
        return "" if position is None else self.cells[position].strip()

    def has(self, name: str) -> bool:
        return bool(self.raw(name))

    def refuse(self, name: str, cause: Message) -> BadFile:
        """`raise row.refuse("amount", say(...))`."""
        return BadFile(
            self.table.file.name, cause, row=self.number, column=self.table.header_of(name), value=self.raw(name)
        )

    def read(self, name: str, reader: Callable[[str], T]) -> T:
        if not (text := self.raw(name)):
            raise self.refuse(name, say("This value cannot be blank."))
        try:
            return reader(text)
        except BadValue as fault:
            raise self.refuse(name, fault.cause) from None

    def text(self, name: str) -> str:
        return self.read(name, cells.words)

    def optional_text(self, name: str) -> str:
        return cells.words(text) if (text := self.raw(name)) else ""

    def code(self, name: str) -> str:
        return self.read(name, cells.plain)

    def point_number(self, name: str) -> str:
        return self.read(name, cells.point_number)

    def date(self, name: str) -> dt.date:
        return self.read(name, cells.day)

    def optional_date(self, name: str) -> dt.date | None:
        """Other systems write 9999/12/31 for no end."""
        text = self.raw(name)
        return self.date(name) if text and not _NO_END.fullmatch(cells.plain(text)) else None

    def decimal(self, name: str, *, signed: bool = False) -> Decimal:
        return self.read(name, lambda text: cells.decimal(text, signed=signed))

    def optional_decimal(self, name: str, *, signed: bool = False) -> Decimal | None:
        return self.decimal(name, signed=signed) if self.raw(name) else None

    def integer(self, name: str, *, signed: bool = False) -> int:
        return self.read(name, lambda text: cells.whole(text, signed=signed))

    def yen(self, name: str, *, signed: bool = False) -> int:
        return self.integer(name, signed=signed)

    def choice(self, name: str, choices: Choices[T]) -> T:
        return self.read(name, choices.read)


class Table:
    """Iterating gives the rows of data: no title, empty row, repeated header, remark or totals row."""

    def __init__(self, file: File, layout: Layout) -> None:
        self.file, self.layout = file, layout
        header, match = find_header(file, layout)
        if header is None:
            next(file.rows(), None)
        if header is None or match.missing:
            cause = say("These columns are missing: %(names)s.", names=", ".join(match.missing))
            raise BadFile(file.name, cause, row=header.number if header and match.size else None)
        self.header, self.positions, self.slots = header.cells, match.positions, match.slots
        for places, cause in (
            (match.repeated, say("Two columns have this header.")),
            (match.in_other_units, say("This column is in another unit. Convert it to the unit of the template.")),
        ):
            if places:
                raise BadFile(file.name, cause, row=header.number, column=self.header[places[0]])
        self.first_line = header.number + 1 + sum(cell.count("\n") for cell in self.header if not file.is_sheet)
        self._width = max(index for index, cell in enumerate(self.header) if cell.strip()) + 1
        self._key = self.positions.get(layout.columns[0].name, 0) if layout.columns else 0

    def __iter__(self) -> Iterator[Row]:
        return self.data_rows(self.file.rows(from_line=self.first_line))

    def data_rows(self, rows: Iterable[RawRow]) -> Iterator[Row]:
        width = self._width
        for number, values, is_ended in rows:
            key = values[self._key] if self._key < len(values) else ""
            if not (key.isdigit() and len(values) >= width) and self._is_not_data(values, key):
                continue
            if len(values) < width:
                # Some programs drop a row's trailing blanks, but among 48 values no one can tell which one went.
                if self.slots or not is_ended:
                    cause = say("The row has fewer cells than the header. The file may be cut off.")
                    raise BadFile(self.file.name, cause, row=number, column=self.header[len(values)])
                values += [""] * (width - len(values))
            elif len(values) > width and (extra := "".join(values[width:]).strip()):
                cause = say("The row has more cells than the header. A value with a comma needs quotation marks.")
                raise BadFile(self.file.name, cause, row=number, column=str(width + 1), value=extra)
            yield Row(self, number, values)

    def header_of(self, name: str) -> str:
        if name in self.positions:
            return self.header[self.positions[name]].strip()
        return next((column.header for column in self.layout.columns if column.name == name), name)

    @property
    def slot_headers(self) -> list[str]:
        return [self.header[position] for position in self.slots or ()]

    @property
    def unused_headers(self) -> list[str]:
        used = {*self.positions.values(), *(self.slots or ())}
        return [cell.strip() for index, cell in enumerate(self.header) if cell.strip() and index not in used]

    def _is_not_data(self, values: list[str], key: str) -> bool:
        if key.lstrip("\ufeff") == self.header[self._key] and values[1:] == self.header[1:]:
            return True
        filled = [text for text in map(cells.plain, values) if text]
        if not filled or (len(filled) == 1 and _REMARK.match(filled[0])):
            return True
        words = [text for text in filled if not _FIGURE.fullmatch(text)]
        is_total = len(words) == 1 and _TOTALS.fullmatch(cells.folded(words[0]))
        return bool(is_total) and cells.plain(key) in ("", words[0])


class Unique:
    """Within a file a key has one value. It remembers every row, so it suits files of modest size."""

    def __init__(self, column: str) -> None:
        self.column = column
        self._seen: dict[Hashable, tuple[int, object]] = {}

    def is_new(self, row: Row, key: Hashable, value: object) -> bool:
        """False for an exact repeat. Another value for the key refuses the file."""
        number, first = self._seen.setdefault(key, (row.number, value))
        if first != value:
            raise row.refuse(self.column, conflict_with(number))
        return number == row.number


def conflict_with(row_number: int) -> Message:
    return say("Row %(row)s gives a different value for the same thing. Keep one of them.", row=str(row_number))


def find_header(file: File, layout: Layout) -> tuple[RawRow | None, Match]:
    """The first row that has every required column, or else the one that comes closest."""
    best: tuple[RawRow | None, Match] = (None, layout.match([]))
    for row in file.first_rows:
        match = layout.match(row.cells)
        if not match.missing:
            return row, match
        if match.size > best[1].size:
            best = (row, match)
    return best
