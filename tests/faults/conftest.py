"""A small region in a private PostgreSQL, with a private Redis, and what a calm run makes of it."""

import itertools
import os
from contextlib import contextmanager

import pytest

from bench import region
from tests import servers

POINTS = 40
SETTLE = ("settle", "2025-07", "--issue")
BOOKS = """
    SELECT number, i.contract_id, obligation_date, total, tax, kind, subject, version, amount, working
    FROM billing_invoice i JOIN billing_charge c ON c.invoice_id = i.id
    WHERE number IS NOT NULL ORDER BY number, subject, kind
"""
_names = (f"test{number}" for number in itertools.count())


class Scene(servers.Installation):
    """An installation on its own copy of the loaded region."""

    def __init__(self, folder, server, *, broker=None, template="loaded"):
        self.server, self.broker, self.database = server, broker, next(_names)
        url = server.create(self.database, template)
        variables = {"CELERY_BROKER_URL": broker.url} if broker else {}
        super().__init__(folder, DATABASE_URL=url, TAKUSO_CHUNK_POINTS="8", TAKUSO_TICK_SECONDS="1", **variables)

    def sql(self, statement):
        with self.server.connect(self.database) as connection:
            cursor = connection.execute(statement)
            return cursor.fetchall() if cursor.description else None

    def books(self):
        return self.sql(BOOKS)

    @contextmanager
    def stopping_writes_to(self, table):
        """Yields a function that waits until some process is stopped mid-transaction at that table."""
        connection = self.server.connect(self.database, autocommit=False)
        connection.execute(f"LOCK TABLE {table} IN SHARE MODE")
        waiting = f"SELECT 1 FROM pg_locks WHERE NOT granted AND relation = '{table}'::regclass"
        try:
            yield lambda: servers.wait_until(lambda: self.sql(waiting), f"a write to {table}")
        finally:
            connection.close()

    def settle(self):
        return self.start(*SETTLE)

    def assert_ends_as(self, calm, *commands):
        """A command that gave up may be run again, and no more than that."""
        if any(command.wait(timeout=300) for command in commands):
            self.run(*SETTLE)
        assert self.books() == calm
        self.run("audit")


@pytest.fixture(scope="session")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("region")
    readings = region.write_readings(folder / "readings.csv", range(POINTS), region.FIRST_MONTH)
    return region.write_register(folder, POINTS), readings


@pytest.fixture(scope="session")
def server(files, tmp_path_factory):
    if not (servers.INITDB and servers.REDIS_SERVER):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("the fault tests need PostgreSQL and Redis installed")
    with servers.PostgreSQL("fsync=off") as started:
        with servers.Installation(tmp_path_factory.mktemp("first"), DATABASE_URL=started.create("loaded")) as site:
            site.run("migrate")
            site.run("load", *files[0])
            started.create("registered", "loaded")
            site.run("load", files[1])
        yield started


@pytest.fixture(scope="session")
def calm(server, tmp_path_factory):
    with Scene(tmp_path_factory.mktemp("calm"), server) as scene:
        scene.run(*SETTLE)
        books = scene.books()
    assert sum(row[5] == "wheeling" for row in books) == POINTS
    return books


@pytest.fixture
def scene(server, calm, tmp_path):
    with servers.Redis() as broker, Scene(tmp_path, server, broker=broker) as made:
        yield made


@pytest.fixture
def without_broker(server, calm, tmp_path):
    with Scene(tmp_path, server, template="registered") as made:
        yield made
