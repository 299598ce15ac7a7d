"""Applying by file: every row is checked and shown first, and then the good rows are submitted."""

from collections.abc import Iterator
from typing import Any

from celery import shared_task
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import translation

from contracts.applications import cases, workflow
from contracts.applications.fields import PointNumberField
from contracts.applications.models import Application, Batch, BatchRow
from contracts.applications.registry import KINDS, ApplicationKind, Problem
from contracts.core import background, tries
from contracts.core.models import User
from contracts.files import limits
from contracts.files.errors import BadFile
from contracts.files.layouts import Column, Layout
from contracts.files.sources import File, reading, unpack
from contracts.files.tables import Row, Table
from contracts.register.models import Party
from contracts.register.notices import notify
from contracts.terms.messages import Refused, phrase, say

MOST_ROWS = 5000
MOST_MEGABYTES = 10
ROWS_A_STEP = 100

RECEIVED = phrase("applications.file_received", "%(name)s: %(count)s applications were received, and %(bad)s were not.")

_Result = BatchRow.Result


def layout_of(kind: ApplicationKind) -> Layout:
    """The form's own fields, under their labels in either language. Only those that it always needs must be there."""
    form = kind.form(party=None)
    columns = []
    for name, field in form.fields.items():
        with translation.override("ja"):
            header = str(field.label)
        with translation.override("en"):
            columns.append(Column(name, header, (str(field.label),), field.required and name not in form.asked_when))
    return Layout(*columns)


def upload(kind: str, sent: Any, *, party: Party, by: User) -> Batch:
    if not workflow.may_edit(by, party, kind):
        raise PermissionDenied
    limits.check_size(sent.name, sent.size, MOST_MEGABYTES * limits.MEGABYTE)
    file = File.from_bytes(sent.name, sent.read())
    with reading(file.name):
        rows = list(_read(file, KINDS[kind]))
    if not rows:
        raise BadFile(file.name, say("The file has a header but no application."))
    with transaction.atomic():
        batch = Batch.objects.create(
            party=party, kind=kind, name=file.name[-255:], language=translation.get_language() or "ja", created_by=by
        )
        for row in rows:
            row.batch = batch
        BatchRow.objects.bulk_create(rows)
        _queue(batch.pk)
    return batch


def _read(file: File, kind: ApplicationKind) -> Iterator[BatchRow]:
    first, *others = unpack(file)
    if others:
        raise BadFile(file.name, say("Send one sheet or one file at a time."))
    table, lines = Table(first, layout_of(kind)), dict[str, int]()
    if table.unused_headers:
        raise BadFile(file.name, say("These columns are not known: %(names)s.", names=", ".join(table.unused_headers)))
    for count, row in enumerate(table):
        if count == MOST_ROWS:
            raise BadFile(file.name, say("A file may hold up to %(most)s applications. Split it.", most=MOST_ROWS))
        yield _row(row, lines)


def _row(row: Row, lines: dict[str, int]) -> BatchRow:
    made = BatchRow(line=row.number, data={name: row.raw(name).replace("\0", "") for name in row.table.positions})
    number = PointNumberField().to_python(row.raw("point_number"))
    if number and (first := lines.setdefault(number, row.number)) != row.number:
        cause = say("Row %(row)s is for the same point.", row=str(first))
        made.result, made.problems = _Result.BAD, [[row.table.header_of("point_number"), number, str(cause)]]
    return made


@transaction.atomic
def submit(batch: Batch, *, by: User) -> None:
    if not workflow.may_edit(by, batch.party, batch.kind):
        raise PermissionDenied
    batch = Batch.objects.select_for_update().get(pk=batch.pk)
    if batch.is_working or batch.submitted_by:
        raise Refused(say("The file is still being checked, or has already been submitted."))
    batch.submitted_by, batch.is_working = by, True
    batch.save()
    _queue(batch.pk)


def _queue(batch_id: int) -> None:
    background.after_commit(lambda: work_on.delay(batch_id))


@shared_task
def work_on(batch_id: int) -> None:
    tries.count(Batch.objects.filter(pk=batch_id, is_working=True))
    if step(batch_id):
        work_on.delay(batch_id)


def carry_on() -> None:
    """For beat, in case a worker died between two steps."""
    for batch_id in Batch.objects.filter(is_working=True).values_list("pk", flat=True):
        work_on.delay(batch_id)


@transaction.atomic
def step(batch_id: int) -> bool:
    """Check or submit the next few rows. It is safe to repeat, and says whether any are left."""
    if not (batch := Batch.objects.select_for_update(skip_locked=True).filter(pk=batch_id, is_working=True).first()):
        return False
    waiting = batch.rows.filter(result=_Result.GOOD if batch.submitted_by else _Result.UNCHECKED).order_by("pk")
    with translation.override(batch.language):
        if batch.is_hopeless:
            cause = say("The work on this file stopped several times before it reached this row. Send the row again.")
            waiting.update(result=_Result.BAD, problems=[["", "", str(cause)]])
        for row in waiting[:ROWS_A_STEP]:
            _work_on_row(batch, row)
            row.save()
    batch.is_working, batch.tries = waiting.exists(), 0
    batch.save()
    if batch.is_working:
        return True
    if batch.submitted_by:
        count, bad = (batch.rows.filter(result=result).count() for result in (_Result.SUBMITTED, _Result.BAD))
        notify(batch.party, RECEIVED(name=batch.name, count=count, bad=bad), path=batch.get_absolute_url())
    return False


def _work_on_row(batch: Batch, row: BatchRow) -> None:
    try:
        if by := batch.submitted_by:
            with transaction.atomic():
                drafted = workflow.draft(batch.kind, row.data, party=batch.party, by=by)
                row.application, row.result = workflow.submit(drafted, by=by, quietly=True), _Result.SUBMITTED
        else:
            cases.examine(workflow.fill(Application(kind=batch.kind, party=batch.party), row.data))
            row.result = _Result.GOOD
        return
    except cases.Unacceptable as refusal:
        problems = refusal.problems
    except Refused as refusal:
        problems = [Problem(refusal.message)]
    except PermissionDenied:
        problems = [Problem(say("Whoever submitted the file may no longer apply for this company."))]
    fields = KINDS[batch.kind].form(party=None).fields
    row.result = _Result.BAD
    row.problems = [
        [str(fields[name].label) if name in fields else "", row.data.get(name, "")[:60], str(cause)]
        for cause, name in problems
    ]
