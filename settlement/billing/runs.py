"""Starting runs, and seeing them through."""

import logging
import time
from collections.abc import Callable
from datetime import date

from django.conf import settings
from django.db import InterfaceError, OperationalError, connection, transaction
from kombu.exceptions import OperationalError as BrokerError

from contracts.core import audit, background, counters
from contracts.core.models import User
from contracts.core.roles import Role, require_role
from contracts.terms.calendar import month_of
from contracts.terms.messages import Message, Refused, phrase, say
from settlement.billing import engine, queries, tasks
from settlement.billing.models import Chunk, Run
from settlement.billing.second_thread import SecondThread

logger = logging.getLogger(__name__)

STARTED = phrase("run.started", "Started the settlement run")
QUEUE_LOCK = "run-queue"
ATTEMPTS = 5
"""How often `settle` starts again when the facts change under it."""
POLL_SECONDS = 0.1
STALL_SECONDS = 4
PATIENCE_SECONDS = 25
"""How long a wait goes on with no worker, broker or database."""

Report = Callable[[int, int], object]
"""Told how many chunks are done, and of how many."""


def start(month: date, *, by: User | None, issue: bool = False, full: bool = False) -> Run:
    """Queue a run and set the workers going after commit. With no broker, a thread does the work."""
    if by is not None:
        require_role(by, Role.CLERK)
    run = queue(month, by=by, issue=issue, full=full)
    background.after_commit(nudge)
    return run


def settle(
    month: date,
    *,
    issue: bool = False,
    full: bool = False,
    report: Report | None = None,
    warn: Callable[[Message], object] = logger.warning,
) -> Run:
    """Settle a month as the operator, and wait for it."""
    for _ in range(ATTEMPTS):
        run = queue(month, by=None, issue=issue, full=full)
        _wait(run, report, warn)
        if _unless_failed(run).issued_at or not issue:
            return run
        full = False
    raise Refused(say("Readings or terms kept changing, so nothing was issued. Settle again when they have stopped."))


def settle_here(month: date, *, by: User) -> Run:
    """Settle in this process and its transaction, broker or not: workers cannot see what it has not committed."""
    run = queue(month, by=by, issue=False)
    while engine.step():
        pass
    run.refresh_from_db()
    return _unless_failed(run)


def _unless_failed(run: Run) -> Run:
    if run.state == Run.State.FAILED:
        raise Refused(say("Run %(run)s failed: %(error)s", run=run, error=run.error))
    return run


def nudge() -> None:
    """Make sure that someone is working on whatever run is unfinished. It is always safe to call."""
    if settings.CELERY_TASK_ALWAYS_EAGER:
        while tasks.advance():
            pass
    elif Run.objects.filter(state__in=[Run.State.QUEUED, Run.State.RUNNING]).exists():
        try:
            tasks.send(max(1, Chunk.objects.filter(run__state=Run.State.RUNNING, is_done=False).count()))
        except BrokerError as error:
            logger.warning("The broker is out of reach, so the run waits for the next tick: %s", error)


@transaction.atomic
def queue(month: date, *, by: User | None, issue: bool, full: bool = False) -> Run:
    counters.lock(QUEUE_LOCK)
    run, is_new = Run.objects.get_or_create(
        state=Run.State.QUEUED, month=month_of(month), started_by=by, is_to_issue=issue, is_full=full
    )
    if is_new:
        audit.log(STARTED, run, by=by)
    return run


def _wait(run: Run, report: Report | None, warn: Callable[[Message], object]) -> None:
    """Work or watch until the run is over. Messages can be lost, so a run that stalls is nudged again."""
    is_eager = settings.CELERY_TASK_ALWAYS_EAGER
    if not is_eager:
        nudge()
    seen, trouble, second = None, None, SecondThread()
    alive_at = checked_at = time.monotonic()
    while True:
        found = None
        try:
            if not is_eager:
                time.sleep(POLL_SECONDS)
            elif not (possible := tasks.advance()):
                second.wait(POLL_SECONDS)
            elif possible > 1:
                second.start()
            run.refresh_from_db()
            if run.is_over:
                return
            progress = queries.progress(run)
            if report:
                report(*progress)
            if is_eager or progress != seen:
                seen, alive_at, checked_at = progress, time.monotonic(), time.monotonic()
            elif time.monotonic() - checked_at > STALL_SECONDS:
                nudge()
                found, checked_at = _worker_trouble(), time.monotonic()
                alive_at = alive_at if found else checked_at
        except (OperationalError, InterfaceError) as error:
            if connection.vendor == "sqlite" or connection.in_atomic_block:
                raise
            found = say("The database is out of reach: %(error)s", error=str(error).splitlines()[0])
            connection.close()
            time.sleep(1)
        if found and (trouble is None or trouble.code != found.code):
            warn(trouble := found)
        if found and time.monotonic() - alive_at > PATIENCE_SECONDS:
            raise Refused(say("%(trouble)s Run %(run)s will go on once that is mended.", trouble=found, run=run))


def _worker_trouble() -> Message | None:
    try:
        if tasks.advance.app.control.ping(timeout=2, limit=1):
            return None
    except Exception as error:  # Each transport raises its own.
        return say("The broker is out of reach: %(error)s", error=error)
    return say("No worker is answering. Start one with `celery -A portal worker`.")
