"""The Celery application, for `celery -A portal worker` and `celery -A portal beat`."""

import os
from typing import Any

from celery import Celery, signals
from django.db import connection

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")

app = Celery("takuso")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()


@signals.task_prerun.connect
def drop_a_dead_connection(task: Any, **kwargs: Any) -> None:
    """A worker keeps its connection between tasks, and the database may have restarted meanwhile."""
    if not task.request.is_eager and connection.connection is not None and not connection.is_usable():
        connection.close()
