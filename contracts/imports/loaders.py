"""The kinds of file that can be loaded. An app calls `register_loader` in its registrations.py."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property

from contracts.core.models import User
from contracts.core.roles import Role
from contracts.files.errors import BadFile
from contracts.files.layouts import Layout
from contracts.files.sources import File
from contracts.files.tables import Table, find_header
from contracts.files.writers import Sheet, table_chunks
from contracts.imports.models import LoadedFile
from contracts.terms.messages import Message, Refused, phrase, say

MOST_WARNINGS = 20
_MORE_WARNINGS = phrase("imports.more_warnings", "There are further warnings, which are not shown.")


class Order(IntEnum):
    """Files load in this order. Add to a value to come after it: `Order.POINTS + 5`."""

    PARTIES = 10
    CONTRACTS = 20
    SCHEDULES = 30
    POINTS = 40
    PRICES = 50
    MEASUREMENTS = 60
    MONEY = 70


@dataclass
class Loading:
    """What a loader is given. It runs in a transaction, which a preview rolls back."""

    file: File
    loader: "Loader"
    record: LoadedFile
    by: User | None
    warnings: list[Message] = field(default_factory=list)
    added: int | None = None
    changed: int | None = None
    """A loader that can tell new rows from changed ones counts them here, for the preview."""
    differences: list[Message] = field(default_factory=list)

    @cached_property
    def table(self) -> Table:
        assert self.loader.layout, "only a loader with a layout has a table"
        return Table(self.file, self.loader.layout)

    def warn(self, message: Message) -> None:
        if len(self.warnings) <= MOST_WARNINGS and message not in self.warnings:
            self.warnings.append(message if len(self.warnings) < MOST_WARNINGS else _MORE_WARNINGS)


@dataclass(frozen=True, kw_only=True)
class Loader:
    kind: str
    """The name that `takuso template` takes, such as `supply_points`."""
    label: Message
    order: int
    store: Callable[[Loading], int]
    """Stores the file and returns how many rows it had, or raises `Refused`. Bulk writes call `changes.record`."""
    layout: Layout | None = None
    """A table is recognised by its header."""
    recognises: Callable[[File], bool] | None = None
    """Any other file is recognised by this, from `file.head` or `file.first_rows`. It is asked first."""
    example: Sequence[Sequence[object]] | Callable[[], bytes] = ()
    """Rows under the layout's headers, or a function that makes a whole file."""
    example_suffix: str = "csv"
    roles: tuple[Role, ...] = (Role.CLERK,)
    """Who may upload it."""

    @property
    def example_formats(self) -> tuple[str, ...]:
        return (self.example_suffix,) if callable(self.example) else ("csv", "xlsx") if self.layout else ()

    def example_chunks(self, format: str) -> Iterator[bytes]:
        if format not in self.example_formats:
            raise Refused(say("This kind of file has no example in that format."))
        if callable(self.example):
            return iter([self.example()])
        title, headers, rows = self.example_sheet()
        return table_chunks(format, headers, rows, title=title)

    def example_sheet(self) -> Sheet:
        if not self.layout or callable(self.example):
            raise Refused(say("This kind of file has no example in that format."))
        headers = self.layout.headers
        return Sheet(str(self.label), headers, [[*row, *[None] * (len(headers) - len(row))] for row in self.example])


class UnknownKind(BadFile):
    """Nothing in the file looks like any kind that can be loaded."""


_loaders: dict[str, Loader] = {}


def register_loader(loader: Loader) -> None:
    if _loaders.setdefault(loader.kind, loader) is not loader:
        raise ValueError(f"the kind of file {loader.kind!r} is taken")


def loaders() -> dict[str, Loader]:
    return dict(sorted(_loaders.items(), key=lambda item: (item[1].order, item[0])))


def label_of(kind: str) -> str:
    return str(_loaders[kind].label) if kind in _loaders else kind


def recognise(file: File) -> Loader:
    """The loader whose columns the file has most of. A file that lacks some is told which."""
    for loader in loaders().values():
        if loader.recognises and loader.recognises(file):
            return loader
    if not file.first_rows and not next(file.rows(), None):
        raise BadFile(file.name, say("The file is empty."))
    found = [(loader, *find_header(file, loader.layout)) for loader in loaders().values() if loader.layout]
    found.sort(key=lambda each: (len(each[2].missing) - each[2].size, len(each[2].missing)))
    (loader, header, match), *others = found
    if header is None or (match.missing and match.size < max(len(match.missing), 1)):
        cause = say("No row is the header of a known kind of file. `takuso template` gives an example of each.")
        raise UnknownKind(file.name, cause)
    if match.missing:
        cause = say(
            "It looks like a file of %(kind)s, but lacks: %(names)s.", kind=loader.label, names=", ".join(match.missing)
        )
        raise BadFile(file.name, cause, row=header.number)
    for other, _, rival in others[:1]:
        if not rival.missing and rival.size == match.size:
            cause = say("Its columns fit both %(one)s and %(other)s.", one=loader.label, other=other.label)
            raise BadFile(file.name, cause, row=header.number)
    return loader
