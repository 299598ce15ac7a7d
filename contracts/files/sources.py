"""A file as it arrives, and the files and sheets inside it. Only content decides what it is, never its name."""

import hashlib
import io
import weakref
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cached_property, partial
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import IO

from contracts.files import limits, workbooks
from contracts.files.delimited import Delimited, RawRow
from contracts.files.errors import BadFile, damaged, printable
from contracts.terms.messages import say

_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, UnicodeDecodeError)
_UTF8_NAMES, _ENCRYPTED = 0x800, 0x1
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


class File:
    """Bytes that can be read any number of times."""

    def __init__(self, name: str, size: int, opener: Callable[[], IO[bytes]]) -> None:
        self.name, self.size, self.open = printable(name), size, opener
        limits.check_size(name, size, limits.FILE_BYTES)
        self.grid: Delimited | workbooks.Sheet = Delimited(self.name, opener)
        self.sheet_index = 0

    @classmethod
    def from_path(cls, path: Path, opener: Callable[[], IO[bytes]] | None = None) -> "File":
        """An `opener` of the caller's own can watch the reading. A pipe is read whole."""
        try:
            with path.open("rb") as stream:
                if path.is_file():
                    return cls(str(path), path.stat().st_size, opener or (lambda: path.open("rb")))
                piped = stream.read(limits.WHOLE_BYTES + 1)
        except OSError as error:
            raise BadFile(str(path), say("The file cannot be opened: %(error)s", error=error.strerror)) from None
        limits.check_size(str(path), len(piped), limits.WHOLE_BYTES)
        return cls.from_bytes(str(path), piped)

    @classmethod
    def from_bytes(cls, name: str, content: bytes) -> "File":
        return cls(name, len(content), lambda: io.BytesIO(content))

    @cached_property
    def head(self) -> bytes:
        """The first bytes, by which a file that is no table is recognised."""
        with self.open() as stream:
            return stream.read(4096)

    @cached_property
    def first_rows(self) -> list[RawRow]:
        """The first rows that are not empty, as far as they can be read as a table."""
        rows: list[RawRow] = []
        with suppress(BadFile):
            rows.extend(islice(self.rows(), limits.ROWS_ABOVE_HEADER + 1))
        return rows

    @cached_property
    def sha256(self) -> str:
        digest = hashlib.sha256()
        with self.open() as stream:
            while block := stream.read(limits.MEGABYTE):
                digest.update(block)
        if self.sheet_index:
            digest.update(b"%d" % self.sheet_index)
        return digest.hexdigest()

    def read(self) -> bytes:
        limits.check_size(self.name, self.size, limits.WHOLE_BYTES)
        with self.open() as stream:
            return stream.read()

    def rows(self, *, from_line: int = 1) -> Iterator[RawRow]:
        """Every row that is not empty, as text, whatever the encoding, separator or workbook."""
        return (row for row in self.grid.rows(from_line=from_line) if "".join(row.cells).strip())

    @property
    def is_sheet(self) -> bool:
        return isinstance(self.grid, workbooks.Sheet)


@contextmanager
def reading(name: str) -> Iterator[None]:
    """An archive shows its damage only as it is read, so whatever reads a `File` runs inside this."""
    try:
        yield
    except _ZIP_FAULTS:
        raise damaged(name) from None


def unpack(file: File) -> list[File]:
    """The file itself, or else each file of an archive and each sheet of a workbook that holds anything."""
    with reading(file.name):
        parts = list(_Unpacker(file).parts(file, depth=1))
    if not parts:
        raise BadFile(file.name, say("The file is empty."))
    return parts


class _Unpacker:
    """Counts across every level, so that archives inside an archive share one allowance."""

    def __init__(self, outermost: File) -> None:
        self.outermost, self.files, self.bytes = outermost, 0, 0

    def parts(self, file: File, depth: int) -> Iterator[File]:
        if file.head.startswith(_OLD_OFFICE):
            raise BadFile(file.name, say("This is an old or a password-protected workbook. Save it as XLSX or CSV."))
        if not file.head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            if file.size:
                yield file
            return
        if depth > 1:
            file = File.from_bytes(file.name, file.read())
        archive = _open_archive(file)
        self._count(archive)
        if workbooks.is_workbook(archive):
            yield from _sheets(file, archive)
            return
        if depth > limits.ARCHIVE_DEPTH:
            raise BadFile(file.name, say("Archives can be nested %(limit)s deep.", limit=limits.ARCHIVE_DEPTH))
        for entry in sorted(archive.infolist(), key=_entry_name):
            if not entry.is_dir() and not _is_litter(_entry_name(entry)):
                inner = File(f"{file.name}/{_entry_name(entry)}", entry.file_size, partial(archive.open, entry))
                yield from self.parts(inner, depth + 1)

    def _count(self, archive: zipfile.ZipFile) -> None:
        name, entries = self.outermost.name, archive.infolist()
        self.files += len(entries)
        self.bytes += sum(entry.file_size for entry in entries)
        if any(entry.flag_bits & _ENCRYPTED for entry in entries):
            raise BadFile(name, say("The archive has a password. Unpack it first."))
        if any(entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for entry in entries):
            raise BadFile(name, say("The archive uses an unusual compression method. Unpack it first."))
        if any(not 0 <= entry.header_offset < limits.FILE_BYTES for entry in entries):
            raise damaged(name)
        if self.files > limits.ARCHIVE_FILES:
            raise BadFile(name, say("An archive can hold %(limit)s files.", limit=limits.ARCHIVE_FILES))
        limits.check_size(name, self.bytes, limits.FILE_BYTES)
        if self.bytes > max(self.outermost.size * limits.PACKING_RATIO, 16 * limits.MEGABYTE):
            cause = say("It unpacks to more than the limit of %(limit)s times its size.", limit=limits.PACKING_RATIO)
            raise BadFile(name, cause)


def _open_archive(file: File) -> zipfile.ZipFile:
    """It stays open for as long as any of its files is in use."""
    with ExitStack() as stack:
        archive = zipfile.ZipFile(stack.enter_context(file.open()))
        weakref.finalize(archive, stack.pop_all().close)
    return archive


def _sheets(file: File, archive: zipfile.ZipFile) -> Iterator[File]:
    for index, sheet in enumerate(workbooks.sheets(file.name, archive, file.open)):
        part = File(sheet.name, file.size, file.open)
        part.grid, part.sheet_index = sheet, index
        if part.first_rows or any(part.rows()):
            yield part


def _entry_name(entry: zipfile.ZipInfo) -> str:
    """Japanese Windows writes names in CP932 and macOS in UTF-8, and neither says so."""
    if entry.flag_bits & _UTF8_NAMES:
        return entry.filename
    raw = entry.filename.encode("cp437", "replace")
    try:
        return raw.decode()
    except UnicodeDecodeError:
        return raw.decode("cp932", "replace")


def _is_litter(name: str) -> bool:
    path = PurePosixPath(name)
    return "__MACOSX" in path.parts or path.name.startswith((".", "~$")) or path.name in ("Thumbs.db", "desktop.ini")
