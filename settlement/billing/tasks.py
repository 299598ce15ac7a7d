from celery import shared_task
from django.conf import settings
from django.db import InterfaceError, OperationalError

from settlement.billing import engine

MOST_SIDE_BY_SIDE = 256


@shared_task(autoretry_for=(OperationalError, InterfaceError), retry_backoff=True, retry_backoff_max=10, max_retries=8)
def advance() -> int:
    """Take whichever step is next, then pass the baton on. A second delivery just takes another step, or none."""
    possible = engine.step()
    if not settings.CELERY_TASK_ALWAYS_EAGER:
        send(possible)
    return possible


def send(count: int) -> None:
    for _ in range(min(count, MOST_SIDE_BY_SIDE)):
        advance.delay()
