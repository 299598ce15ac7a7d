"""The journal of changed facts. It tells a run what to work out again, and whether a draft is stale.

A writer holds the revision counter until it commits, so revisions become visible in order: whoever has
read revision N has seen every change up to N.
"""

from collections.abc import Iterable
from datetime import date
from typing import Any

from django.apps import apps
from django.db import connection, transaction
from django.db.models import QuerySet
from django.db.models.signals import post_save, pre_delete, pre_save

from contracts.core import counters
from contracts.core.models import Change, Counter, Fact

MOST_SUBJECTS = 5000
"""Past this many, a change is recorded as reaching every subject."""

_COUNTER = "revision"


def record(subjects: Iterable[str] | None = None, since_date: date = date.min) -> None:
    """Call this in the transaction that changes the facts. It blocks other writers from then on."""
    named = {""} if subjects is None else set(subjects)
    if not named:
        return
    with transaction.atomic():
        revision = counters.draw(_COUNTER)
        Change.objects.bulk_create(
            Change(revision=revision, subject=subject, since_date=since_date)
            for subject in (named if len(named) <= MOST_SUBJECTS else [""])
        )


def current_revision() -> int:
    return Counter.objects.filter(name=_COUNTER).values_list("value", flat=True).first() or 0


def hold_still() -> None:
    """Keep every change of facts from committing until this transaction ends.

    Call it before locking or updating a row that another writer of facts may want, or the two can deadlock.
    """
    counters.lock(_COUNTER)


def after(revision: int, *, reaching_before: date) -> QuerySet[Change]:
    return Change.objects.filter(revision__gt=revision, since_date__lt=reaching_before)


def watch_facts() -> None:
    for model in apps.get_models():
        if issubclass(model, Fact):
            pre_save.connect(_remember_old_reach, sender=model)
            post_save.connect(_record_reach, sender=model)
            pre_delete.connect(_record_reach, sender=model)


def _remember_old_reach(sender: type[Fact], instance: Any, **kwargs: Any) -> None:
    if connection.in_atomic_block:  # Otherwise the row is committed before the revision is drawn.
        hold_still()
    stored = sender._default_manager.filter(pk=instance.pk).first() if instance.pk else None
    instance._old_reach = stored and stored.reach()


def _record_reach(instance: Any, **kwargs: Any) -> None:
    old, new = getattr(instance, "_old_reach", None), instance.reach()
    if old and old != new:
        record(*old)
    record(*new)
