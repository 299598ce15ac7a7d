"""Sends tasks once their work is stored. Beat finds that work again, so a message that is lost only delays it."""

import logging
from collections.abc import Callable
from threading import Thread, current_thread, main_thread

from django.conf import settings
from django.db import connection, transaction
from kombu.exceptions import OperationalError as BrokerError

logger = logging.getLogger(__name__)


def after_commit(send_tasks: Callable[[], object]) -> None:
    transaction.on_commit(lambda: _start(send_tasks))


def _start(send_tasks: Callable[[], object]) -> None:
    """With no broker a task runs where it is called, so a request leaves it to a thread and shows its progress.

    A command, which has the main thread, waits for it.
    """
    if settings.CELERY_TASK_ALWAYS_EAGER and current_thread() is not main_thread():
        Thread(target=_work, args=[send_tasks]).start()
        return
    try:
        send_tasks()
    except BrokerError as error:
        logger.warning("The broker is out of reach, so the work waits for a later tick: %s", error)


def _work(send_tasks: Callable[[], object]) -> None:
    try:
        send_tasks()
    except Exception:
        logger.exception("Work in the background failed, and waits for a later tick")
    finally:
        connection.close()
