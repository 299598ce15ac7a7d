"""Loads files in dependency order, each whole or not at all."""

from collections.abc import Iterable, Iterator
from enum import StrEnum
from typing import NamedTuple

import msgspec
from django.db import transaction

from contracts.core import audit, counters
from contracts.core.models import User
from contracts.core.roles import has_role
from contracts.files.errors import BadFile, printable
from contracts.files.sources import File, reading, unpack
from contracts.imports.loaders import Loader, Loading, UnknownKind, label_of, recognise
from contracts.imports.models import LoadedFile
from contracts.terms.messages import Message, Refused, phrase, say

_LOADED = phrase("imports.loaded", "Loaded %(rows)s rows of %(kind)s")
_LOADED_BEFORE = phrase("imports.loaded_before", "Skipped, because the same file was loaded before.")
_PASSED_OVER = phrase("imports.passed_over", "Passed over, because it is no known kind of file.")
_UNUSED = phrase("imports.unused_columns", "These columns were not used: %(names)s.")


class State(StrEnum):
    LOADED = "loaded"
    SKIPPED = "skipped"
    REFUSED = "refused"


class Outcome(msgspec.Struct):
    name: str
    state: State
    kind: str = ""
    rows: int = 0
    reason: Message | None = None
    """Why it was skipped or refused."""
    warnings: list[Message] = []
    added: int | None = None
    changed: int | None = None
    differences: list[Message] = []

    @property
    def label(self) -> str:
        return label_of(self.kind)


class _Part(NamedTuple):
    """A table to store. Those of one archive or workbook share an origin, and stand or fall together."""

    origin: int
    file: File
    loader: Loader


def load_files(files: Iterable[File], *, by: User | None = None, again: bool = False) -> Iterator[Outcome]:
    """Each outcome comes once it is committed. With no user it is the operator's own command, which needs no role."""
    parts: list[_Part] = []
    for origin, file in enumerate(files):
        try:
            found, passed_over = _recognise_parts(origin, file, by)
        except Refused as refusal:
            yield refused(file.name, refusal)
        else:
            parts += found
            yield from passed_over
    parts.sort(key=lambda part: part.loader.order)
    while parts:
        batch, outcomes = _next_batch(parts), []
        try:
            with transaction.atomic():
                # One load at a time: the same bytes cannot slip in twice, and a higher ID is always newer.
                counters.lock("load")
                for part in batch:
                    outcomes.append(_store(part, by=by, again=again))
        except Refused as refusal:
            failed = batch[len(outcomes)]
            batch, outcomes = [failed], [refused(failed.file.name, refusal)]
        done = {part.origin for part in batch}
        parts = [part for part in parts if part.origin not in done]
        yield from outcomes


def preview_files(files: Iterable[File], *, by: User | None = None, again: bool = False) -> list[Outcome]:
    """What loading would do. It does all of it, and rolls back."""
    with transaction.atomic():
        outcomes = list(load_files(files, by=by, again=again))
        transaction.set_rollback(True)
    return outcomes


def load_file(file: File, *, by: User | None = None, again: bool = False) -> list[Outcome]:
    """Load one file, archive or workbook, and raise its refusal."""
    outcomes = list(load_files([file], by=by, again=again))
    for outcome in outcomes:
        if outcome.state is State.REFUSED and outcome.reason:
            raise Refused(outcome.reason)
    return outcomes


def refused(name: str, refusal: Refused) -> Outcome:
    located = refusal if isinstance(refusal, BadFile) else BadFile(name, refusal.message)
    return Outcome(name, State.REFUSED, reason=located.message)


def _recognise_parts(origin: int, file: File, by: User | None) -> tuple[list[_Part], list[Outcome]]:
    parts, unknown = [], []
    for inner in unpack(file):
        try:
            with reading(inner.name):
                loader = recognise(inner)
        except UnknownKind as refusal:
            unknown.append(refusal)
            continue
        if by and not has_role(by, *loader.roles):
            raise BadFile(inner.name, say("Your role cannot load a file of %(kind)s.", kind=loader.label))
        parts.append(_Part(origin, inner, loader))
    if not parts:
        raise unknown[0]
    return parts, [Outcome(each.file, State.SKIPPED, reason=_PASSED_OVER) for each in unknown]


def _next_batch(parts: list[_Part]) -> list[_Part]:
    """The first file's parts, and those of any file that must load between them."""
    last_of = {part.origin: index for index, part in enumerate(parts)}
    end = 0
    for index, part in enumerate(parts):
        end = max(end, last_of[part.origin])
        if index == end:
            break
    return parts[: end + 1]


def _store(part: _Part, *, by: User | None, again: bool) -> Outcome:
    _, file, loader = part
    with reading(file.name):
        if not again and LoadedFile.objects.filter(sha256=file.sha256).exists():
            return Outcome(file.name, State.SKIPPED, loader.kind, reason=_LOADED_BEFORE)
        record = LoadedFile.objects.create(name=file.name, kind=loader.kind, sha256=file.sha256, loaded_by=by)
        loading = Loading(file, loader, record, by)
        record.rows = loader.store(loading)
    if "table" in vars(loading) and (unused := loading.table.unused_headers):
        loading.warn(_UNUSED(names=printable(", ".join(unused))[:300]))
    if not record.rows:
        loading.warn(say("The file has a header and no rows."))
    record.save(update_fields=["rows"])
    audit.log(_LOADED(rows=record.rows, kind=loader.label), record, by=by)
    details = (loading.warnings, loading.added, loading.changed, loading.differences)
    return Outcome(file.name, State.LOADED, loader.kind, record.rows, None, *details)
