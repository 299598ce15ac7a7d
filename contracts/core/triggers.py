"""The triggers behind `Frozen`.

They are dropped before migrations and made again after, because SQLite alters a table by copying it.
"""

from typing import Any

from django.apps import apps
from django.db import connections, transaction

from contracts.core.models import Frozen

_REFUSAL = "this record is final and cannot be changed"
_PREFIX = "frozen_"


def before_migrating(using: str, plan: Any = None, **kwargs: Any) -> None:
    if plan:
        drop(using)


def after_migrating(using: str, **kwargs: Any) -> None:
    install(using)


def missing(using: str = "default") -> list[str]:
    """The triggers that should exist and do not."""
    return sorted(_wanted(using).keys() - _installed(using).keys())


def install(using: str = "default") -> None:
    wanted = _wanted(using)
    with transaction.atomic(using), connections[using].cursor() as cursor:
        for name in missing(using):
            for statement in wanted[name]:
                cursor.execute(statement)


def drop(using: str = "default") -> None:
    connection = connections[using]
    with connection.cursor() as cursor:
        for name, table in _installed(using).items():
            cursor.execute(f"DROP TRIGGER {name}" + (f" ON {table}" if connection.vendor == "postgresql" else ""))


def _installed(using: str) -> dict[str, str]:
    connection = connections[using]
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SELECT tgname, tgrelid::regclass::text FROM pg_trigger WHERE tgparentid = 0")
        else:
            cursor.execute("SELECT name, tbl_name FROM sqlite_master WHERE type = 'trigger'")
        return {name: table for name, table in cursor.fetchall() if name.startswith(_PREFIX)}


def _wanted(using: str) -> dict[str, list[str]]:
    """A model's `closed_when`, SQL over NEW, also refuses new rows: no line joins an issued document."""
    connection = connections[using]
    tables = set(connection.introspection.table_names())
    write = _postgresql if connection.vendor == "postgresql" else _sqlite
    wanted = {}
    for model in apps.get_models():
        if issubclass(model, Frozen) and (table := model._meta.db_table) in tables:
            closed = getattr(model, "closed_when", "")
            update = f"({model.frozen_when}) OR ({closed})" if closed else model.frozen_when
            events = {"update": update, "delete": model.frozen_when, "insert": closed}
            if connection.vendor == "postgresql":  # TRUNCATE fires no trigger on DELETE.
                events["truncate"] = model.frozen_when
            for event, condition in events.items():
                if condition:
                    name = f"{_PREFIX}{table}_{event}"
                    wanted[name] = write(name, table, event, condition)
    return wanted


def _sqlite(name: str, table: str, event: str, condition: str) -> list[str]:
    action = f"BEGIN SELECT RAISE(ABORT, '{_REFUSAL}'); END"
    return [f"CREATE TRIGGER {name} BEFORE {event} ON {table} WHEN {condition} {action}"]


def _postgresql(name: str, table: str, event: str, condition: str) -> list[str]:
    when = f"BEFORE {event} ON {table} FOR EACH ROW"
    if event == "insert":  # One check for a whole COPY, not one for each row.
        when = f"AFTER INSERT ON {table} REFERENCING NEW TABLE AS added FOR EACH STATEMENT"
        condition = f"EXISTS (SELECT FROM added WHERE {condition.replace('NEW.', 'added.')})"
    elif event == "truncate":
        when = f"BEFORE TRUNCATE ON {table} FOR EACH STATEMENT"
        condition = f"EXISTS (SELECT FROM {table} AS kept WHERE {condition.replace('OLD.', 'kept.')})"
    return [
        f"CREATE OR REPLACE FUNCTION {name}() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN "
        f"IF {condition} THEN RAISE integrity_constraint_violation USING MESSAGE = '{_REFUSAL}'; END IF; "
        f"RETURN {'OLD' if event == 'delete' else 'NEW'}; END $$",
        f"CREATE TRIGGER {name} {when} EXECUTE FUNCTION {name}()",
    ]
