"""Bulk reads and writes, where PostgreSQL and SQLite differ. `triggers` holds the other difference."""

import re
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

import msgspec
from django.core.exceptions import EmptyResultSet
from django.db import connection, transaction
from django.db.models import Field, ForeignKey, Lookup, Model, QuerySet

from contracts.terms.calendar import add_months, month_of


def is_postgresql() -> bool:
    return connection.vendor == "postgresql"


def insert_rows(model: type[Model], fields: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Insert plain values with no model instances: by COPY on PostgreSQL. An `ExactField` takes its text."""
    table = model._meta.db_table
    described: list[Any] = [model._meta.get_field(name) for name in fields]
    columns = ", ".join(f'"{field.column}"' for field in described)
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if not is_postgresql():
            cursor.executemany(
                f"INSERT INTO {table} ({columns}) VALUES ({', '.join(['%s'] * len(fields))})", list(rows)
            )
            return
        with cursor.copy(f"COPY {table} ({columns}) FROM STDIN (FORMAT BINARY)") as copy:
            copy.set_types([field.db_type(connection).split("(")[0] for field in described])
            for row in rows:
                copy.write_row(row)


def update_rows(model: type[Model], fields: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
    """Each row is plain values and then its ID. `bulk_update` builds a CASE for each, which is fifty times slower."""
    described: list[Any] = [model._meta.get_field(name) for name in fields]
    assignments = ", ".join(f'"{field.column}" = %s' for field in described)
    with connection.cursor() as cursor:
        cursor.executemany(f"UPDATE {model._meta.db_table} SET {assignments} WHERE id = %s", rows)


def save_fields(instances: Sequence[Model], fields: Sequence[str]) -> None:
    """Store some fields of each, sending no signal."""
    if instances:
        described: list[Any] = [instances[0]._meta.get_field(name) for name in fields]
        rows = [
            [*(field.get_db_prep_save(getattr(each, field.attname), connection) for field in described), each.pk]
            for each in instances
        ]
        update_rows(type(instances[0]), fields, rows)


def fetch_rows(queryset: QuerySet[Any, Any]) -> list[tuple[Any, ...]]:
    """A `values_list` without Django's per-value converters, in PostgreSQL's binary format.

    That halves what a packed array costs to read. An `ExactField` comes back as its text.
    """
    try:
        sql, params = queryset.query.get_compiler(connection=connection).as_sql()
    except EmptyResultSet:
        return []
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if not is_postgresql():
            return list(cursor.execute(sql, params).fetchall())
        import psycopg

        with psycopg.Cursor(connection.connection) as binary:
            return binary.execute(cursor.mogrify(sql, params), binary=True).fetchall()


def prefer_indexes() -> None:
    """For the rest of this transaction, look keys up and do not scan their table.

    PostgreSQL finds one scan cheaper than a chunk's lookups, but a scan for every chunk grows with the square
    of the points. Its compiler is turned off too, as the penalty on a scan that cannot be avoided would start it.
    So are parallel scans, which take longer to start than a chunk takes to read.
    """
    if is_postgresql():
        with connection.cursor() as cursor:
            for setting in ("enable_seqscan = off", "jit = off", "max_parallel_workers_per_gather = 0"):
                cursor.execute(f"SET LOCAL {setting}")


def partition_by_month(model: type[Model], column: str, schema_editor: Any) -> None:
    """In a migration, turn a new and empty table into one partitioned by month. SQLite has no such thing."""
    if schema_editor.connection.vendor == "postgresql":
        table = model._meta.db_table
        schema_editor.execute(f"ALTER TABLE {table} RENAME TO {table}_plain")
        schema_editor.execute(f"CREATE TABLE {table} (LIKE {table}_plain INCLUDING ALL) PARTITION BY RANGE ({column})")
        schema_editor.execute(f"DROP TABLE {table}_plain")


@transaction.atomic
def ensure_partition(model: type[Model], day: date) -> None:
    """Make room for a month's rows. Attaching a table, unlike creating it as a partition, blocks no reader."""
    if not is_postgresql():
        return
    table, month = model._meta.db_table, month_of(day)
    name = _partition(model, month)
    missing = "SELECT relkind = 'p' AND NOT EXISTS (SELECT FROM pg_class WHERE relname = %s) FROM pg_class"
    with connection.cursor() as cursor:
        for locked in (False, True):
            if locked:
                cursor.execute(f"LOCK TABLE ONLY {table} IN SHARE UPDATE EXCLUSIVE MODE")
            cursor.execute(f"{missing} WHERE oid = %s::regclass", [name, table])
            if not cursor.fetchone()[0]:
                return
        # Packed rows stay whole in their page: compressing them or moving them out costs more than it saves.
        cursor.execute(f"CREATE TABLE {name} (LIKE {table} INCLUDING ALL) WITH (toast_tuple_target = 8160)")
        cursor.execute(
            f"ALTER TABLE {table} ATTACH PARTITION {name} FOR VALUES FROM ('{month}') TO ('{add_months(month, 1)}')"
        )


def refresh_statistics(*models: type[Model]) -> None:
    """After a bulk write, so that the next query is not planned for an empty table."""
    if is_postgresql():
        with connection.cursor() as cursor:
            for model in models:
                cursor.execute(f"ANALYZE (SKIP_LOCKED) {model._meta.db_table}")


def refresh_partition_statistics(model: type[Model], month: date) -> None:
    """Only that month's keys: analysing the whole table would take longer with every month stored."""
    if is_postgresql():
        keys = ", ".join(str(field.column) for field in model._meta.pk_fields)
        with connection.cursor() as cursor:
            cursor.execute("SELECT to_regclass(%s)", [_partition(model, month)])
            cursor.execute(f"ANALYZE (SKIP_LOCKED) {cursor.fetchone()[0] or model._meta.db_table} ({keys})")


def _partition(model: type[Model], month: date) -> str:
    return f"{model._meta.db_table}_{month:%Y_%m}"


class Among(Lookup):
    """`field__among=values` is `__in` with one parameter: no limit on the count, and no cost for each value."""

    lookup_name = "among"
    prepare_rhs = False

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        column, params = self.process_lhs(compiler, connection)
        values = list(self.rhs)
        on_postgresql, are_integers = connection.vendor == "postgresql", bool(values) and type(values[0]) is int
        if are_integers and len(values) > 100 and 2 * len(values) > (last := max(values)) - (first := min(values)):
            # One walk along an index is much quicker than a lookup for each of a chunk's IDs.
            others = _array(list(set(range(first, last)).difference(values)), on_postgresql)
            unlisted = "<> ALL(%s)" if on_postgresql else "NOT IN (SELECT value FROM json_each(%s))"
            return f"({column} BETWEEN %s AND %s AND {column} {unlisted})", [*params, first, last, *params, others]
        if not on_postgresql:
            listed = "IN (SELECT value FROM json_each(%s))"
        elif len(values) > 100 and (are_integers or type(values[0]) is str):
            # Inside a subquery the planner does not stop to weigh each value.
            listed = "= ANY((SELECT %s::{0})::{0})".format("bigint[]" if are_integers else "text[]")
        else:
            listed = "= ANY(%s)"
        return f"{column} {listed}", [*params, _array(values, on_postgresql)]


def _array(values: list[Any], on_postgresql: bool) -> str:
    """A JSON list is PostgreSQL's array literal but for its brackets, and its escapes of control characters."""
    text = msgspec.json.encode(values).decode()
    if not on_postgresql:
        return text
    if "\\" in text:
        return "{" + ",".join('"' + re.sub(r'(["\\])', r"\\\1", value) + '"' for value in values) + "}"
    return "{" + text[1:-1] + "}"


for _field in (Field, ForeignKey):
    _field.register_lookup(Among)
