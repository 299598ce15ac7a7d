"""Writes a file's rows in bulk: a later file replaces an earlier one for the same key."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import islice
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.db.models import CharField

from contracts.core import changes, database
from contracts.files.errors import BadFile
from contracts.files.tables import Row
from contracts.imports.loaders import Loading
from contracts.terms.messages import Message, phrase, say, verbatim
from contracts.terms.rounding import exact_text

T = TypeVar("T")
Values = dict[str, Any]
"""By the field's attribute name, such as `point_id`."""

BATCH_ROWS = 5000
DIFFERENCES_KEPT = 100

_DIFFERENCE = phrase("imports.difference", "Row %(row)s, %(column)s: %(old)s → %(new)s")
_BLANK = phrase("imports.blank", "(blank)")


def batches(items: Iterable[T], size: int = BATCH_ROWS) -> Iterator[list[T]]:
    remaining = iter(items)
    while batch := list(islice(remaining, size)):
        yield batch


class Upsert:
    """For a `Loadable` model. A column is named as its field is, and a field that is not given keeps its value.

    Each row written points to this file, which is how a key is seen twice without holding the file in memory.
    """

    def __init__(self, loading: Loading, model: Any, *, key: Sequence[str]) -> None:
        changes.hold_still()
        self.loading, self.model, self.key = loading, model, key
        self.fields = {field.attname: field for field in model._meta.concrete_fields if not field.primary_key}
        self.rows = self.added = self.changed = 0

    def write(self, entries: Sequence[tuple[Row, Values]]) -> list[Values]:
        """Store a batch whose values all name the same fields. Returns those that were new or different."""
        if not entries:
            return []
        names, file_id = list(entries[0][1]), self.loading.record.pk
        self._validate(entries, names)
        stored = self._stored([values for _, values in entries], names)
        new, edited, same = [], [], []
        for row, values in entries:
            key, given = tuple([values[name] for name in self.key]), tuple(values.values())
            pk, from_file, before = stored.get(key) or (None, None, ())
            if from_file == file_id:
                if before != given:
                    raise self._conflict(row, next(n for n, a, b in zip(names, before, given, strict=True) if a != b))
                continue
            stored[key] = (pk, file_id, given)
            if pk is None:
                new.append(values)
            elif before == given:
                same.append(pk)
            else:
                edited.append((pk, values))
                self._note_differences(row, names, before, given)
        self._insert(new, names)
        self._update(edited, names)
        self.model.objects.filter(pk__among=same).update(loaded_file=file_id)
        self.rows, self.added, self.changed = (
            self.rows + len(entries),
            self.added + len(new),
            self.changed + len(edited),
        )
        self.loading.added, self.loading.changed = self.added, self.changed
        return [*new, *(values for _, values in edited)]

    def _validate(self, entries: Sequence[tuple[Row, Values]], names: list[str]) -> None:
        for name in (name for name in names if isinstance(self.fields[name], CharField)):
            for text, row in {values[name]: row for row, values in reversed(entries)}.items():
                try:
                    self.fields[name].run_validators(text)
                except ValidationError as error:
                    raise row.refuse(name, verbatim(error.messages[0])) from None

    def _stored(self, batch: list[Values], names: list[str]) -> dict[tuple[Any, ...], tuple[Any, Any, Any]]:
        first, *others = ({values[name] for values in batch} for name in self.key)
        filters = {f"{name}__in": wanted for name, wanted in zip(self.key[1:], others, strict=True)}
        rows = self.model.objects.filter(**{f"{self.key[0]}__among": first}, **filters)
        places = [names.index(name) + 2 for name in self.key]
        return {
            tuple([row[place] for place in places]): (row[0], row[1], row[2:])
            for row in rows.order_by().values_list("pk", "loaded_file_id", *names)
        }

    def _insert(self, batch: list[Values], names: list[str]) -> None:
        rest = {name: field.get_default() for name, field in self.fields.items() if name not in names}
        rest["loaded_file_id"] = self.loading.record.pk
        filler = _plain(rest.values())
        if batch:
            database.insert_rows(self.model, [*names, *rest], (_plain(values.values()) + filler for values in batch))

    def _update(self, batch: list[tuple[int, Values]], names: list[str]) -> None:
        rows = [[*_plain(values.values()), self.loading.record.pk, pk] for pk, values in batch]
        database.update_rows(self.model, [*names, "loaded_file_id"], rows)

    def _conflict(self, row: Row, name: str) -> BadFile:
        key = ", ".join(filter(None, (row.raw(self.fields[each].name) for each in self.key)))
        cause = say("An earlier row gives a different value for %(key)s. Keep one of them.", key=key)
        return row.refuse(self.fields[name].name, cause)

    def _note_differences(self, row: Row, names: list[str], before: Sequence[Any], given: Sequence[Any]) -> None:
        for name, old, new in zip(names, before, given, strict=True):
            if old != new and len(self.loading.differences) < DIFFERENCES_KEPT:
                field = self.fields[name]
                column = row.table.header_of(field.name)
                self.loading.differences.append(
                    _DIFFERENCE(row=str(row.number), column=column, old=_shown(field, old), new=_shown(field, new))
                )


def optional_columns(loading: Loading, readers: dict[str, Callable[[Row, str], Any]]) -> Callable[[Row], Values]:
    """Reads those of the fields whose columns the file has. A blank cell in a relation's column is None."""
    present = [(name, name.removesuffix("_id"), read) for name, read in readers.items()]
    present = [each for each in present if each[1] in loading.table.positions]
    return lambda row: {
        name: read(row, column) if name == column or row.has(column) else None for name, column, read in present
    }


def _plain(values: Iterable[Any]) -> list[Any]:
    return [_text(value) if type(value) is Decimal else value for value in values]


_text = lru_cache(maxsize=4096)(exact_text)


def _shown(field: Any, value: Any) -> Message | object:
    if value is None or value == "":
        return _BLANK
    if field.is_relation:
        return field.related_model.objects.get(pk=value)
    return dict(field.flatchoices).get(value, value) if not isinstance(value, bool) else "○" if value else "×"
