"""Measures on a supply point's power: backup, storage, standby use, power factor and the peak shift."""

from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from contracts.core.models import Approvable, Fact, Reach
from contracts.terms.calendar import DAY
from settlement.special.models.base import Dated, Hours, day_of, number, optional, point_field, require_high_voltage


def _percent(label: Any, **options: Any) -> Any:
    return models.PositiveSmallIntegerField(label, validators=[MinValueValidator(1), MaxValueValidator(100)], **options)


class Backup(Dated):
    """自家発補給, 約款19(2)ニ. The point's terms give the ordinary power alone."""

    kw = models.PositiveIntegerField(_("backup power (kW)"), validators=[MinValueValidator(1)])
    has_light_load_measure = models.BooleanField(_("light-load measure applies (附則14(1))"), default=False)
    history = HistoricalRecords()

    class Meta(Dated.Meta):
        verbose_name = verbose_name_plural = _("backup for own generation")


class BackupUse(Hours):
    point = point_field()
    is_for_light_load = models.BooleanField(
        _("declared under the light-load measure"),
        default=False,
        help_text=_("It counts as ordinary backup use all the same if it goes outside the hours of light load."),
    )
    history = HistoricalRecords()

    class Meta(Hours.Meta):
        verbose_name = verbose_name_plural = _("use of backup")

    def reach(self) -> Reach:
        return Reach([self.point.number], day_of(self.starts_at))

    def clean(self) -> None:
        if self.point_id and self.starts_at:
            day = day_of(self.starts_at)
            if not any(backup.holds_on(day) for backup in Backup.objects.filter(point=self.point_id)):
                raise ValidationError(_("The point has no backup power on that day (約款19(2)ニ)."))


class CurtailmentHours(Hours):
    """附則14(1)イ(ハ): hours for which the operator announced that renewables may be curtailed."""

    history = HistoricalRecords()

    class Meta(Hours.Meta):
        verbose_name = verbose_name_plural = _("announced curtailment hours")

    def reach(self) -> Reach:
        return Reach(Backup.objects.values_list("point__number", flat=True), day_of(self.starts_at))


class StandbyUse(Hours):
    class Line(models.TextChoices):
        A = "standby_a", _("Standby service A")
        B = "standby_b", _("Standby service B")

    point = point_field()
    line = models.CharField(_("standby line"), max_length=10, choices=Line)
    is_excused = models.BooleanField(_("excess is the operator's fault"), default=False)
    history = HistoricalRecords()

    class Meta(Hours.Meta):
        verbose_name = verbose_name_plural = _("use of a standby line")

    def reach(self) -> Reach:
        return Reach([self.point.number], day_of(self.starts_at))

    def clean(self) -> None:
        if self.point_id and self.starts_at and self.line:
            terms = require_high_voltage(self.point_id, day_of(self.starts_at))
            if not getattr(terms, f"{self.line}_kw"):
                raise ValidationError(_("The point does not have that standby service on that day."))


class PowerFactorChange(Dated):
    """約款33(8)."""

    may_overlap = True

    percent = _percent(_("new power factor (%)"))
    earlier_percent = _percent(
        _("power factor before the equipment changed (%)"),
        null=True,
        blank=True,
        help_text=_(
            "Give it if equipment changed: that one period is then prorated between the two. "
            "Leave it blank for an agreed factor, which holds for the whole of every period that it reaches."
        ),
    )
    history = HistoricalRecords()

    class Meta(Dated.Meta):
        verbose_name = verbose_name_plural = _("change of power factor")


class Storage(Dated):
    """附則4. The loss rate is agreed for a year at a time."""

    is_for_low_voltage = True

    loss_percent = number(_("storage loss rate (%)"), most=100)
    storage_kw = number(_("maximum power into storage (kW)"))
    other_kw = number(_("maximum power of other use (kW)"))
    storage_percent = optional(
        _("agreed share of energy into storage (%)"), most=100, help_text=_("Blank if a meter measures storage.")
    )
    history = HistoricalRecords()

    class Meta(Dated.Meta):
        verbose_name = verbose_name_plural = _("storage measure")


class PeakShiftEnding(Approvable, Fact):
    """約款19(4)ハ: the operator withdraws the discount."""

    point = point_field()
    end_date = models.DateField(_("first day without the discount"))
    reason = models.TextField(_("why it ends"), max_length=2000)
    is_waived = models.BooleanField(
        _("nothing is taken back"),
        default=False,
        help_text=_("Only where it ends because the light-load measure takes its place (附則14(2)イ(ニ))."),
    )

    class Meta(Approvable.Meta):
        verbose_name = verbose_name_plural = _("withdrawal of a peak-shift discount")

    def __str__(self) -> str:
        return f"{self.point} {self.end_date:%Y/%m/%d}"

    def reach(self) -> Reach:
        return Reach([self.point.number] if self.state == self.State.APPROVED else [], self.end_date - DAY)

    def clean(self) -> None:
        if self.point_id and self.end_date:
            require_high_voltage(self.point_id, self.end_date)
            if not require_high_voltage(self.point_id, self.end_date - DAY).peak_shift_kw:
                raise ValidationError(_("The point has no peak-shift discount on the day before."))
