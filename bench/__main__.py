"""Times whole commands on a made-up region, and prints the figures as Markdown."""

import argparse
import compileall
import csv
import json
import os
import platform
import sys
import tempfile
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from subprocess import Popen

from bench import independent, region
from bench.timing import Timing, pysam_now, time_command
from tests.servers import ROOT, Installation, PostgreSQL, Redis

SAMPLE = 500
ROUNDS = 3
POSTGRESQL_OPTIONS = ("shared_buffers=512MB", "max_wal_size=4GB")


@dataclass
class Bench:
    folder: Path
    count: int
    server: PostgreSQL | None = None

    def write_files(self) -> None:
        """In other processes, because a child's peak memory starts from its parent's."""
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

    def row(self, name: str, timings: list[Timing], *, per_point: bool = True) -> None:
        """The middle one by its ratio to PySAM, and the range of that ratio."""
        timings.sort(key=lambda each: each.times_pysam(self.count))
        middle, ratios = timings[len(timings) // 2], [f"{each.times_pysam(self.count):.1f}" for each in timings]
        ratio = ratios[len(ratios) // 2] + (f" ({ratios[0]} to {ratios[-1]})" if len(ratios) > 1 else "")
        rates = f"{self.count / middle.seconds:,.0f} | {middle.pysam:,.0f} | {ratio}" if per_point else " | | "
        megabytes = f"{max(each.megabytes for each in timings):.0f}" if middle.megabytes else ""
        print(f"| {name} | {middle.seconds:.1f} | {rates} | {megabytes} |", flush=True)

    def timed(
        self, name: str, site: Installation, *args: object, per_point: bool = True, workers: Sequence[Popen] = ()
    ) -> None:
        self.row(name, [time_command(site, args, workers)], per_point=per_point)

    def repeated(self, name: str, site: Installation, *args: object) -> None:
        """On PostgreSQL, several times from the same stored state."""
        if not self.server:
            self.timed(name, site, *args)
            return
        self.server.create("before", template="bench")
        timings = []
        for _ in range(ROUNDS):
            self.server.drop("bench")
            self.server.create("bench", template="before")
            timings.append(time_command(site, args))
        self.server.drop("before")
        self.row(name, timings)

    def load(self, title: str, site: Installation) -> None:
        print(f"\n{title}, {self.count:,} points\n")
        print("| Command | Seconds | Point-months a second | PySAM | x PySAM | Peak MB |")
        print("|---|--:|--:|--:|--:|--:|")
        site.run("migrate")
        self.timed("`load`, register", site, "load", *self.register)
        self.repeated("`load`, readings", site, "load", self.first)
        self.row("The floor: read and sum", [Timing(probe(site, "floor"), pysam_now())])

    def settle(self, site: Installation, *, is_quick: bool) -> None:
        self.repeated("`settle --issue`", site, "settle", "2025-07", "--issue")
        if is_quick:
            return
        site.run("load", self.second)
        self.repeated("`settle --issue`, the month after", site, "settle", "2025-08", "--issue")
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
        self.repeated("`settle --issue`, imbalance of one group", site, "settle", "2025-09", "--issue")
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
            self.timed(f"`settle --issue`, {count} worker(s)", site, "settle", "2025-07", "--issue", workers=workers)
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
            self.server = server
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
        self.server = None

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
        print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
        bench = Bench(Path(folder), options.points)
        bench.write_files()
        if options.only != "sqlite":
            bench.on_postgresql(is_quick=options.quick)
        if options.only != "postgresql":
            bench.on_sqlite(is_quick=options.quick)


if __name__ == "__main__":
    main()
