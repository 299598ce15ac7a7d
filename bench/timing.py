"""Times a whole command, with the yardstick measured just before and just after it.

A shared machine's speed can halve from one minute to the next, so one yardstick would not do for a whole run.
"""

import os
import re
import sys
import time
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from subprocess import Popen
from typing import NamedTuple

from bench import yardstick
from tests.servers import Installation


class Timing(NamedTuple):
    seconds: float
    pysam: float
    """Point-months a second."""
    megabytes: float | None = None

    def times_pysam(self, count: int) -> float:
        return count / self.seconds / self.pysam


def pysam_now() -> float:
    """In another process, because a child's peak memory starts from its parent's."""
    with ProcessPoolExecutor(1) as apart:
        return apart.submit(yardstick.point_months_a_second).result()


def time_command(site: Installation, args: Sequence[object], workers: Sequence[Popen] = ()) -> Timing:
    os.sync()  # What was written earlier would otherwise go to disk during this command.
    before, start = pysam_now(), time.perf_counter()
    process = site.start(*args)
    _, status, usage = os.wait4(process.pid, 0)
    seconds, process.returncode = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"{args[0]} failed:\n{site.output(process)}")
    kilobytes = max([usage.ru_maxrss, *(_peak_kilobytes(worker.pid) for worker in workers)])
    return Timing(seconds, (before + pysam_now()) / 2, kilobytes / 1024)


def _peak_kilobytes(pid: int) -> int:
    """The most that a running process, or any of its children, has held."""
    own = re.search(r"VmHWM:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())[1]
    children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    return max([int(own), *map(_peak_kilobytes, map(int, children))])
