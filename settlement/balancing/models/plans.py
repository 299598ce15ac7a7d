"""Every version of every plan. Rows are only added."""

from functools import cached_property
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from contracts.core import clock
from contracts.core.fields import choices_of
from contracts.core.models import Frozen, User
from contracts.imports.models import Loadable
from settlement.balancing.models.base import group_field
from settlement.rules.balancing import deadlines
from settlement.rules.balancing.deadlines import STAGE_LABELS, Stage
from settlement.rules.balancing.plans import OPPOSITE, Key, Series, Version


def stage_choices() -> list[tuple[str, Any]]:
    return choices_of(STAGE_LABELS)


class Submission(Frozen, Loadable):
    party_path = "group__contract__party"

    class Channel(models.TextChoices):
        PAGE = "page", _("Entered on the page")
        FILE = "file", _("Uploaded as a file")
        API = "api", _("Sent through the API")
        OPERATOR = "operator", _("Loaded by the operator")

    stage = models.CharField(_("kind of plan"), max_length=10, choices=stage_choices)
    channel = models.CharField(_("how it was submitted"), max_length=10, choices=Channel)
    submitted_at = models.DateTimeField(_("plan received at"), default=clock.now)
    submitted_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name=_("plan sent by"))
    is_late = models.BooleanField(_("first sent after the deadline"), default=False)

    class Meta:
        abstract = True


class Plan(Submission):
    """One version of a group's half-hourly plans for a day."""

    group = group_field("plans")
    date = models.DateField(_("day of supply"))
    values = models.JSONField(editable=False)
    """{"item:code": 48 whole kWh}."""

    class Meta:
        verbose_name = _("half-hourly plan")
        verbose_name_plural = _("half-hourly plans")
        indexes = [models.Index(fields=["group", "date"])]

    def __str__(self) -> str:
        return f"{self.group} {self.date:%Y/%m/%d}"

    @cached_property
    def series(self) -> Series:
        return {Key.parse(key): values for key, values in self.values.items()}

    @property
    def version(self) -> Version:
        if self.stage == Stage.FINAL:
            return Version(0, self.series, any(key.item in OPPOSITE for key in self.series))
        return Version(deadlines.first_open_slot(self.date, self.submitted_at), self.series, True)


class Outlook(Submission):
    """One version of a yearly, monthly or weekly plan. No charge rests on it."""

    group = group_field("outlooks")
    first_date = models.DateField(_("period opening on"))
    rows = models.JSONField(editable=False)
    """[first day, "item:code", weekday peak, weekday low, holiday peak, holiday low], in kW."""

    class Meta:
        verbose_name = _("yearly, monthly or weekly plan")
        verbose_name_plural = _("yearly, monthly and weekly plans")

    def __str__(self) -> str:
        return f"{self.group} {self.get_stage_display()} {self.first_date:%Y/%m/%d}"


class Reminder(models.Model):
    """Marks that beat has done one of a day's checks for a group, so that it is done once."""

    group = group_field("+")
    date = models.DateField()
    stage = models.CharField(max_length=10)

    class Meta:
        constraints = [models.UniqueConstraint(name="reminded_once", fields=["date", "stage", "group"])]

    def __str__(self) -> str:
        return f"{self.group} {self.date:%Y/%m/%d}"
