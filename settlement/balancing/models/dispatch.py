"""Instructions under 約款39, and the cost of an N-1 trip."""

from datetime import date, timedelta
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from contracts.core.fields import ExactField, choices_of
from contracts.core.models import Approvable, Fact, Reach
from contracts.register.models import Contract, Point, ReceivingTerms
from contracts.register.queries import in_force
from contracts.terms.calendar import JAPAN
from settlement.balancing.models.base import during, group_field
from settlement.rules.balancing import deadlines
from settlement.rules.balancing.dispatch import CAUSE_LABELS, PLANT_CAUSES, SUPPORT_LABELS, Cause

MOST_YEN = 10**13


def cause_choices() -> list[tuple[str, Any]]:
    return choices_of(CAUSE_LABELS)


def support_choices() -> list[tuple[str, Any]]:
    return choices_of(SUPPORT_LABELS)


class Instruction(Fact):
    """給電指令: an order to limit or stop output, use or transfer. Or a balancing unit's own failure."""

    party_path = "group__contract__party"

    group = group_field("instructions")
    point = models.ForeignKey(
        Point, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("point number")
    )
    cause = models.CharField(_("ground of the instruction"), max_length=15, choices=cause_choices)
    issued_at = models.DateTimeField(
        _("instructed at"),
        help_text=_(
            "Lost energy is made up only if this is an hour or less before the first half-hour (約款39(4)-(6))."
        ),
    )
    start_at = models.DateTimeField(_("limited from"))
    end_at = models.DateTimeField(_("lifted at"))
    curtailed_kw = ExactField(_("power curtailed (kW)"), validators=[MinValueValidator(0)], max_digits=14)
    note = models.CharField(_("note on the instruction"), max_length=300, blank=True)
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("dispatch instruction")
        verbose_name_plural = _("dispatch instructions")
        constraints = [
            models.CheckConstraint(
                name="instruction_lifted_after_start",
                condition=models.Q(end_at__gt=models.F("start_at")),
                violation_error_message=_("It must be lifted after it starts."),
            )
        ]

    def __str__(self) -> str:
        return f"{self.point or self.group} {self.start_at.astimezone(JAPAN):%Y/%m/%d %H:%M}"

    @property
    def start_date(self) -> date:
        return self.start_at.astimezone(JAPAN).date()

    @property
    def last_date(self) -> date:
        return (self.end_at - timedelta(seconds=1)).astimezone(JAPAN).date()

    @property
    def is_made_up(self) -> bool:
        """Whether the operator supplies what was lost: only where the plan could no longer be changed."""
        if self.cause != Cause.INTERCONNECTOR and not (
            self.cause in PLANT_CAUSES and self.group.contract.kind == Contract.Kind.GENERATION
        ):
            return False
        first_slot = (self.start_at - deadlines.start_of(self.start_date)) // deadlines.HALF_HOUR
        return self.issued_at >= deadlines.start_of(self.start_date, first_slot) - deadlines.GATE

    def reach(self) -> Reach:
        return Reach([self.group.code], self.start_date)

    def clean(self) -> None:
        if not (self.group_id and self.cause and self.start_at):
            return
        kind = self.group.contract.kind
        if self.cause == Cause.INTERCONNECTOR and kind != Contract.Kind.SUPPLY:
            raise ValidationError(_("Make-up supply for an interconnector is for a demand group (約款39(4))."))
        if self.cause == Cause.TRANSFER and kind != Contract.Kind.TRANSFER:
            raise ValidationError(_("This ground applies to transfer supply only (約款39(2)ニ)."))
        if self.cause == Cause.UNIT_FAILURE and kind != Contract.Kind.GENERATION:
            raise ValidationError(_("A balancing unit belongs to a generation group."))
        if kind == Contract.Kind.GENERATION and not self._is_the_groups_plant():
            raise ValidationError({"point": _("Give a receiving point that is in this group on that day.")})

    def _is_the_groups_plant(self) -> bool:
        day = self.start_date
        if self.group.plant_shares.filter(during(day, None), start_date__lte=day, point=self.point_id).exists():
            return True
        terms = ReceivingTerms.objects.filter(
            in_force(day), point=self.point_id, contract=self.group.contract_id
        ).first()
        return bool(terms and self.group == (terms.group or terms.contract.groups.earliest("pk")))


def _yen(label: Any, **options: Any) -> Any:
    return models.PositiveBigIntegerField(label, validators=[MaxValueValidator(MOST_YEN)], **options)


class TripCost(Approvable):
    """約款39(9) and 附則18: a request to pay for an N-1 trip. A later one for the same trip corrects it."""

    instruction = models.ForeignKey(
        Instruction, models.PROTECT, related_name="+", limit_choices_to={"cause": "trip"}, verbose_name=_("N-1 trip")
    )
    support = models.CharField(_("how the energy is sold"), max_length=15, choices=support_choices)
    replacement_yen = _yen(_("cost of replacement, with tax (yen)"))
    restart_yen = _yen(_("cost of restarting, with tax (yen)"), default=0)
    saved_yen = _yen(_("generating cost saved, with tax (yen)"), default=0)
    unit_price = ExactField(
        _("FIT price or premium, with tax (yen/kWh)"), default=0, max_digits=10, validators=[MinValueValidator(0)]
    )
    limit_yen = _yen(_("most that OCCTO accepts (yen)"), null=True, blank=True)

    class Meta(Approvable.Meta):
        verbose_name = _("payment for an N-1 trip")
        verbose_name_plural = _("payments for N-1 trips")

    def __str__(self) -> str:
        return str(self.instruction)
