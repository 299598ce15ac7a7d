"""Loads a study's workbook whole or not at all. A refusal names the sheet and the cell."""

from collections.abc import Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models, transaction

from contracts.core import audit
from contracts.core.models import User
from contracts.files.errors import BadFile
from contracts.files.sources import File, reading, unpack
from contracts.files.tables import Choices, Row, Table, conflict_with, find_header
from contracts.imports.loaders import Loading
from contracts.terms.messages import Message, phrase, say, verbatim
from settlement.ratemaking import queries
from settlement.ratemaking.models import Study
from settlement.ratemaking.sheets import COVER, PARTS, SETTINGS, Part, vocabulary_of
from settlement.rules.ratemaking.figures import Flaw, Key

MOST_ROWS = 5000
_LOADED = phrase("ratemaking.loaded", "Loaded the study from %(file)s")
_SHEETS = {"study": COVER, **PARTS}


def part_of(sheet: File) -> str | None:
    return next((name for name, part in _SHEETS.items() if not find_header(sheet, part.layout)[1].missing), None)


def store(loading: Loading) -> int:
    """`load` hands over one sheet at a time. The cover brings the others with it."""
    whole = File(loading.file.name.rsplit(" [", 1)[0], loading.file.size, loading.file.open)
    if part_of(loading.file) == "study":
        load_study(whole, by=loading.by)
    else:
        _Reader(whole)
    return sum(1 for _ in loading.file.rows()) - 1


@transaction.atomic
def load_study(file: File, *, by: User | None) -> Study:
    """A study of the same name is replaced, unless it is locked."""
    with reading(file.name):
        reader = _Reader(file)
        study = reader.study()
        for name, part in PARTS.items():
            part.model.objects.filter(study=study).delete()
            part.model.objects.bulk_create(reader.rows(name, study))
    try:
        queries.outcome(study)
        queries.island_fuel(study)
    except Flaw as flaw:
        raise reader.locate(flaw) from None
    audit.log(_LOADED(file=file.name), study, by=by)
    return study


class _Reader:
    def __init__(self, file: File) -> None:
        sheets = {part_of(sheet): sheet for sheet in unpack(file)}
        titled = {sheet.name.rpartition(" [")[2].rstrip("]"): sheet for sheet in unpack(file)} if None in sheets else {}
        self.tables: dict[str, Table] = {}
        self.places: dict[Key, Row] = {}
        for name, part in _SHEETS.items():
            if sheet := sheets.get(name) or titled.get(part.title):
                self.tables[name] = Table(sheet, part.layout)
            elif name != "fuels":
                raise BadFile(file.name, say("The workbook lacks the sheet “%(title)s”.", title=part.title))

    def study(self) -> Study:
        settings = Choices({name: [label] for name, label in SETTINGS.items()})
        for row in self.tables["study"]:
            self._remember(("study", row.choice("setting", settings)), row, "value")
        values, words = {}, vocabulary_of(Study)
        for name, label in SETTINGS.items():
            if ("study", name) not in self.places:
                raise BadFile(self.tables["study"].file.name, say("The row “%(label)s” is missing.", label=label))
            values[name] = _value(self.places["study", name], "value", Study._meta.get_field(name), words.get(name))
        study = Study.objects.select_for_update().filter(name=values["name"]).first() or Study()
        if study.pk and study.is_locked:
            cause = say("A study of this name is published or awaits approval. Give this one another name.")
            raise _refusal(self.places["study", "name"], "value", cause)
        for name, value in values.items():
            setattr(study, name, value)
        self._validate(study, {name: (self.places["study", name], "value") for name in SETTINGS})
        study.save()
        return study

    def rows(self, name: str, study: Study) -> list[Any]:
        """A row with nothing beside its key is a line of the template that was not needed."""
        part: Part = PARTS[name]
        words, columns, found = vocabulary_of(part.model), list(part.headers), []
        for count, row in enumerate(self.tables.get(name, ())):
            if count == MOST_ROWS:
                raise _refusal(row, columns[0], say("A sheet of a study can have %(limit)s rows.", limit=MOST_ROWS))
            is_filled = any(row.has(column) for column in columns[part.keys :])
            read = columns if is_filled else columns[: part.keys]
            values = {c: _value(row, c, part.model._meta.get_field(c), words.get(c)) for c in read}
            key = (name, *(values[column] for column in columns[: part.keys]))
            if is_filled:
                self._remember(key, row, columns[part.keys])
                found.append(part.model(study=study, **values))
                self._validate(found[-1], {column: (row, column) for column in columns})
            elif name != "bases":
                self.places.setdefault(key, row)
        return found

    def locate(self, flaw: Flaw) -> BadFile:
        """The flaw's own cell, or else the first of the rows that it is about, or else its sheet."""
        name, place = flaw.place[0], flaw.place
        part = _SHEETS[name]
        key, column = place[: part.keys + 1], place[part.keys + 1 :]
        for found, row in self.places.items():
            if found[: len(key)] == key:
                return _refusal(row, column[0] if column else list(part.headers)[part.keys], flaw.message)
        return BadFile(self.tables[name].file.name, flaw.message)

    def _remember(self, key: Key, row: Row, column: str) -> None:
        if (earlier := self.places.get(key)) and earlier.has(column):
            raise _refusal(row, column, conflict_with(earlier.number))
        self.places[key] = row

    def _validate(self, instance: models.Model, cells: Mapping[str, tuple[Row, str]]) -> None:
        try:
            instance.full_clean(exclude=["study"], validate_unique=False, validate_constraints=False)
        except ValidationError as error:
            name, messages = next(iter(error.message_dict.items()))
            raise _refusal(*cells[name], verbatim(messages[0])) from None


def _value(row: Row, column: str, field: Any, words: Choices[Any] | None) -> Any:
    if not row.has(column) and (field.blank or field.has_default()):
        return field.get_default()
    try:
        if words:
            return row.choice(column, words)
        if isinstance(field, models.DateField):
            return row.date(column)
        if isinstance(field, models.DecimalField):
            return row.decimal(column, signed=True)
        if isinstance(field, models.IntegerField):
            return row.yen(column, signed=True)
        text = row.text(column)
    except BadFile as fault:
        raise _refusal(row, column, fault.cause) from None
    if not field.is_relation:
        return text
    if not (study := Study.objects.filter(name=text).first()):
        raise _refusal(row, column, say("There is no study of this name."))
    return study


def _refusal(row: Row, column: str, cause: Message) -> BadFile:
    from xlsxwriter.utility import xl_rowcol_to_cell

    table = row.table
    cell = xl_rowcol_to_cell(row.number - 1, table.positions[column])
    where = f"{table.header_of(column)} ({cell})"
    return BadFile(table.file.name, cause, row=row.number, column=where, value=row.raw(column))
