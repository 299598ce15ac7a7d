import stat
import threading
import zipfile
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import DatabaseError, connection, transaction

from contracts.core import audit, triggers
from contracts.core.models import AuditEntry
from contracts.register.models import Party
from contracts.terms.messages import verbatim
from portal.backups import tables
from tests import factories as make

pytestmark = pytest.mark.django_db(transaction=True)


def run(*arguments):
    call_command(*map(str, arguments), stdout=(output := StringIO()))
    return output.getvalue()


def everything():
    """Through the models' own converters, which a backup does not use."""
    return {table.name: list(table.rows.order_by("pk").values()) for table in tables.every_table()}


def empty():
    call_command("flush", interactive=False, verbosity=0)


@pytest.fixture
def stored():
    point = make.supply_point()
    with transaction.atomic():
        make.readings(point, "2025-04-01", "2025-06-01", "0.25")
    make.monthly_value(point, "2025-04-01", peak="1.000001")
    audit.log(verbatim("タブ\t改行\n\\N 𠮷"), point, by=make.staff("clerk"))
    return point


def test_a_restore_brings_back_every_row_and_the_triggers(stored, tmp_path, monkeypatch):
    monkeypatch.setattr(tables, "MOST_ROWS", 7)
    gone = make.party("gone").pk
    Party.objects.filter(pk=gone).delete()
    before = everything()
    run("backup", tmp_path)
    (file,) = tmp_path.iterdir()
    assert stat.S_IMODE(file.stat().st_mode) == 0o600
    empty()

    run("restore", file)

    assert everything() == before
    assert make.party("new").pk > gone
    with pytest.raises(DatabaseError), transaction.atomic():
        AuditEntry.objects.update(object_name="")


def test_a_backup_sees_one_instant_and_keeps_no_writer_waiting():
    def write():
        make.party("later")
        connection.close()

    make.party("before")
    with tables.snapshot():
        assert Party.objects.count() == 1
        (writer := threading.Thread(target=write)).start()
        writer.join()
        assert Party.objects.count() == 1
    assert Party.objects.count() == 2


def test_neither_command_overwrites_anything(stored, tmp_path):
    run("backup", file := tmp_path / "one.zip")
    before = everything()
    for command in ("backup", "restore"):
        with pytest.raises(CommandError):
            run(command, file)
    assert everything() == before


@pytest.mark.parametrize("damage", ["cut short", "a flipped bit"])
def test_a_damaged_backup_restores_nothing(stored, tmp_path, damage):
    run("backup", file := tmp_path / "one.zip")
    data = bytearray(file.read_bytes())
    with zipfile.ZipFile(file) as archive:
        entry = archive.getinfo("metering_readings/0")
    data[entry.header_offset + 30 + len(entry.filename) + entry.compress_size // 2] ^= 1
    file.write_bytes(data[:-100] if damage == "cut short" else data)
    empty()
    with pytest.raises(CommandError, match=r"one\.zip"):
        run("restore", file)
    assert not Party.objects.exists()
    assert triggers.missing() == []
