import logging

from celery import shared_task

from contracts.core import clock
from contracts.core.hooks import every_tick
from contracts.core.models import Heartbeat

logger = logging.getLogger(__name__)


@shared_task(reject_on_worker_lost=False)  # The next tick takes its place.
def tick() -> None:
    """Beat's one task. A job that fails is logged, and the others still run."""
    for job in every_tick.functions:
        try:
            job()
        except Exception:
            logger.exception("%s.%s failed", job.__module__, job.__name__)
    Heartbeat.objects.update_or_create(pk=1, defaults={"ticked_at": clock.now()})
