"""The backup file: a ZIP with a manifest, and each table's rows in batches of MessagePack."""

import os
import tempfile
import zipfile
import zlib
from datetime import datetime
from pathlib import Path

import msgspec
from django.contrib.contenttypes.models import ContentType
from django.core.management import call_command
from django.db import connection, transaction

from contracts.core import clock, triggers
from contracts.core.database import refresh_statistics
from contracts.terms.messages import Refused, say
from portal.backups.tables import Table, every_table, snapshot

FORMAT = "takuso-backup-1"
MANIFEST = "manifest.json"
LEFT_OUT = {"django_session"}
"""A session's key would let whoever reads the backup in."""
HOUSEKEEPING = LEFT_OUT | {"django_content_type", "auth_permission", "core_counter", "core_heartbeat"}
"""What `migrate` and beat fill by themselves. An installation that holds nothing else is empty."""


class Contents(msgspec.Struct):
    columns: list[str]
    last_id: int | None
    rows: int = 0
    batches: int = 0


class Manifest(msgspec.Struct):
    format: str
    made_at: datetime
    tables: dict[str, Contents]

    @property
    def rows(self) -> int:
        return sum(contents.rows for contents in self.tables.values())


def back_up(path: Path) -> Manifest:
    """The file appears only once it is whole, and only its owner can read it."""
    manifest = Manifest(FORMAT, clock.now(), {})
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".takuso-") as folder:
        draft = Path(folder) / "backup"
        draft.touch(mode=0o600)
        with draft.open("wb") as file:
            with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive, snapshot():
                for table in _tables():
                    manifest.tables[table.name] = _write_table(archive, table)
                archive.writestr(MANIFEST, msgspec.json.format(msgspec.json.encode(manifest)))
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    return manifest


def restore(path: Path) -> Manifest:
    """Fill an empty installation, whole or not at all."""
    try:
        with zipfile.ZipFile(path) as archive:
            manifest = msgspec.json.decode(archive.read(MANIFEST), type=Manifest)
            _check_version(manifest)
            _check_empty()
            call_command("migrate", verbosity=0, skip_checks=True)
            _fill(archive, manifest)
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, msgspec.DecodeError) as error:
        raise Refused(say("%(file)s is damaged, or is not a backup. Nothing was restored.", file=path)) from error
    ContentType.objects.clear_cache()
    refresh_statistics(*(table.model for table in _tables()))
    return manifest


def _tables() -> list[Table]:
    return [table for table in every_table() if table.name not in LEFT_OUT]


def _write_table(archive: zipfile.ZipFile, table: Table) -> Contents:
    contents = Contents(table.columns, table.last_id())
    for batch in table.read():
        archive.writestr(f"{table.name}/{contents.batches}", msgspec.msgpack.encode(batch))
        contents.rows += len(batch)
        contents.batches += 1
    return contents


def _check_version(manifest: Manifest) -> None:
    theirs = {name: contents.columns for name, contents in manifest.tables.items()}
    if manifest.format != FORMAT or theirs != {table.name: table.columns for table in _tables()}:
        raise Refused(say("Another version of Takuso made this backup. Restore it with that version, then upgrade."))


def _check_empty() -> None:
    existing = set(connection.introspection.table_names()) - HOUSEKEEPING
    if any(table.rows.exists() for table in every_table() if table.name in existing):
        raise Refused(say("This installation holds data. Restore into a new database, or a new TAKUSO_HOME."))


@transaction.atomic
def _fill(archive: zipfile.ZipFile, manifest: Manifest) -> None:
    triggers.drop()  # They would refuse the lines of an issued document.
    for table in _tables():
        contents = manifest.tables[table.name]
        if table.name in HOUSEKEEPING:
            table.clear()
        for batch in range(contents.batches):
            table.write(table.decode(archive.read(f"{table.name}/{batch}")))
        if table.rows.count() != contents.rows:
            raise zipfile.BadZipFile(table.name)
        table.continue_after(contents.last_id)
    connection.check_constraints()
    triggers.install()
