"""Any model's rows as plain values, out of one database and into another."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from itertools import islice
from typing import Any
from uuid import UUID

import msgspec
from django.apps import apps
from django.db import connection, transaction
from django.db.models import F, Max, Model, TextField
from django.db.models.functions import Cast, Length

from contracts.core.database import ensure_partition, is_postgresql

MOST_ROWS = 5000
MOST_BYTES = 16 * 2**20
"""A batch holds no more than either, unless one row is larger."""

_ADAPTED: dict[str, type] = {
    "DateField": date,
    "DateTimeField": datetime,
    "DecimalField": Decimal,
    "DurationField": timedelta,
    "TimeField": time,
    "UUIDField": UUID,
}
"""The types that MessagePack or SQLite holds in some other form."""

Row = Sequence[Any]


class Table:
    def __init__(self, model: type[Model]) -> None:
        self.model = model
        self.name = model._meta.db_table
        self.quoted = connection.ops.quote_name(self.name)
        self.fields: list[Any] = [field for field in model._meta.local_concrete_fields if not field.generated]
        self.columns = [field.column for field in self.fields]
        self.rows = model._base_manager.order_by()

    def read(self) -> Iterator[list[Any]]:
        """The rows in batches. JSON, exact numbers and messages are taken as their text, and never parsed."""
        values = [
            Cast(field.attname, TextField())
            if field.get_internal_type() in ("JSONField", "TextField")
            else F(field.attname)
            for field in self.fields
        ]
        size = self._batch_size()
        rows = self.rows.values_list(*values).iterator(chunk_size=size)
        while batch := list(islice(rows, size)):
            yield batch

    def decode(self, packed: bytes) -> list[Row]:
        types = tuple(_ADAPTED.get(field.get_internal_type(), Any) | None for field in self.fields)
        return msgspec.msgpack.decode(packed, type=list[tuple[types]])  # type: ignore[valid-type]

    def write(self, rows: list[Row]) -> None:
        columns = ", ".join(map(connection.ops.quote_name, self.columns))
        with connection.cursor() as cursor, connection.wrap_database_errors:
            if not is_postgresql():
                marks = ", ".join(["%s"] * len(self.columns))
                cursor.executemany(f"INSERT INTO {self.quoted} ({columns}) VALUES ({marks})", list(self._adapted(rows)))
                return
            self._make_partitions(rows)
            with cursor.copy(f"COPY {self.quoted} ({columns}) FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)

    def clear(self) -> None:
        _value(f"DELETE FROM {self.quoted}")

    def last_id(self) -> int | None:
        """The last ID given out. It can be past every row's, and the audit log may still name it."""
        if not (field := self.model._meta.auto_field):
            return None
        if is_postgresql():
            return _value("SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))", self.quoted, field.column)
        return _value("SELECT seq FROM sqlite_sequence WHERE name = %s", self.name)

    def continue_after(self, last_id: int | None) -> None:
        if not (field := self.model._meta.auto_field):
            return
        if not (last_id := max(last_id or 0, self.rows.aggregate(last=Max(field.attname))["last"] or 0)):
            return
        if is_postgresql():
            _value("SELECT setval(pg_get_serial_sequence(%s, %s), %s)", self.quoted, field.column, last_id)
        else:
            _value("DELETE FROM sqlite_sequence WHERE name = %s", self.name)
            _value("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", self.name, last_id)

    def _batch_size(self) -> int:
        binary = {
            f"most_{f.name}": Max(Length(f.attname)) for f in self.fields if f.get_internal_type() == "BinaryField"
        }
        widest = sum(size or 0 for size in self.rows.aggregate(**binary).values()) if binary else 0
        return max(1, min(MOST_ROWS, MOST_BYTES // (widest or 1)))

    def _adapted(self, rows: list[Row]) -> Iterator[Row]:
        special = [(at, field) for at, field in enumerate(self.fields) if field.get_internal_type() in _ADAPTED]
        database = transaction.get_connection()
        for row in map(list, rows):
            for at, field in special:
                row[at] = field.get_db_prep_save(row[at], database)
            yield row

    def _make_partitions(self, rows: list[Row]) -> None:
        column = _value(
            "SELECT attname FROM pg_partitioned_table JOIN pg_attribute ON attrelid = partrelid "
            "AND attnum = partattrs[0] WHERE partrelid = %s::regclass",
            self.quoted,
        )
        if column:
            at = self.columns.index(column)
            for month in {row[at].replace(day=1) for row in rows}:
                ensure_partition(self.model, month)


def every_table() -> list[Table]:
    models = apps.get_models(include_auto_created=True)
    return [Table(model) for model in models if model._meta.managed and not model._meta.proxy]


@contextmanager
def snapshot() -> Iterator[None]:
    """Read everything as it stood at one instant, and keep no writer waiting."""
    if is_postgresql():
        with transaction.atomic():
            _value("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
        return
    _value("BEGIN DEFERRED")  # `atomic` would take SQLite's write lock.
    try:
        yield
    finally:
        _value("ROLLBACK")


def _value(sql: str, *params: object) -> Any:
    with connection.cursor() as cursor:
        cursor.execute(sql, params)  # type: ignore[arg-type]
        row = cursor.fetchone() if cursor.description else None
    return row[0] if row else None
