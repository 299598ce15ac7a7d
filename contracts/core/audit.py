"""The audit log, which no one can edit."""

from collections.abc import Iterable

from django.db.models import Model, QuerySet

from contracts.core.models import AuditEntry, User
from contracts.terms.messages import Message


def log(message: Message, target: Model, *, by: User | None) -> None:
    """Record an act. Its phrase code names the action; no user means the operator's own command or beat."""
    log_each(message, [target], by=by)


def log_each(message: Message, targets: Iterable[Model], *, by: User | None) -> None:
    entries = (
        AuditEntry(
            user=by,
            action=message.code,
            message=message,
            object_type=target._meta.label_lower,
            object_id=str(target.pk),
            object_name=str(target),
        )
        for target in targets
    )
    AuditEntry.objects.bulk_create(entries, batch_size=500)


def entries_for(target: Model) -> QuerySet[AuditEntry]:
    entries = AuditEntry.objects.filter(object_type=target._meta.label_lower, object_id=str(target.pk))
    return entries.select_related("user").order_by("pk")
