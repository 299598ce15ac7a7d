"""A job from its estimate to its final account, and a settlement for power given up within a year."""

from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition

from contracts.applications.models import Application
from contracts.core.fields import MessageField, choices_of
from contracts.register.models import Contract, Point
from settlement.rules.working import Line, decode_lines, yen
from settlement.rules.works.design import PURPOSES


def purpose_choices() -> list[tuple[str, Any]]:
    return choices_of(PURPOSES)


class Project(models.Model):
    party_path = "contract__party"

    class State(models.TextChoices):
        ESTIMATED = "estimated", _("Estimate awaiting agreement")
        AGREED = "agreed", _("Agreed, not yet started")
        STARTED = "started", _("Under construction")
        COMPLETED = "completed", _("Built and settled")
        CALLED_OFF = "called_off", _("Called off, cost not yet settled")
        WITHDRAWN = "withdrawn", _("Called off and settled")

    application = models.OneToOneField(Application, models.PROTECT, related_name="+", verbose_name=_("application"))
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="+", verbose_name=_("contract"))
    point_number = models.CharField(_("point number"), max_length=22, blank=True, db_index=True)
    purpose = models.CharField(_("kind of works"), max_length=20, choices=purpose_choices)
    state = FSMField(_("state"), choices=State.choices, default=State.ESTIMATED)
    design = models.JSONField(editable=False)
    """The figures, as text, that the amount was last worked out from."""
    estimate = models.TextField(editable=False)
    working = models.TextField(editable=False)
    """The lines as they now stand: the estimate, the final account, or the cost of calling off."""
    disaster_date = models.DateField(_("day of the disaster"), null=True)
    estimate_date = models.DateField(_("estimated on"))
    agreed_date = models.DateField(_("agreed on"), null=True)
    started_date = models.DateField(_("works started on"), null=True)
    completed_date = models.DateField(_("first day of use"), null=True)

    class Meta:
        verbose_name = _("construction job")
        verbose_name_plural = _("construction jobs")

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return f"/works/{self.pk}/"

    @property
    def number(self) -> str:
        return f"W-{self.pk or 0:06}"

    @property
    def status(self) -> str:
        return str(self.State(self.state).label)

    @property
    def tone(self) -> str:
        return {"estimated": "warning", "called_off": "warning", "completed": "success"}.get(self.state, "")

    @property
    def lines(self) -> tuple[Line, ...]:
        return decode_lines(self.working)

    @property
    def amount(self) -> int:
        return yen(self.lines)

    @property
    def estimate_lines(self) -> tuple[Line, ...]:
        return decode_lines(self.estimate)

    @property
    def estimate_amount(self) -> int:
        return yen(self.estimate_lines)

    @property
    def is_open(self) -> bool:
        return self.state in (self.State.ESTIMATED, self.State.AGREED, self.State.STARTED)

    @transition(state, source=State.ESTIMATED, target=State.AGREED)
    def agree(self) -> None:
        """約款74."""

    @transition(state, source=State.AGREED, target=State.STARTED)
    def start(self) -> None:
        """約款71(1)."""

    @transition(state, source=[State.STARTED, State.COMPLETED], target=State.COMPLETED)
    def settle(self) -> None:
        """約款71(2). It is settled again when others come to share the equipment."""

    @transition(state, source=[State.ESTIMATED, State.AGREED, State.STARTED], target=State.CALLED_OFF)
    def call_off(self) -> None:
        """The applicant's notice. Staff then settle its cost."""

    @transition(state, source="*", target=State.WITHDRAWN)
    def withdraw(self) -> None:
        """約款72. Even finished works are charged so if supply never starts."""


class EarlyEnding(models.Model):
    """A decision to settle under 約款54. The amount follows the issued charges, so it is not kept here."""

    application = models.ForeignKey(Application, models.PROTECT, related_name="+", verbose_name=_("application"))
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="+", verbose_name=_("contract"))
    point = models.ForeignKey(Point, models.PROTECT, related_name="+", verbose_name=_("point number"))
    change_date = models.DateField(_("day of the ending or reduction"))
    facts = models.JSONField(editable=False)
    """What the reviewer stated in `ShortUseForm`."""
    is_stale = models.BooleanField(_("waiting to be billed"), default=True, db_index=True)
    cause = MessageField(_("cause"), null=True)
    """Why it could not be worked out."""

    class Meta:
        verbose_name = _("settlement within a year")
        verbose_name_plural = _("settlements within a year")
        constraints = [models.UniqueConstraint(name="one_early_ending", fields=["point", "contract", "change_date"])]

    def __str__(self) -> str:
        return f"{self.point} {self.change_date:%Y/%m/%d}"
