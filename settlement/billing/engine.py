"""Moves runs forward one step at a time.

A step is one transaction: it starts a run, plans a phase, works one chunk, or finishes. Any process may take
the next step, and one that dies leaves nothing behind, so no step depends on a message arriving exactly once.
Runs take turns, because one month's corrections and interest rest on what another has drafted.
"""

import gc
import hashlib
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from threading import get_ident

from django.conf import settings
from django.db import InterfaceError, OperationalError, transaction

from contracts.core import changes, clock, counters, database, tries
from contracts.terms.calendar import add_months
from contracts.terms.messages import Refused, say
from settlement.billing import drafts, issuing, warnings
from settlement.billing.models import Chunk, Hold, Run, RunWarning
from settlement.billing.sources import SOURCES, Scope

logger = logging.getLogger(__name__)

MOST_CHANGED = 50_000
"""With more subjects than this to work out again, a run takes them all."""

_in_chunks: set[int] = set()
"""The threads that are working a chunk."""


def step() -> int:
    """Take one step. Returns how many more could now be taken side by side: none if there was nothing to do."""
    return work_a_chunk() or _move_on()


def work_a_chunk() -> int:
    run = Run.objects.filter(state=Run.State.RUNNING).first()
    if run is None:
        return 0
    tries.count(run.chunks.filter(is_done=False))
    with _failing(run), transaction.atomic(), _no_collection():
        # The row lock is the claim. It dies with the process, and the chunk is free again.
        chunk = run.chunks.filter(is_done=False).select_for_update(skip_locked=True).order_by("pk").first()
        if chunk is None:
            return 0
        _unless_hopeless(chunk)
        _work(run, chunk)
    return 1


def _work(run: Run, chunk: Chunk) -> None:
    database.prefer_indexes()
    source, scope = SOURCES[chunk.source], scope_of(run)
    outcome = source.work(scope, chunk.part)
    drafts.store(source, scope, outcome)
    run.chunks.filter(pk=chunk.pk).update(is_done=True, partial=outcome.partial)
    logger.info("Run %s: chunk %s of %s is done", run, chunk.pk, source.name)


def _move_on() -> int:
    run = Run.objects.filter(state__in=[Run.State.RUNNING, Run.State.QUEUED]).order_by("-state", "pk").first()
    if run is None or run.chunks.filter(is_done=False).exists():
        return 0
    with transaction.atomic():
        counters.lock(issuing.RUN_LOCK)  # Waiting for it is no attempt.
        tries.count(Run.objects.filter(pk=run.pk))
    with _failing(run), transaction.atomic():
        counters.lock(issuing.RUN_LOCK)
        run.refresh_from_db()
        if run.state == Run.State.QUEUED and not Run.objects.filter(state=Run.State.RUNNING).exists():
            _begin(run)
        if run.state != Run.State.RUNNING or run.chunks.filter(is_done=False).exists():
            return int(run.is_over)
        _unless_hopeless(run)
        run.tries = 0
        if planned := _plan_next_phase(run):
            return planned
        _finish(run)
    return 1


def _unless_hopeless(work: Run | Chunk) -> None:
    if work.is_hopeless:
        raise Refused(
            say(
                "Step %(step)s was cut short %(count)s times. Check the workers' memory and their log.",
                step=str(work),
                count=tries.MOST,
            )
        )


def _begin(run: Run) -> None:
    run.state, run.as_of_date = Run.State.RUNNING, clock.today()
    run.revision, run.version = changes.current_revision(), _version()
    last = Run.objects.filter(month=run.month, pk__lt=run.pk).order_by("pk").last()
    if last and last.state == Run.State.FINISHED and last.version == run.version and not run.is_full:
        run.base = last if last.as_of_date <= run.as_of_date else None
    run.save()
    logger.info("Run %s began", run)


def _plan_next_phase(run: Run) -> int:
    scope = scope_of(run)
    for phase in sorted({source.phase for source in SOURCES.values()}):
        if run.phase is None or phase > run.phase:
            run.phase = phase
            run.save()
            sources = [source for source in SOURCES.values() if source.phase == phase]
            chunks = (Chunk(run=run, source=s.name, part=part) for s in sources for part in s.plan(scope))
            if planned := len(Chunk.objects.bulk_create(chunks, batch_size=100)):
                return planned
    return 0


def _finish(run: Run) -> None:
    invoices = drafts.total_drafts(run.month)
    messages = warnings.about(run, scope_of(run))
    run.state, run.finished_at = Run.State.FINISHED, clock.now()
    run.save()
    if run.is_to_issue:
        try:
            issuing.issue_drafts(run, invoices, by=None)
        except issuing.StaleDrafts as stale:
            messages.append(stale.message)
    RunWarning.objects.bulk_create(RunWarning(run=run, message=message) for message in messages)
    Chunk.objects.filter(run__month=run.month, run__lt=run.pk).delete()
    logger.info("Run %s finished", run)


def scope_of(run: Run) -> Scope:
    scope = Scope(run.month, run.as_of_date, run_id=run.pk)
    if run.base:
        changed = changes.after(run.base.revision, reaching_before=add_months(run.month, 1))
        subjects = set(changed.values_list("subject", flat=True).distinct()[:MOST_CHANGED])
        subjects.update(Hold.objects.filter(month=run.month).values_list("subject", flat=True)[:MOST_CHANGED])
        if "" not in subjects and len(subjects) < MOST_CHANGED:
            scope.changed, scope.last_as_of_date = frozenset(subjects), run.base.as_of_date
    return scope


@contextmanager
def _failing(run: Run) -> Iterator[None]:
    """A fault in the code fails the run. A lost database does not: the step is simply taken again."""
    try:
        yield
    except (OperationalError, InterfaceError):
        raise
    except Exception as error:
        logger.exception("Run %s failed", run)
        unfinished = Run.objects.filter(pk=run.pk).exclude(state=Run.State.FINISHED)
        cause = str(error) if isinstance(error, Refused) else repr(error)
        unfinished.update(state=Run.State.FAILED, error=cause, finished_at=clock.now())


@contextmanager
def _no_collection() -> Iterator[None]:
    """A chunk makes many objects and no cycles, and looking for cycles would take a fifth of its time."""
    _in_chunks.add(get_ident())
    gc.disable()
    try:
        yield
    finally:
        _in_chunks.discard(get_ident())
        if _in_chunks:
            gc.collect(0)
        else:
            gc.enable()


@cache
def _version() -> str:
    """A digest of the rules and prices. After an upgrade, a month's next run works out every point again."""
    root = Path(__file__).resolve().parents[2]
    folders = [root / "settlement", root / "contracts" / "terms"]
    folders += [Path(settings.TAKUSO_TARIFF_DIR)] if settings.TAKUSO_TARIFF_DIR else []
    files = (path for folder in folders for kind in ("*.py", "*.toml") for path in sorted(folder.rglob(kind)))
    return hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()
