"""Real processes are stopped at a chosen write and then killed, or have their servers killed under them."""

import shutil
import signal
import threading

import pytest

from bench import region
from tests.faults.conftest import SETTLE, Scene
from tests.servers import Redis, wait_until

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("faults")]

IN_A_CHUNK = "billing_charge"
WHILE_ISSUING = "ledger_entry"


def test_settle_says_when_no_worker_is_alive_and_finishes_once_one_starts(scene, calm):
    command = scene.settle()
    wait_until(lambda: "celery -A portal worker" in scene.output(command), "the warning")
    assert scene.books() == []
    worker = scene.worker()
    scene.assert_ends_as(calm, command)
    assert "of wheeling is done" in scene.output(worker)


@pytest.mark.parametrize("table", [IN_A_CHUNK, WHILE_ISSUING])
def test_a_worker_is_killed(scene, calm, table):
    worker = scene.worker()
    with scene.stopping_writes_to(table) as stopped:
        command = scene.settle()
        stopped()
        scene.kill(worker)
    assert scene.books() == []
    scene.worker()
    scene.assert_ends_as(calm, command)


def test_a_chunk_that_kills_its_worker_fails_the_run(scene):
    worker = scene.worker("--include=tests.faults.deadly")
    assert "5回" in scene.run(*SETTLE, status=1)
    assert scene.sql("SELECT state FROM billing_run") == [("failed",)]
    assert scene.books() == []
    assert "SIGKILL" in scene.output(worker)


def test_a_worker_keeps_its_connection_and_replaces_one_that_died(scene, calm):
    others = "FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()"
    worker = scene.worker()
    scene.assert_ends_as(calm, scene.settle())
    assert scene.sql(f"SELECT pg_terminate_backend(pid, 5000) {others} AND backend_type = 'client backend'")
    scene.run("shell", "-c", "from contracts.core.tasks import tick; tick.delay()")
    wait_until(lambda: scene.sql("SELECT 1 FROM core_heartbeat"), "the tick", seconds=30)
    assert "Traceback" not in scene.output(worker)


def test_a_rate_impact_is_queued_behind_other_work_and_reprices_every_point(scene, calm):
    scene.run("shell", "-c", "from tests.faults.acts import start_impact; start_impact()")
    scene.run("shell", "-c", "from contracts.core.tasks import tick; tick.delay()")
    worker = scene.worker()
    wait_until(lambda: not scene.sql("SELECT 1 FROM ratemaking_impactpart WHERE queued_at IS NOT NULL"), "the impact")
    output = scene.output(worker)
    assert output.index("tasks.tick[") < output.index("tasks.reprice[")
    billed = {row[6]: row[8] for row in calm if row[5] == "wheeling"}
    assert dict(scene.sql("SELECT subject, before FROM ratemaking_impactrow WHERE side <> 'generation'")) == billed
    assert scene.sql("SELECT 1 FROM ratemaking_impactrow WHERE after > before")


def test_an_upload_is_loaded_by_a_worker_that_shares_no_folder_with_the_site(server, calm, files, tmp_path):
    sent = shutil.copy(files[1], tmp_path)
    with Redis() as broker, Scene(tmp_path, server, broker=broker, template="registered") as scene:
        scene.run("shell", "-c", f"from tests.faults.acts import upload; upload({sent!r})")
        scene.worker()
        wait_until(lambda: scene.sql("SELECT state FROM imports_upload") == [("checked",)], "the check")
        scene.run("shell", "-c", "from tests.faults.acts import confirm_upload; confirm_upload()")
        wait_until(lambda: scene.sql("SELECT state FROM imports_upload") == [("loaded",)], "the load")
        scene.assert_ends_as(calm, scene.settle())


def test_work_is_stored_and_its_sender_goes_on_when_redis_stops_answering(scene):
    scene.broker.process.send_signal(signal.SIGSTOP)
    command = scene.start("shell", "-c", "from tests.faults.acts import start_impact; start_impact()")
    assert command.wait(timeout=90) == 0
    assert "The broker is out of reach" in scene.output(command)
    assert scene.sql("SELECT count(*) FROM ratemaking_impact") == [(1,)]


