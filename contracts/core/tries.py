"""Counts the attempts at a piece of work. Celery delivers a task that kills its worker again without limit."""

from datetime import timedelta
from typing import Any

from django.db import models, transaction
from django.db.models import F, QuerySet, Subquery

from contracts.core import clock

MOST = 5
_TOGETHER = timedelta(seconds=1)
"""Workers that reach for one row at the same moment make one attempt between them."""


class Tried(models.Model):
    tries = models.SmallIntegerField(default=0, editable=False)
    tried_at = models.DateTimeField(null=True, editable=False)

    class Meta:
        abstract = True

    @property
    def is_hopeless(self) -> bool:
        return self.tries > MOST


@transaction.atomic
def count(waiting: QuerySet[Any]) -> None:
    """Count an attempt at the first row that no one is working on.

    Call it before the transaction that does the work, so that the count outlives the process.
    """
    first, now = waiting.select_for_update(skip_locked=True).order_by("pk").values("pk")[:1], clock.now()
    row = waiting.model.objects.filter(pk=Subquery(first)).exclude(tried_at__gt=now - _TOGETHER)
    row.update(tries=F("tries") + 1, tried_at=now)
