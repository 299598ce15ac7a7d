"""Meters that need more than their readings, and energy agreed in place of a meter."""

from datetime import date
from decimal import Decimal
from fractions import Fraction

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from contracts.core.fields import MessageField
from contracts.core.models import Approvable, Fact, Reach
from contracts.imports.models import Loadable
from contracts.register.models import Point
from contracts.register.validators import validate_code
from contracts.terms.calendar import DAY
from settlement.special.models.base import day_of, ends_after_start, number, optional, point_field


class Meter(Fact):
    """While a point has any billing meter listed, its energy is their sum (約款31(29)) and not its readings."""

    class Role(models.TextChoices):
        POINT = "point", _("Billing: gives the point's readings")
        OWN = "own", _("Billing: has readings of its own")
        REGISTER = "register", _("Billing: has no half-hours (附則8)")
        STORAGE = "storage", _("Not added: measures storage (附則4)")
        CHECK = "check", _("Not added: check meter (別表8)")
        EQUIPMENT = "equipment", _("Not added: equipment point (機器点)")

    BILLING = (Role.POINT, Role.OWN, Role.REGISTER)

    point = point_field(is_supply=False)
    serial = models.CharField(_("meter number"), max_length=30, unique=True, validators=[validate_code])
    role = models.CharField(
        _("use of the meter"),
        max_length=10,
        choices=Role,
        default=Role.POINT,
        help_text=_("A point's billing meters are added together, so list every one of them."),
    )
    installed_at = models.DateTimeField(_("fitted at"))
    removed_at = models.DateTimeField(_("taken out at"), null=True, blank=True)
    multiplier = number(
        _("meter multiplier"), Decimal("0.001"), 10**5, default=Decimal(1), help_text=_("1 if its readings are in kWh.")
    )
    loss_percent = number(
        _("metering loss rate (%)"),
        -20,
        20,
        default=Decimal(0),
        help_text=_("附則7: usually 3 for a meter behind the site's transformer. Negative if it is on the other side."),
    )
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("meter")
        verbose_name_plural = _("meters")
        constraints = [ends_after_start("installed_at", "removed_at")]

    def __str__(self) -> str:
        return self.serial

    def reach(self) -> Reach:
        return Reach([self.point.number], day_of(self.installed_at) - 31 * DAY)

    def clean(self) -> None:
        if self.role == self.Role.POINT and self.point_id and self.installed_at:
            others = Meter.objects.filter(point=self.point_id, role=self.role).exclude(pk=self.pk)
            others = others.filter(installed_at__lt=self.removed_at) if self.removed_at else others
            if others.exclude(removed_at__lte=self.installed_at).exists():
                raise ValidationError(_("Another meter gives the point's readings then. Take that one out first."))

    @property
    def days(self) -> tuple[date, date]:
        return day_of(self.installed_at), day_of(self.removed_at) if self.removed_at else date.max

    @property
    def correction(self) -> Fraction:
        """附則7: the transformer's loss adds to what a site takes, and comes off what a plant gives."""
        sign = 1 if self.point.kind == Point.Kind.SUPPLY else -1
        return 1 + sign * Fraction(self.loss_percent) / 100


class MeterDay(Loadable):
    """A day of one meter's own readings, before its multiplier. Only files write these."""

    meter = models.ForeignKey(Meter, models.PROTECT, related_name="+", db_index=False, verbose_name=_("meter"))
    date = models.DateField(_("date"))
    half_hours = models.JSONField()
    """48 millionths of a unit, with -1 for a blank."""

    class Meta:
        verbose_name = verbose_name_plural = _("half-hours of a meter")
        constraints = [models.UniqueConstraint(name="one_row_a_meter_day", fields=["meter", "date"])]

    def __str__(self) -> str:
        return f"{self.meter} {self.date:%Y/%m/%d}"


class RegisterReading(Fact, Loadable):
    """附則8: what the dial of a meter without half-hours showed at the start of a day."""

    meter = models.ForeignKey(
        Meter, models.PROTECT, related_name="dials", limit_choices_to={"role": "register"}, verbose_name=_("meter")
    )
    date = models.DateField(_("reading date"))
    total = number(_("dial reading"), help_text=_("If the dial went round, count on past its last digit."))
    daytime = optional(_("daytime dial reading"), help_text=_("Only if the meter has time bands."))
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("dial reading")
        verbose_name_plural = _("dial readings")
        constraints = [models.UniqueConstraint(name="one_dial_reading_a_day", fields=["meter", "date"])]

    def __str__(self) -> str:
        return f"{self.meter} {self.date:%Y/%m/%d}"

    def reach(self) -> Reach:
        return self.meter.reach()

    def clean(self) -> None:
        if not (self.meter_id and self.date and self.total is not None):
            return
        others = self.meter.dials.exclude(pk=self.pk).order_by("date")
        pairs = ((others.filter(date__lt=self.date).last(), self), (self, others.filter(date__gt=self.date).first()))
        for before, after in pairs:
            if before and after:
                by_day = 0 if before.daytime is None or after.daytime is None else after.daytime - before.daytime
                if not 0 <= by_day <= after.total - before.total:
                    raise ValidationError(_("A dial cannot run backwards, nor its daytime faster than its total."))


class Estimate(Approvable, Fact):
    """約款31(27), (28), (31): energy agreed by 別表8. Its figures are fixed when it is asked for."""

    class Method(models.TextChoices):
        LAST_MONTH = "last_month", _("The month before (別表8(2)イ(イ))")
        LAST_YEAR = "last_year", _("The same month last year (別表8(2)イ(イ))")
        THREE_MONTHS = "three_months", _("The three months before (別表8(2)イ(ロ))")
        LOAD = "load", _("Load and hours of use (別表8(2)ロ)")
        NEW_METER = "new_meter", _("Ten days or more on the new meter (別表8(2)ハ)")
        CHECK_METER = "check_meter", _("A check meter (別表8(2)ニ)")
        ERROR = "error", _("Correcting a known error (別表8(2)ホ)")
        TOTAL = "total", _("A metered total without half-hours (約款31(31))")

    point = point_field(is_supply=False)
    first_date = models.DateField(_("first day agreed"))
    last_date = models.DateField(_("last day agreed"))
    method = models.CharField(_("method of estimate"), max_length=15, choices=Method)
    kwh = models.BigIntegerField(_("agreed energy (kWh)"))
    daytime_kwh = models.BigIntegerField(_("of which daytime (kWh)"), null=True, blank=True)
    working = MessageField(_("how it was worked out"))
    reason = models.TextField(_("what happened, and who agreed"), max_length=2000)
    is_rounded = models.BooleanField(editable=False)
    discarded = models.JSONField(null=True, editable=False)
    """If the meter was wrong and not just silent: a digest of each day's readings, to tell them from later ones."""

    class Meta(Approvable.Meta):
        verbose_name = _("estimated reading")
        verbose_name_plural = _("estimated readings")

    def __str__(self) -> str:
        return f"{self.point} {self.first_date:%Y/%m/%d}–{self.last_date:%Y/%m/%d}"

    @property
    def days(self) -> tuple[date, date]:
        return self.first_date, self.last_date + DAY

    def reach(self) -> Reach:
        return Reach([self.point.number] if self.state == self.State.APPROVED else [], self.first_date)
