"""分割接続供給. The point's own terms stay those of the whole site under a single service."""

from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from contracts.core.models import Fact, Reach
from contracts.imports.models import Loadable
from contracts.register.models import Contract
from contracts.register.models.points import service_choices
from contracts.terms.calendar import SLOTS, slot_label
from settlement.special.models.base import Dated, point_field

SLOT_CHOICES = [(slot, slot_label(slot)) for slot in range(SLOTS)]


def _kw(label: Any, **options: Any) -> "models.PositiveIntegerField[int | None, int | None]":
    return models.PositiveIntegerField(label, null=True, blank=True, **options)


class Split(Dated):
    class Form(models.TextChoices):
        NOTIFIED = "notified", _("By notified energy (約款15(2)イ(イ))")
        BASE = "base", _("By base energy (約款15(2)イ(ロ))")
        HOURS = "hours", _("By hours of supply (約款15(2)ロ)")

    form = models.CharField(_("form of split supply"), max_length=10, choices=Form)
    history = HistoricalRecords()

    class Meta(Dated.Meta):
        verbose_name = verbose_name_plural = _("split supply")

    def reach(self) -> Reach:
        contracts = Share.objects.filter(split=self.pk).values_list("contract__number", flat=True)
        return Reach([self.point.number, *contracts], self.start_date)


class Share(Fact):
    """One retailer's own service at a split site."""

    party_path = "contract__party"

    split = models.ForeignKey(Split, models.PROTECT, related_name="shares", verbose_name=_("split supply"))
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="+", verbose_name=_("contract"))
    is_adjusted = models.BooleanField(
        _("takes the adjustment"), help_text=_("Unless supply is split by hours, this retailer does not follow demand.")
    )
    first_slot = models.PositiveSmallIntegerField(_("supplies from"), choices=SLOT_CHOICES, null=True, blank=True)
    end_slot = models.PositiveSmallIntegerField(_("supplies until"), choices=SLOT_CHOICES, null=True, blank=True)
    service = models.CharField(_("service"), max_length=30, choices=service_choices)
    contract_kw = _kw(_("own contract power (kW)"), help_text=_("Blank if it is set by the measured peak."))
    standby_a_kw = _kw(_("standby A power (kW)"))
    standby_b_kw = _kw(_("standby B power (kW)"))
    peak_shift_kw = _kw(_("peak-shift power (kW)"))
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("retailer's share")
        verbose_name_plural = _("retailers' shares")
        constraints = [models.UniqueConstraint(name="two_shares_a_split", fields=["split", "is_adjusted"])]

    def __str__(self) -> str:
        return str(self.contract)

    def reach(self) -> Reach:
        return Reach([self.split.point.number, self.contract.number], self.split.start_date)


class NotifiedDay(Loadable):
    """通告電力量. Only files write these."""

    point = point_field()
    date = models.DateField(_("date"))
    half_hours = models.JSONField()
    """48 millionths of a kWh, with -1 for a blank."""

    class Meta:
        verbose_name = verbose_name_plural = _("notified energy")
        constraints = [models.UniqueConstraint(name="one_notice_a_point_day", fields=["point", "date"])]

    def __str__(self) -> str:
        return f"{self.point} {self.date:%Y/%m/%d}"
