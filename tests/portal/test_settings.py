import logging
import os
import secrets
import subprocess
import sys
from datetime import timedelta
from pathlib import Path

import pytest

from contracts.core import clock
from contracts.core.tasks import tick
from portal import health, logs

MANAGE = Path(__file__).parents[2] / "manage.py"
PRODUCTION = {"TAKUSO_ENV": "production", "TAKUSO_SECRET_KEY": secrets.token_hex(32), "TAKUSO_HOSTS": "takuso.example"}


def takuso(home, *arguments, **variables):
    environment = {"PATH": os.environ["PATH"], "TAKUSO_HOME": str(home), **variables}
    return subprocess.run([sys.executable, MANAGE, *arguments], env=environment, capture_output=True, text=True)


@pytest.mark.slow
def test_the_deployment_checks_are_clean_in_production(settings):
    result = takuso(settings.TAKUSO_HOME, "check", "--deploy", "--fail-level=WARNING", **PRODUCTION)
    assert result.returncode == 0, result.stderr


@pytest.mark.parametrize(
    ("name", "value"), [("TAKUSO_SECRET_KEY", ""), ("TAKUSO_HOSTS", ""), ("TAKUSO_HOSTS", "*"), ("TAKUSO_ENV", "prod")]
)
def test_production_refuses_to_start_without_its_secret_and_hosts(tmp_path, name, value):
    result = takuso(tmp_path, "serve", **{**PRODUCTION, name: value})
    assert result.returncode == 1
    assert name in result.stderr
    assert "Traceback" not in result.stderr


@pytest.mark.parametrize(
    "text", ["Bearer takuso_{}", "/invitations/accept/{}/", "/password/reset/MQ/{}/", "redis://:{}@cache:6379/0"]
)
def test_a_log_line_holds_no_secret(text):
    secret = "ab12" * 16
    line = logs.Formatter().format(logging.makeLogRecord({"msg": "Failed: %s", "args": (text.format(secret),)}))
    assert "Failed" in line
    assert secret not in line


@pytest.mark.django_db
def test_health_needs_only_the_database_when_there_is_no_broker(client):
    reply = client.get("/health/")
    assert (reply.status_code, reply.json()) == (
        200,
        {"status": "ok", "database": "ok", "broker": "unused", "beat": "unused"},
    )


@pytest.mark.django_db
def test_health_fails_five_minutes_after_the_last_tick(client, settings):
    tick()
    settings.CELERY_TASK_ALWAYS_EAGER = False
    assert health.report() == {"database": "ok", "broker": "ok", "beat": "ok"}
    with clock.pretend(clock.now() + timedelta(minutes=5, seconds=1)):
        reply = client.get("/health/")
    assert (reply.status_code, reply.json()["beat"]) == (503, "failed")
