"""Whether the installation is working, for a monitor and for the staff's home page."""

import logging
from collections.abc import Callable
from datetime import timedelta

from django.conf import settings

from contracts.core import clock
from contracts.core.models import Heartbeat
from portal.celery import app

logger = logging.getLogger(__name__)

OK, FAILED, UNUSED = "ok", "failed", "unused"


def report() -> dict[str, str]:
    return {"database": _try(_database), "broker": _try(_broker), "beat": _try(beat)}


def beat() -> str:
    """A worker writes the tick that beat queues, so a fresh one shows that both are alive."""
    if settings.CELERY_TASK_ALWAYS_EAGER:
        return UNUSED
    patience = timedelta(seconds=5 * settings.TAKUSO_TICK_SECONDS)
    return OK if Heartbeat.objects.filter(ticked_at__gte=clock.now() - patience).exists() else FAILED


def _database() -> str:
    Heartbeat.objects.exists()
    return OK


def _broker() -> str:
    if settings.CELERY_TASK_ALWAYS_EAGER:
        return UNUSED
    options = {"socket_connect_timeout": 2, "socket_timeout": 2}
    with app.connection_for_write(transport_options=options) as broker:
        broker.ensure_connection(max_retries=0)
    return OK


def _try(check: Callable[[], str]) -> str:
    """The cause goes to the log, because the route is public."""
    try:
        return check()
    except Exception as error:
        logger.error("Health check of %s failed: %s", check.__name__.strip("_"), error)
        return FAILED
