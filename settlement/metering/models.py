from django.core.validators import MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from contracts.core.fields import ExactField
from contracts.core.models import Fact, Frozen, Reach
from contracts.imports.models import Loadable, LoadedFile
from contracts.register.models import Point


class Readings(Frozen):
    """A point's consecutive days within one calendar month, from one file. `packing` has the format.

    Rows are only added. The newest file wins a day, so any past bill can be reproduced. On PostgreSQL the
    table is partitioned by month. Its foreign keys are not constraints, which would double the cost of a load.
    """

    pk = models.CompositePrimaryKey("point", "first_date", "loaded_file")
    point = models.ForeignKey(Point, models.PROTECT, db_index=False, db_constraint=False, related_name="+")
    first_date = models.DateField()
    loaded_file = models.ForeignKey(LoadedFile, models.PROTECT, db_index=False, db_constraint=False, related_name="+")
    days = models.SmallIntegerField()
    decimals = models.SmallIntegerField()
    summary = models.BinaryField()
    half_hours = models.BinaryField()

    class Meta:
        verbose_name = verbose_name_plural = _("readings")

    def __str__(self) -> str:
        return f"{self.point} {self.first_date:%Y/%m/%d}"


class MonthlyValue(Fact, Loadable):
    """What the meter recorded for the period that opens on `metering_date`."""

    point = models.ForeignKey(
        Point, models.PROTECT, db_index=False, related_name="monthly_values", verbose_name=_("point number")
    )
    metering_date = models.DateField(_("metering date"), help_text=_("The one that opens the period."))
    maximum_kw = ExactField(_("maximum demand (kW)"), null=True, blank=True, validators=[MinValueValidator(0)])
    active_kwh = ExactField(_("active energy (kWh)"), null=True, blank=True, validators=[MinValueValidator(0)])
    reactive_kvarh = ExactField(_("reactive energy (kvarh)"), null=True, blank=True, validators=[MinValueValidator(0)])
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("monthly meter value")
        verbose_name_plural = _("monthly meter values")
        constraints = [models.UniqueConstraint(name="one_value_a_period", fields=["point", "metering_date"])]

    def __str__(self) -> str:
        return f"{self.point} {self.metering_date:%Y/%m/%d}"

    def reach(self) -> Reach:
        return Reach([self.point.number], self.metering_date)
