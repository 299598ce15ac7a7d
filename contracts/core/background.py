"""With no broker a task runs where it is called, which would keep a page from showing its progress."""

from collections.abc import Callable
from threading import Thread

from django.conf import settings
from django.db import connection


def start(send_tasks: Callable[[], object]) -> None:
    """Call it here if it only sends messages, or if no other connection could see this one's writes."""
    if not settings.CELERY_TASK_ALWAYS_EAGER or connection.in_atomic_block:
        send_tasks()
        return

    def work() -> None:
        try:
            send_tasks()
        finally:
            connection.close()

    Thread(target=work).start()
