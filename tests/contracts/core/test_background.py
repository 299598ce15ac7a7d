"""Work that dies, and work that a request leaves to a thread."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection

from contracts.applications import batches
from contracts.applications.models import Batch
from contracts.core import clock, tries
from contracts.imports import uploads
from contracts.imports.models import Upload
from contracts.register.models import PriceRevision
from settlement.billing import engine, runs, sources
from settlement.billing.models import Chunk, Run
from settlement.ratemaking import impact
from settlement.ratemaking.models import ImpactPart
from tests import factories as make

MAY = make.day("2025-05-01")


class Killed(BaseException):
    pass


def until_it_gives_up(work, *, dying_at):
    """Run the work once a minute, killing it at any statement that holds that text. Returns how often it died."""
    deaths = []

    def kill(execute, sql, params, many, context):
        if dying_at in sql:
            deaths.append(sql)
            raise Killed
        return execute(sql, params, many, context)

    for minutes in range(3 * tries.MOST):
        with (
            suppress(Killed),
            clock.pretend(clock.now() + timedelta(minutes=minutes)),
            connection.execute_wrapper(kill),
        ):
            work()
    return len(deaths)


def upload():
    return uploads.receive([SimpleUploadedFile("a.csv", b"a,b\n1,2\n")], by=make.staff("clerk"))


def application_file():
    member = make.member()
    kind = batches.KINDS["supply_point"]
    headers = batches.layout_of(kind).headers
    content = f"{','.join(headers)}\n{','.join('1' * len(headers))}\n".encode()
    return batches.upload(kind.code, SimpleUploadedFile("a.csv", content), party=make.party(), by=member)


def repricing():
    make.supply_point()
    PriceRevision.objects.create(effective_date=MAY, service="lighting_standard", item="basic_breaker", unit_price=999)
    return impact.start_for_revision(MAY, MAY, by=make.staff("analyst"))


@pytest.mark.parametrize("statement", ['FROM "metering_readings"', 'INSERT INTO "billing_chunk"'])
def test_a_run_fails_once_a_chunk_or_its_planning_has_died_five_times(db, english, monkeypatch, statement):
    class Reading(sources.Source):
        name, kinds = "reading", ()

        def work(self, scope, part):
            connection.cursor().execute('SELECT 1 FROM "metering_readings"')

    monkeypatch.setattr(engine, "SOURCES", {"reading": Reading()})
    run = runs.queue(MAY, by=None, issue=False)
    assert until_it_gives_up(engine.step, dying_at=statement) == 5
    run.refresh_from_db()
    assert run.state == Run.State.FAILED
    assert "was cut short 5 times" in run.error


def test_many_workers_reaching_for_one_chunk_make_one_attempt(db):
    run = runs.queue(MAY, by=None, issue=False)
    Chunk.objects.bulk_create([Chunk(run=run), Chunk(run=run)])
    with clock.pretend(clock.now()):
        for _ in range(20):
            tries.count(run.chunks.all())
    assert [chunk.tries for chunk in run.chunks.order_by("pk")] == [1, 0]


def test_an_upload_that_keeps_dying_is_refused(db):
    sent = upload()
    assert until_it_gives_up(lambda: uploads.work_on(sent.pk), dying_at='"content" FROM') == 5
    assert uploads.outcomes_of(Upload.objects.get(state="refused"))[0].reason.code == "imports.gave_up"


def test_an_application_file_that_keeps_dying_says_so_on_its_rows(db, english):
    batch = application_file()
    assert until_it_gives_up(batches.carry_on, dying_at='SET "batch_id"') == 5
    assert not Batch.objects.get().is_working
    assert "stopped several times" in batch.rows.get(result="bad").problems[0][2]


def test_a_part_of_an_impact_that_keeps_dying_is_reported_as_left_out(db):
    part = repricing().parts.get()
    assert until_it_gives_up(lambda: impact.work(part.pk), dying_at="register_supplyterms") == 5
    part.refresh_from_db()
    assert (part.queued_at, part.held, part.held_example.code) == (None, 12, "ratemaking.gave_up")


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize(
    ("request_it", "model", "done"),
    [
        (upload, Upload, {"state": "refused"}),
        (application_file, Batch, {"is_working": False}),
        (repricing, ImpactPart, {"queued_at": None}),
        (lambda: runs.start(MAY, by=None), Run, {"state": "finished"}),
    ],
)
def test_with_no_broker_a_request_does_none_of_the_work_itself(request_it, model, done):
    before, statements = set(threading.enumerate()), []

    def note(execute, sql, *rest):
        statements.append(sql)
        return execute(sql, *rest)

    def request():
        with connection.execute_wrapper(note):
            request_it()
        connection.close()

    with ThreadPoolExecutor(1) as server:
        server.submit(request).result()
    for thread in set(threading.enumerate()) - before:
        thread.join()
    assert not [sql for sql in statements if '"tries" +' in sql]
    assert model.objects.filter(**done).exists()