def test_redis_restarts_empty(scene, calm):
    scene.worker()
    with scene.stopping_writes_to(IN_A_CHUNK) as stopped:
        command = scene.settle()
        stopped()
        scene.broker.crash()
    scene.broker.start()
    scene.assert_ends_as(calm, command)


def test_postgresql_restarts(scene, calm):
    scene.worker()
    with scene.stopping_writes_to(IN_A_CHUNK) as stopped:
        command = scene.settle()
        stopped()
        scene.server.crash()
    scene.server.start()
    scene.assert_ends_as(calm, command)
    assert "Traceback" not in scene.output(command)


def test_every_task_is_delivered_twice(scene, calm):
    relayed, finished = [], threading.Event()

    def relay():
        while not finished.is_set():
            if popped := scene.broker.client.brpop(["celery", "celery\x06\x163"], timeout=0.2):
                relayed.append(scene.broker.client.lpush("twice", popped[1], popped[1]))

    thread = threading.Thread(target=relay)
    thread.start()
    try:
        scene.worker("--queues=twice", concurrency=2)
        scene.assert_ends_as(calm, scene.settle())
    finally:
        finished.set()
        thread.join()
    assert relayed


def test_two_commands_settle_at_once_on_two_workers(scene, calm):
    scene.worker(), scene.worker()
    scene.assert_ends_as(calm, scene.settle(), scene.settle())


def test_two_beats_tick_at_once(scene, calm):
    turn_on = "o = queries.operator(); o.settle_from_date, o.issues_automatically = '2025-07-01', True; o.save()"
    scene.run("shell", "-c", f"from contracts.register import queries; {turn_on}")
    scene.worker(concurrency=2)
    beats = [scene.celery("beat"), scene.celery("beat")]
    wait_until(lambda: all(scene.output(beat).count("Sending due task") > 2 for beat in beats), "both beats")
    wait_until(lambda: scene.sql("SELECT 1 FROM billing_run WHERE month = '2025-08-01' AND state = 'finished'"), "runs")
    scene.assert_ends_as(calm)
    assert scene.sql("SELECT count(*) FROM billing_run WHERE month = '2025-07-01'") == [(1,)]


def test_readings_change_during_a_run(scene, calm, files, tmp_path):
    first = region.site(0)
    row = [first.number, first.period(region.FIRST_MONTH)[2], *[9] * 48]
    scene.run("load", region.write_csv(tmp_path / "wrong.csv", ["地点特定番号", "年月日", *region.SLOT_NAMES], [row]))
    scene.worker()
    with scene.stopping_writes_to(IN_A_CHUNK) as stopped:
        command = scene.settle()
        stopped()
        scene.run("load", "--again", files[1])
    scene.assert_ends_as(calm, command)


def test_load_and_then_settle_are_killed_halfway_and_two_commands_take_over(without_broker, calm, files):
    scene = without_broker
    with scene.stopping_writes_to("core_change") as stopped:
        command = scene.start("load", files[1])
        stopped()
        scene.kill(command)
    assert scene.sql("SELECT count(*) FROM metering_readings") == [(0,)]
    scene.run("load", files[1])
    with scene.stopping_writes_to(IN_A_CHUNK) as stopped:
        command = scene.settle()
        stopped()
        scene.kill(command)
    scene.assert_ends_as(calm, scene.settle(), scene.settle())


def test_postgresql_restarts_under_both_threads_of_a_command_with_no_broker(without_broker, calm, files):
    scene = without_broker
    scene.run("load", files[1])
    with scene.stopping_writes_to(IN_A_CHUNK):
        command = scene.settle()
        wait_until(lambda: len(scene.sql("SELECT pid FROM pg_locks WHERE NOT granted")) == 2, "both threads")
        scene.server.crash()
    scene.server.start()
    scene.assert_ends_as(calm, command)
    assert "Traceback" not in scene.output(command)
