from collections.abc import Iterable
from datetime import date
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils.translation import gettext_lazy as _

from contracts.core import clock
from contracts.core.fields import MessageField
from contracts.core.roles import Role


class User(AbstractUser):
    @cached_property
    def roles(self) -> frozenset[str]:
        if self.is_superuser:
            return frozenset(Role.values)
        return frozenset(self.groups.values_list("name", flat=True))


class Frozen(models.Model):
    """A database trigger refuses to change or delete a row for which `frozen_when` holds."""

    frozen_when: ClassVar[str] = "1 = 1"
    """SQL over OLD, valid on both databases."""

    class Meta:
        abstract = True


class Reach(NamedTuple):
    """Which charges a fact can affect."""

    subjects: Iterable[str] | None = None
    """Point numbers, BG codes or contract numbers. None is all of them."""
    since_date: date = date.min
    """The first day of supply that it affects."""


class Fact(models.Model):
    """A row that charges are worked out from. Saving or deleting one makes drafts that it reaches stale.

    Bulk writes send no signal, so they call `changes.record` themselves.
    """

    class Meta:
        abstract = True

    def reach(self) -> Reach:
        return Reach()


class DayRange:
    """For a model that holds from its `start_date` up to, but not on, any `end_date`."""

    start_date: Any
    end_date: Any

    def holds_on(self, day: date) -> bool:
        return bool(self.start_date <= day < (self.end_date or date.max))


class Approvable(models.Model):
    """A request by one member of staff that takes effect when another approves it. See `approvals`."""

    class State(models.TextChoices):
        PENDING = "pending", _("Awaiting approval")
        APPROVED = "approved", _("Approved")
        REJECTED = "rejected", _("Rejected")

    state = models.CharField(_("state"), max_length=10, choices=State, default=State.PENDING, editable=False)
    requested_by = models.ForeignKey(
        User, models.PROTECT, related_name="+", editable=False, verbose_name=_("requested by")
    )
    requested_at = models.DateTimeField(_("requested at"), default=clock.now, editable=False)
    decided_by = models.ForeignKey(
        User, models.PROTECT, related_name="+", null=True, editable=False, verbose_name=_("decided by")
    )
    decided_at = models.DateTimeField(_("decided at"), null=True, editable=False)

    class Meta:
        abstract = True
        constraints = [
            models.CheckConstraint(
                name="%(app_label)s_%(class)s_second_person",
                condition=~models.Q(state="approved")
                | models.Q(decided_by__isnull=False) & ~models.Q(decided_by=models.F("requested_by")),
            )
        ]


class AuditEntry(Frozen):
    recorded_at = models.DateTimeField(_("recorded at"), default=clock.now)
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name=_("user"))
    action = models.CharField(_("action code"), max_length=100, db_index=True)
    message = MessageField(_("what happened"))
    object_type = models.CharField(_("type of object"), max_length=100)
    object_id = models.CharField(_("object ID"), max_length=40)
    object_name = models.TextField(_("object"))

    class Meta:
        verbose_name = _("audit entry")
        verbose_name_plural = _("audit log")
        indexes = [models.Index(fields=["object_type", "object_id"])]

    def __str__(self) -> str:
        return f"{self.object_name}: {self.message}"


class Counter(models.Model):
    """A gapless sequence. Its row stays locked until the transaction that drew from it ends."""

    name = models.CharField(max_length=40, primary_key=True)
    value = models.BigIntegerField(default=0)

    def __str__(self) -> str:
        return f"{self.name} {self.value}"


class Change(models.Model):
    """An entry in the journal of changed facts. An empty subject stands for every subject."""

    revision = models.BigIntegerField(db_index=True)
    subject = models.CharField(max_length=40)
    since_date = models.DateField()

    def __str__(self) -> str:
        return f"{self.revision} {self.subject}"


class Heartbeat(models.Model):
    ticked_at = models.DateTimeField()

    def __str__(self) -> str:
        return str(self.ticked_at)
