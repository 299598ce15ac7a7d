"""Text tables: their encoding, their separator and their rows."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import chain, islice
from typing import IO, NamedTuple

import numpy as np

from contracts.files import limits
from contracts.files.errors import BadFile
from contracts.terms.messages import say

SEPARATORS = ",\t;|"
CHUNK_LETTERS = 4 * limits.MEGABYTE

_BOMS = {codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}
_UNREADABLE = re.compile("[\x00-\x08\x0e-\x1f\ud800-\udfff\ufffd]")
_PAST_THE_END = "\x1e"


class RawRow(NamedTuple):
    number: int
    """As an editor or a spreadsheet counts, from 1."""
    cells: list[str]
    is_ended: bool = True
    """False for a last line with no line end, which may have been cut."""


class Chunk(NamedTuple):
    first_line: int
    text: str
    """Whole lines, ending in line feeds."""


def count_of(letter: str, content: bytes) -> int:
    """For one ASCII letter, several times quicker than `bytes.count`."""
    return int(np.count_nonzero(np.frombuffer(content, np.uint8) == ord(letter)))


class Delimited:
    def __init__(self, name: str, opener: Callable[[], IO[bytes]]) -> None:
        self.name, self._open = name, opener

    @cached_property
    def encoding(self) -> str:
        """By the byte-order mark, or else by the first stretch that is not ASCII. Shift_JIS is read as CP932."""
        with self._open() as stream:
            sample = stream.read(limits.MEGABYTE)
            for mark, encoding in _BOMS.items():
                if sample.startswith(mark):
                    return encoding
            even, odd = sample[:4096:2].count(0), sample[1:4096:2].count(0)
            if max(even, odd) > 3 * min(even, odd) + 2:
                return "utf-16-be" if even > odd else "utf-16-le"
            while sample and sample.isascii():
                sample = stream.read(limits.MEGABYTE)
        text = sample.decode("utf-8", "replace")
        faults = text.count("\ufffd")
        others = len(text) - len(text.encode("ascii", "ignore")) - faults
        return "utf-8" if sample.startswith(codecs.BOM_UTF8) or others >= 2 * faults else "cp932"

    @cached_property
    def separator(self) -> str:
        """The one that cuts the first lines into the most cells that hold no other."""
        lines = next(self.chunks(size=2**15), Chunk(1, "")).text.split("\n")[:100]

        def clean_cells(separator: str) -> int:
            others = set(SEPARATORS) - {separator}
            rows = (re.sub(r'"[^"]*"', "x", line).split(separator) for line in lines)
            return sum(others.isdisjoint(cell) for row in rows if len(row) > 1 for cell in row)

        return max(SEPARATORS, key=clean_cells)

    def chunks(self, *, from_line: int = 1, size: int = 0) -> Iterator[Chunk]:
        is_wide = self.encoding.startswith(("utf-16", "utf-32"))
        # Lines of UTF-8 and CP932 can be cut as Latin-1, and most of a large file then needs no decoding.
        with io.TextIOWrapper(self._open(), self.encoding if is_wide else "latin-1", "replace") as stream:
            for number in range(1, from_line):
                self._rest_of_line(stream, number)
            number = from_line
            while text := stream.read(size or CHUNK_LETTERS):
                text += self._rest_of_line(stream, None if "\n" in text else number)
                if '"' in text and text.count('"') % 2:
                    text += self._rest_of_quotation(stream)
                if not is_wide and not text.isascii():
                    text = text.encode("latin-1").decode(self.encoding, "replace")
                yield Chunk(number, (text.lstrip("\ufeff") if number == 1 else text).removesuffix("\x1a"))
                number += count_of("\n", text.encode())

    def rows(self, *, from_line: int = 1) -> Iterator[RawRow]:
        return chain.from_iterable(map(self.rows_of, self.chunks(from_line=from_line, size=2**17)))

    def rows_of(self, chunk: Chunk) -> Iterator[RawRow]:
        if fault := _UNREADABLE.search(chunk.text):
            cause = say("Some characters cannot be read. Save the file as UTF-8 or Shift_JIS (CP932).")
            raise BadFile(self.name, cause, row=chunk.first_line + chunk.text.count("\n", 0, fault.start()))
        unended = 0 if chunk.text.endswith("\n") else chunk.text.count("\n") + 1
        lines = chain(io.StringIO(chunk.text), [_PAST_THE_END])
        reader = csv.reader(lines, delimiter=self.separator, skipinitialspace=True)
        number = chunk.first_line
        try:
            for cells in reader:
                if cells and cells[-1].endswith(_PAST_THE_END):
                    if cells == [_PAST_THE_END]:
                        return
                    raise csv.Error
                if len(cells) > limits.COLUMNS and any(cells[limits.COLUMNS :]):
                    raise BadFile(
                        self.name, say("A table can have %(limit)s columns.", limit=limits.COLUMNS), row=number
                    )
                yield RawRow(number, cells[: limits.COLUMNS], reader.line_num != unended)
                number = chunk.first_line + reader.line_num
        except csv.Error:
            cause = say("A quotation mark is never closed, or a cell is too long. The file may be cut off.")
            raise BadFile(self.name, cause, row=number) from None

    def _rest_of_line(self, stream: IO[str], number: int | None) -> str:
        rest = stream.readline(limits.LINE_LETTERS)
        if len(rest) == limits.LINE_LETTERS:
            cause = say("A line is longer than the limit of %(limit)s characters.", limit=limits.LINE_LETTERS)
            raise BadFile(self.name, cause, row=number)
        return rest

    def _rest_of_quotation(self, stream: IO[str]) -> str:
        """A quoted cell can hold line ends, so a chunk goes on until it closes."""
        rest = ""
        for line in islice(iter(lambda: self._rest_of_line(stream, None), ""), 100):
            rest += line
            if line.count('"') % 2:
                break
        return rest
