"""附則20."""

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from contracts.core.models import Approvable, Fact, Reach
from contracts.terms.calendar import add_months
from settlement.special.models.base import optional, point_field


class Disaster(Approvable):
    """Approval gives relief to every listed point, whether it takes supply or generates."""

    name = models.CharField(_("name of the disaster"), max_length=100)
    disaster_date = models.DateField(_("day of the disaster"))
    designated_date = models.DateField(_("day the disaster was designated"))
    requested_date = models.DateField(_("day relief was requested"))
    point_numbers = models.TextField(
        _("points that were damaged"),
        blank=True,
        help_text=_("Supply and receiving point numbers, one a line. Retailers can apply for more points later."),
    )

    class Meta(Approvable.Meta):
        verbose_name = verbose_name_plural = _("declaration of a disaster")

    def __str__(self) -> str:
        return f"{self.name} {self.disaster_date:%Y/%m/%d}"


class Relief(Fact):
    point = point_field()
    disaster = models.ForeignKey(
        Disaster,
        models.PROTECT,
        related_name="reliefs",
        limit_choices_to={"state": "approved"},
        verbose_name=_("disaster"),
    )
    idle_until_date = models.DateField(
        _("day use resumed"),
        null=True,
        blank=True,
        help_text=_("As agreed. If blank, the readings decide, and a point with no meter gets no daily discount."),
    )
    unusable_kw = optional(_("power out of service (kW)"), help_text=_("附則20(6). Count 10 A or 1 kVA as 1 kW."))
    repaired_date = models.DateField(_("day it was repaired"), null=True, blank=True)
    history = HistoricalRecords()

    class Meta:
        verbose_name = verbose_name_plural = _("disaster relief for a supply point")
        constraints = [models.UniqueConstraint(name="one_relief_a_disaster", fields=["point", "disaster"])]

    def __str__(self) -> str:
        return f"{self.point} {self.disaster}"

    def reach(self) -> Reach:
        return Reach([self.point.number], add_months(self.disaster.disaster_date, -3))

    def clean(self) -> None:
        days = filter(None, (self.idle_until_date, self.repaired_date))
        if self.disaster_id and any(day < self.disaster.disaster_date for day in days):
            raise ValidationError(_("Use cannot resume, nor a repair end, before the disaster."))
