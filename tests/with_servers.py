"""Runs a command with DATABASE_URL set to an empty, private PostgreSQL: `python -m tests.with_servers COMMAND`."""

import argparse
import os
import subprocess
import sys
import tempfile
from contextlib import ExitStack

from tests.servers import Installation, PostgreSQL, Redis


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--broker", action="store_true", help="also set CELERY_BROKER_URL to a private Redis")
    parser.add_argument("--worker", action="store_true", help="also start a worker on that broker")
    parser.add_argument("command", nargs=argparse.REMAINDER)
    options = parser.parse_args()
    with ExitStack() as stack:
        variables = {"DATABASE_URL": stack.enter_context(PostgreSQL("fsync=off")).create("takuso")}
        if options.broker or options.worker:
            variables["CELERY_BROKER_URL"] = stack.enter_context(Redis()).url
        if options.worker:
            folder = stack.enter_context(tempfile.TemporaryDirectory())
            stack.enter_context(Installation(folder, **variables)).worker(concurrency=2)
        return subprocess.run(options.command, env={**os.environ, **variables}).returncode


if __name__ == "__main__":
    sys.exit(main())
