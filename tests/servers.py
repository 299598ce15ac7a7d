"""Private PostgreSQL, Redis and Takuso processes, for the fault tests and the benchmark."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psycopg
import redis

ROOT = Path(__file__).resolve().parent.parent
_DEBIAN = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
INITDB = _DEBIAN[-1] if _DEBIAN else shutil.which("initdb")
REDIS_SERVER = shutil.which("redis-server")


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(condition, what, seconds=120):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"gave up waiting for {what}")
        time.sleep(0.05)
    return result


class PostgreSQL:
    def __init__(self, *options):
        self.folder, self.port, self.options = Path(tempfile.mkdtemp(prefix="takuso-pg-")), free_port(), options

    def __enter__(self):
        if os.geteuid() == 0:
            shutil.chown(self.folder, "postgres")
        self._run("initdb", "-A", "trust", "-U", "postgres", "-E", "UTF8", "--locale=C", "--no-sync")
        self.start()
        return self

    def __exit__(self, *error):
        self.crash()
        shutil.rmtree(self.folder)

    def start(self):
        options = " ".join([f"-p {self.port} -h 127.0.0.1 -k {self.folder}", *(f"-c {each}" for each in self.options)])
        self._run("pg_ctl", "-w", "-l", self.folder / "log", "-o", options, "start")

    def crash(self):
        self._run("pg_ctl", "-w", "-m", "immediate", "stop")

    def url(self, database):
        return f"postgres://postgres@127.0.0.1:{self.port}/{database}"

    def connect(self, database="postgres", *, autocommit=True):
        return psycopg.connect(self.url(database), autocommit=autocommit)

    def create(self, database, template="template1"):
        with self.connect() as connection:
            connection.execute(f"CREATE DATABASE {database} TEMPLATE {template} STRATEGY FILE_COPY")
        return self.url(database)

    def drop(self, database):
        with self.connect() as connection:
            connection.execute(f"DROP DATABASE {database} WITH (FORCE)")

    def _run(self, program, *args):
        command = [Path(INITDB).parent / program, "-D", self.folder / "data", *args]
        user = "postgres" if os.geteuid() == 0 else None  # PostgreSQL refuses to run as root.
        subprocess.run(command, user=user, cwd=self.folder, check=True, stdout=subprocess.DEVNULL)


class Redis:
    """It saves nothing, so it comes back empty."""

    def __init__(self):
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.client = redis.Redis.from_url(self.url)

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *error):
        self.crash()

    def start(self):
        command = [REDIS_SERVER, "--port", str(self.port), "--bind", "127.0.0.1", "--save", ""]
        self.process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        wait_until(self._answers, "Redis")

    def crash(self):
        self.process.kill()
        self.process.wait()

    def _answers(self):
        with suppress(redis.ConnectionError):
            return self.client.ping()


class Installation:
    """Runs commands against one database. Each worker gets a home of its own, so no disk is shared."""

    def __init__(self, folder, **variables):
        self.folder = Path(folder)
        self.folder.mkdir(parents=True, exist_ok=True)
        inherited = ("DATABASE_URL", "CELERY_BROKER_URL", "DJANGO_SETTINGS_MODULE")
        self.env = {name: value for name, value in os.environ.items() if name not in inherited}
        self.env.update(TAKUSO_HOME=str(self.folder / "home"), **variables)
        self.started = []

    def __enter__(self):
        return self

    def __exit__(self, *error):
        for process in self.started:
            self.kill(process)

    def start(self, *args, **options):
        """Start a `takuso` command."""
        return self.python("manage.py", *args, **options)

    def run(self, *args, status=0):
        process = self.start(*args)
        assert process.wait(timeout=300) == status, self.output(process)
        return self.output(process)

    def celery(self, *args):
        home = self.folder / f"home-{len(self.started)}"
        return self.python("-m", "celery", "-A", "portal", *args, "--loglevel=INFO", TAKUSO_HOME=str(home))

    def worker(self, *args, concurrency=1):
        name = f"worker{len(self.started)}@localhost"
        process = self.celery("worker", "-c", str(concurrency), "-n", name, "--without-mingle", *args)
        wait_until(lambda: " ready." in self.output(process), "a worker")
        return process

    def python(self, *args, **variables):
        log = self.folder / f"output-{len(self.started)}"
        with log.open("wb") as output:
            process = subprocess.Popen(
                [sys.executable, *map(str, args)],
                cwd=ROOT,
                env={**self.env, **variables},
                stdout=output,
                stderr=output,
                start_new_session=True,
            )
        self.started.append(process)
        return process

    def output(self, process):
        return (self.folder / f"output-{self.started.index(process)}").read_text()

    def kill(self, process):
        """SIGKILL, with its children."""
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()
