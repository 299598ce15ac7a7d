"""Times whole commands on a made-up region, and prints the figures as Markdown."""

import argparse
import compileall
import csv
import json
import os
import platform
import re
import sys
import tempfile
import time
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from subprocess import Popen

from bench import independent, region, yardstick
from tests.servers import ROOT, Installation, PostgreSQL, Redis

SAMPLE = 500
POSTGRESQL_OPTIONS = ("shared_buffers=512MB", "max_wal_size=4GB")


@dataclass
class Bench:
    folder: Path
    count: int
    pysam: float

    def write_files(self) -> None:
        with ProcessPoolExecutor(2) as apart:
            self.first, self.second, self.register, self.correction, self.group = (
                job.result()
                for job in [
                    apart.submit(region.write_readings, self.folder / "1.csv", range(self.count), region.FIRST_MONTH),
                    apart.submit(region.write_readings, self.folder / "2.csv", range(self.count), region.SECOND_MONTH),
                    apart.submit(region.write_register, self.folder, self.count),
                    apart.submit(region.write_correction, self.folder / "correction.csv", self.count),
                    apart.submit(region.write_group, self.folder, self.count),
                ]
            )

    def row(self, name: str, seconds: float, megabytes: float | None = None, *, per_point: bool = True) -> None:
        rate = f"{self.count / seconds:,.0f} | {self.count / seconds / self.pysam:.1f}" if per_point else " | "
        print(f"| {name} | {seconds:.1f} | {rate} | {f'{megabytes:.0f}' if megabytes else ''} |", flush=True)

    def timed(
        self, name: str, site: Installation, *args: object, per_point: bool = True, helped_by: Sequence[Popen] = ()
    ) -> None:
        start = time.perf_counter()
        process = site.start(*args)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            sys.exit(f"{name} failed:\n{site.output(process)}")
        seconds = time.perf_counter() - start
        kilobytes = max([usage.ru_maxrss, *(peak_kilobytes(worker.pid) for worker in helped_by)])
        self.row(name, seconds, kilobytes / 1024, per_point=per_point)

    def load(self, title: str, site: Installation) -> None:
        print(f"\n{title}, {self.count:,} points\n")
        print("| Command | Seconds | Point-months a second | x PySAM | Peak MB |\n|---|--:|--:|--:|--:|")
        site.run("migrate")
        self.timed("`load`, register", site, "load", *self.register)
        self.timed("`load`, readings", site, "load", self.first)
        self.row("The floor: read and sum", probe(site, "floor"))

    def settle(self, site: Installation, *, is_quick: bool) -> None:
        self.timed("`settle --issue`", site, "settle", "2025-07", "--issue")
        if is_quick:
            return
        site.run("load", self.second)
        self.timed("`settle --issue`, the month after", site, "settle", "2025-08", "--issue")
        exported = self.folder / "charges.csv"
        self.timed(
            "`export charges`, one month",
            site,
            "export",
            "charges",
            "--month=2025-08",
            "--format=csv",
            f"--output={exported}",
        )
        self.check(exported)
        self.pages = probe(site, "pages")
        site.run("load", self.correction)
        self.timed("`settle --issue`, ten points corrected", site, "settle", "2025-08", "--issue", per_point=False)
        self.timed("`settle --issue`, nothing new", site, "settle", "2025-08", "--issue", per_point=False)
        self.tick = probe(site, "tick")
        site.run("load", *self.group)
        self.timed("`settle --issue`, imbalance of one group", site, "settle", "2025-09", "--issue")
        if "imbalance_" not in site.run("export", "charges", "--month=2025-09", "--format=csv"):
            sys.exit("No imbalance was billed.")

    def check(self, exported: Path) -> None:
        sites = {each.number: each for each in map(region.site, range(0, self.count, max(1, self.count // SAMPLE)))}
        with exported.open(encoding="utf-8-sig") as file:
            rows = (row for row in csv.DictReader(file) if row["kind"] == "wheeling")
            billed = {row["subject"]: int(row["amount"]) for row in rows if row["subject"] in sites}
        expected = {number: independent.wheeling_charge(each, region.SECOND_MONTH) for number, each in sites.items()}
        if wrong := [number for number in expected if billed.get(number) != expected[number]]:
            sys.exit(
                f"{len(wrong)} amounts differ, such as {wrong[0]}: {billed.get(wrong[0])}, not {expected[wrong[0]]}"
            )
        self.checked = len(expected)

    def report(self) -> None:
        print(f"\n{self.checked} sampled amounts agree with the independent route.\n")
        print(f"A beat tick with nothing new: {1000 * self.tick:.0f} ms\n")
        print("Pages, ms: " + ", ".join(f"{name} {ms:.0f}" for name, ms in self.pages.items()), flush=True)

    def workers(self, server: PostgreSQL, count: int) -> None:
        url = server.create("workers", template="loaded")
        with (
            Redis() as broker,
            Installation(self.folder / "workers", DATABASE_URL=url, CELERY_BROKER_URL=broker.url) as site,
        ):
            workers = [site.worker() for _ in range(count)]
            self.timed(f"`settle --issue`, {count} worker(s)", site, "settle", "2025-07", "--issue", helped_by=workers)
        server.drop("workers")

    def daily(self, server: PostgreSQL) -> None:
        with Installation(self.folder / "daily", DATABASE_URL=server.create("daily")) as site:
            site.run("migrate")
            site.run("load", *self.register)
            with ProcessPoolExecutor(1) as apart:
                files = apart.submit(region.split_by_day, self.first).result()
            self.timed("`load`, readings in a file for each day", site, "load", *files)
            self.timed("`settle --issue`, from those files", site, "settle", "2025-07", "--issue")
        server.drop("daily")

    def on_postgresql(self, *, is_quick: bool) -> None:
        with PostgreSQL(*POSTGRESQL_OPTIONS) as server:
            with Installation(self.folder / "postgresql", DATABASE_URL=server.create("bench")) as site:
                self.load("PostgreSQL", site)
                if not is_quick:
                    server.create("loaded", template="bench")
                self.settle(site, is_quick=is_quick)
            if not is_quick:
                self.workers(server, 1)
                self.workers(server, 2)
                self.daily(server)
                self.report()
                print(f"\nBytes a point-month: {storage(server, self.count)}")

    def on_sqlite(self, *, is_quick: bool) -> None:
        with Installation(self.folder / "sqlite") as site:
            self.load("SQLite", site)
            self.settle(site, is_quick=is_quick)
        if not is_quick:
            self.report()


def probe(site: Installation, name: str) -> object:
    process = site.python("-m", "bench.probes", name)
    if process.wait():
        sys.exit(site.output(process))
    return json.loads(site.output(process).splitlines()[-1])


def peak_kilobytes(pid: int) -> int:
    """The most that a running process, or any of its children, has held."""
    own = re.search(r"VmHWM:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())[1]
    children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    return max([int(own), *map(peak_kilobytes, map(int, children))])


def storage(server: PostgreSQL, count: int) -> str:
    sizes = "SELECT sum(pg_total_relation_size(oid)) FROM pg_class WHERE relkind = 'r' AND relname LIKE %s"
    with server.connect("bench") as connection:
        tables = {"readings": "metering_readings%", "charges": "billing_charge"}
        found = {name: connection.execute(sizes, [like]).fetchone()[0] for name, like in tables.items()}
    return ", ".join(f"{name} {size / count / 2:,.0f}" for name, size in found.items())


def main() -> None:
    parser = argparse.ArgumentParser(prog="bin/bench", description=__doc__)
    parser.add_argument("points", type=int, nargs="?", default=100_000)
    parser.add_argument("--only", choices=["postgresql", "sqlite"], help="one database, not both")
    parser.add_argument("--quick", action="store_true", help="only load and settle the first month")
    options = parser.parse_args()
    for package in ("contracts", "settlement", "portal"):
        compileall.compile_dir(ROOT / package, quiet=1)  # As pip does on installing.
    with tempfile.TemporaryDirectory(prefix="takuso-bench-") as folder:
        # Heavy work is done in other processes, because a child's peak memory starts from its parent's.
        with ProcessPoolExecutor(1) as apart:
            pysam = apart.submit(yardstick.point_months_a_second).result()
        print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
        print(f"PySAM: {pysam:,.0f} point-months a second", flush=True)
        bench = Bench(Path(folder), options.points, pysam)
        bench.write_files()
        if options.only != "sqlite":
            bench.on_postgresql(is_quick=options.quick)
        if options.only != "postgresql":
            bench.on_sqlite(is_quick=options.quick)


if __name__ == "__main__":
    main()
