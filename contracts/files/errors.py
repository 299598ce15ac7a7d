"""The refusal of a file, which says where the fault is."""

from contracts.terms.messages import Message, Refused, phrase, say

LONGEST_VALUE_SHOWN = 60

_IN_FILE = phrase("files.in_file", "%(file)s: %(cause)s")
_IN_ROW = phrase("files.in_row", "%(file)s, row %(row)s: %(cause)s")
_IN_CELL = phrase("files.in_cell", "%(file)s, row %(row)s, column %(column)s: %(cause)s")
_IN_VALUE = phrase("files.in_value", '%(file)s, row %(row)s, column %(column)s, value "%(value)s": %(cause)s')


class BadValue(Exception):
    """A cell cannot be read. Whoever knows where it stands turns this into a `BadFile`."""

    def __init__(self, cause: Message) -> None:
        super().__init__(cause)
        self.cause = cause


class BadFile(Refused):
    def __init__(self, file: str, cause: Message, *, row: int | None = None, column: str = "", value: str = "") -> None:
        self.file, self.row, self.column, self.value, self.cause = file, row, column, value, cause
        form = _IN_FILE if row is None else _IN_VALUE if column and value else _IN_CELL if column else _IN_ROW
        super().__init__(
            form(file=printable(file), row=str(row), column=_short(column), value=_short(value), cause=cause)
        )


def printable(text: str) -> str:
    """Without the control characters that a terminal would obey or a database refuse."""
    return "".join(letter if letter.isprintable() or letter == "\u3000" else "?" for letter in text)


def damaged(file: str) -> BadFile:
    return BadFile(file, say("The file is damaged or cut off. Save or download it again."))


def _short(text: str) -> str:
    return printable(text if len(text) <= LONGEST_VALUE_SHOWN else f"{text[:LONGEST_VALUE_SHOWN]}…")
