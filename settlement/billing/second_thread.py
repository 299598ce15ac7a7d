"""With no broker, a command works two chunks at a time, so that it prices one while PostgreSQL stores the other."""

import logging
import time
from contextvars import copy_context
from threading import Thread

from django.db import InterfaceError, OperationalError, connection

from contracts.core import database
from settlement.billing import engine

logger = logging.getLogger(__name__)


class SecondThread:
    """It claims chunks as a worker does. Whatever it leaves undone, the command does."""

    def __init__(self) -> None:
        self._thread: Thread | None = None

    def start(self) -> None:
        """Not on SQLite, which has one writer, nor in a transaction, whose rows another connection cannot see."""
        if database.is_postgresql() and not connection.in_atomic_block and not self._is_working():
            self._thread = Thread(target=copy_context().run, args=[_work], daemon=True)
            self._thread.start()

    def wait(self, seconds: float) -> None:
        """Less, if the thread finishes sooner."""
        if self._thread and self._is_working():
            self._thread.join(seconds)
        else:
            time.sleep(seconds)

    def _is_working(self) -> bool:
        return self._thread is not None and self._thread.is_alive()


def _work() -> None:
    try:
        while engine.work_a_chunk():
            pass
    except (OperationalError, InterfaceError) as error:
        logger.warning("The second thread lost the database, and leaves its chunk to the first: %s", error)
    finally:
        connection.close()
