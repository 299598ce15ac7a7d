"""What the tariff asks about a plant beyond its receiving terms."""

from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from contracts.core.fields import ExactField
from contracts.core.models import Fact, Reach
from contracts.register.models import Contract
from contracts.terms.calendar import DAY, add_months
from contracts.terms.messages import Refused
from settlement.balancing.models.base import Dated, group_field, plant_field
from settlement.rules import generation_relief


def _optional(label: Any, help_text: Any, most: int | None = None) -> Any:
    limits = [MinValueValidator(0), *([MaxValueValidator(most)] if most else [])]
    return ExactField(label, null=True, blank=True, validators=limits, help_text=help_text)


class PlantDetail(Dated):
    one_at_a_time = ("point_id",)

    class Access(models.TextChoices):
        FIRM = "firm", _("Firm")
        NON_FIRM = "non_firm", _("Non-firm")
        DEEMED_FIRM = "deemed_firm", _("Non-firm, but firm in local congestion (附則16)")

    point = plant_field()
    access = models.CharField(_("access to the network"), max_length=15, choices=Access, default=Access.FIRM)
    dispatch_price = _optional(
        _("contract price of make-up supply (yen/kWh)"), _("約款26(2)ニ: with tax, where a separate contract sets it.")
    )
    is_balancing_unit = models.BooleanField(
        _("balancing unit above low voltage"),
        default=False,
        help_text=_("約款31(20)イ: its plan counts as its output, except while it has failed."),
    )
    has_minimum_discount = models.BooleanField(
        _("minimum discount"),
        default=False,
        help_text=_("附則19(7): it ran by 2024/03/31 in one of the listed municipalities."),
    )
    power_percent = _optional(
        _("chargeable share of power (%)"),
        _("附則19(1), (4) and (5): for a mixed site, by output, contracted power or certified biomass ratio."),
        100,
    )
    energy_percent = _optional(
        _("chargeable share of energy (%)"), _("附則19(4)ロ(ロ) and (5): the agreed or non-biomass share."), 100
    )
    site_kw = _optional(
        _("site's power under another contract (kW)"),
        _("附則19(6): where the site takes last-resort or island supply, and has no supply point here."),
    )
    is_excess_excused = models.BooleanField(
        _("excess is the operator's fault"), default=False, help_text=_("約款41(2): no excess charge on these days.")
    )
    history = HistoricalRecords()

    class Meta(Dated.Meta):
        verbose_name = verbose_name_plural = _("special terms of a plant")

    def __str__(self) -> str:
        return f"{self.point} {self.start_date:%Y/%m/%d}"

    def reach(self) -> Reach:
        return Reach([self.point.number], self.start_date)


class PlantShare(Dated):
    """約款22(2)ロ and 30(1)イ: one group's part of a plant. A shared plant has a row for every group, its own too."""

    party_path = "group__contract__party"
    one_at_a_time = ("point_id", "group_id")

    point = plant_field()
    group = group_field("plant_shares", Contract.Kind.GENERATION)
    contracted_kw = ExactField(_("contracted receiving power (kW)"), validators=[MinValueValidator(Decimal("0.1"))])
    rank = models.PositiveSmallIntegerField(
        _("rank in dividing the energy"),
        help_text=_("Each group in turn takes up to its plan. The last takes the rest."),
    )
    biomass_percent = _optional(
        _("biomass ratio (%)"), _("附則5(8): the group takes this share of the meter, whatever its plan."), 100
    )
    is_separately_metered = models.BooleanField(
        _("divided by a second meter or by agreement"),
        default=False,
        help_text=_("附則5(7) and 9(2): load the group's share as reported energy each day."),
    )
    is_exempt = models.BooleanField(
        _("pays no generation charge"), default=False, help_text=_("附則19(1) and (4): the share is FIT or FIP energy.")
    )
    history = HistoricalRecords()

    class Meta(Dated.Meta):
        verbose_name = _("share of a plant")
        verbose_name_plural = _("shares of plants")

    def __str__(self) -> str:
        return f"{self.point} {self.group}"

    def reach(self) -> Reach:
        return Reach([self.point.number, self.group.code], self.start_date)


class PlantRelief(Fact):
    """附則20(13)-(15): relief for a plant that a designated disaster damaged."""

    point = plant_field()
    disaster_date = models.DateField(_("day of the disaster"))
    designated_date = models.DateField(_("day the disaster was designated"))
    requested_date = models.DateField(_("day relief was requested"))
    idle_until_date = models.DateField(
        _("day generation resumed"),
        null=True,
        blank=True,
        help_text=_("As agreed. Leave it blank while the plant is idle; if it never stopped, give the disaster's day."),
    )
    unusable_kw = _optional(_("power out of service (kW)"), _("附則20(15): the part of the plant that cannot run."))
    repaired_date = models.DateField(_("day it was repaired"), null=True, blank=True)
    history = HistoricalRecords()

    class Meta:
        verbose_name = verbose_name_plural = _("disaster relief for a plant")
        constraints = [models.UniqueConstraint(name="one_plant_relief_a_disaster", fields=["point", "disaster_date"])]

    def __str__(self) -> str:
        return f"{self.point} {self.disaster_date:%Y/%m/%d}"

    def reach(self) -> Reach:
        return Reach([self.point.number], add_months(self.disaster_date, -3) - DAY)

    def clean(self) -> None:
        if self.disaster_date and self.designated_date and self.requested_date:
            try:
                generation_relief.check_request(self.disaster_date, self.designated_date, self.requested_date)
            except Refused as refusal:
                raise ValidationError(str(refusal)) from refusal

    @property
    def relief(self) -> generation_relief.Relief:
        return generation_relief.Relief(self.disaster_date, self.idle_until_date, self.unusable_kw, self.repaired_date)
