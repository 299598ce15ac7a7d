"""Starts each of Takuso's services from compose.yaml as a process, and checks that they work together.

Each has a TAKUSO_HOME of its own, as containers do, so they share only PostgreSQL and Redis.
"""

import os
import re
import secrets
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import psycopg
import requests
import yaml

ROOT = Path(__file__).resolve().parent.parent
SERVICES = yaml.safe_load((ROOT / "compose.yaml").read_text())["services"]
DOT_ENV = {"TAKUSO_SECRET_KEY": secrets.token_hex(32), "TAKUSO_HOSTS": "takuso.example", "TAKUSO_TICK_SECONDS": "3"}
PROGRAMS = {"takuso": [str(ROOT / "manage.py")], "celery": ["-m", "celery"]}
BEHIND_PROXY = {"Host": "takuso.example", "X-Forwarded-Proto": "https"}
NOTIFY = """
from contracts.register.models import Party
from contracts.register.notices import notify
from contracts.terms.messages import verbatim
notify(Party.objects.create(code="1", name="架空電力", email="desk@kakuu.example"), verbatim("届きました"))
"""


@contextmanager
def new_database():
    server, name = os.environ["DATABASE_URL"], f"takuso_compose_{secrets.token_hex(4)}"
    with psycopg.connect(server, dbname="postgres", autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name} ENCODING 'UTF8' TEMPLATE template0")
        try:
            yield (
                re.sub(r"/[^/?]*(?=\?|$)", f"/{name}", server, count=1) if urlsplit(server).path else f"{server}/{name}"
            )
        finally:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


class Site:
    def __init__(self, folder, database):
        self.folder, self.database = Path(folder), database
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = str(free.getsockname()[1])
        self.running = []

    def start(self, name, command=None, **more):
        service = SERVICES[name]
        given = {
            key: re.sub(r"\$\{(\w+):[-?][^}]*\}", lambda found: DOT_ENV.get(found[1], ""), value)
            for key, value in service["environment"].items()
        }
        ours = {"DATABASE_URL": self.database, "CELERY_BROKER_URL": os.environ["CELERY_BROKER_URL"]}
        environment = {"PATH": os.environ["PATH"], "TAKUSO_HOME": str(self.folder / name), **given, **ours, **more}
        program, *words = command or service["command"]
        words = [{"0.0.0.0": "127.0.0.1", "8000": self.port}.get(word, word) for word in words]
        return subprocess.Popen([sys.executable, *PROGRAMS[program], *words], env=environment, cwd=ROOT)

    def run(self, name, command=None, **more):
        if self.start(name, command, **more).wait():
            sys.exit(f"Failed: {command or name}")

    def stop(self):
        for process in self.running:
            process.terminate()
        for process in self.running:
            try:
                process.wait(60)
            except subprocess.TimeoutExpired:
                process.kill()

    def get(self, path, **headers):
        with requests.Session() as session:
            session.trust_env = False
            return session.get(
                f"http://127.0.0.1:{self.port}{path}", headers=headers, allow_redirects=False, timeout=30
            )

    def wait_for(self, what, holds):
        deadline = time.monotonic() + 180
        while time.monotonic() < deadline and all(process.poll() is None for process in self.running):
            try:
                if holds():
                    return
            except requests.ConnectionError:
                pass
            time.sleep(0.5)
        sys.exit(f"Never happened: {what}")


def main():
    with ExitStack() as stack:
        site = Site(stack.enter_context(tempfile.TemporaryDirectory()), stack.enter_context(new_database()))
        stack.callback(site.stop)
        site.run("migrate")
        site.run("web", ["takuso", "check", "--deploy", "--fail-level=WARNING"])
        setup = ["takuso", "setup", "--no-input", "--name=架空送配電", "--username=admin"]
        site.run("web", setup, TAKUSO_ADMIN_PASSWORD=secrets.token_hex(12))
        site.running += [site.start(name) for name in ("web", "worker", "beat")]

        well = dict.fromkeys(("status", "database", "broker", "beat"), "ok")
        site.wait_for("a healthy site", lambda: site.get("/health/").json() == well)
        assert site.get("/sign-in/", Host="takuso.example").headers["Location"] == "https://takuso.example/sign-in/"
        page = site.get("/sign-in/", **BEHIND_PROXY)
        assert "架空送配電" in page.text and "Strict-Transport-Security" in page.headers
        assert site.get("/static/takuso/portal.css", **BEHIND_PROXY).status_code == 200

        site.run("web", ["takuso", "shell", "-v0", "-c", NOTIFY])
        letters = site.folder / "worker" / "mail"
        site.wait_for(
            "mail from the worker", lambda: any("届きました" in path.read_text() for path in letters.glob("*"))
        )
        site.run("web", ["takuso", "backup", str(site.folder)])
    print("compose.yaml: its commands work together.")


if __name__ == "__main__":
    main()
