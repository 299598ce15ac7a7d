"""What the special measures' models share."""

from datetime import date, datetime
from decimal import Decimal
from typing import Any, ClassVar

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from contracts.core.fields import ExactField
from contracts.core.models import DayRange, Fact, Reach
from contracts.register.models import Point, SupplyTerms
from contracts.register.queries import in_force
from contracts.terms.calendar import DAY, JAPAN
from contracts.terms.services import SERVICES, Voltage


def point_field(*, is_supply: bool = True) -> Any:
    return models.ForeignKey(
        Point,
        models.PROTECT,
        related_name="+",
        limit_choices_to={"kind": "supply"} if is_supply else None,
        verbose_name=_("supply point number") if is_supply else _("point number"),
    )


def number(label: Any, least: int | Decimal = 0, most: int = 10**9, **options: Any) -> ExactField:
    return ExactField(label, validators=[MinValueValidator(least), MaxValueValidator(most)], **options)


def optional(label: Any, least: int | Decimal = 0, most: int = 10**9, **options: Any) -> ExactField:
    return number(label, least, most, null=True, blank=True, **options)


def ends_after_start(start: str, end: str) -> models.CheckConstraint:
    return models.CheckConstraint(
        name="special_%(class)s_ends_after_start",
        condition=Q(**{f"{end}__gt": F(start)}),
        violation_error_message=_("The end date must come after the start date."),
    )


def day_of(instant: datetime) -> date:
    return instant.astimezone(JAPAN).date()


def require_high_voltage(point_id: int, day: date) -> SupplyTerms:
    terms = SupplyTerms.objects.filter(in_force(day), point=point_id).first()
    if not terms or SERVICES[terms.service].voltage is Voltage.LOW:
        raise ValidationError(_("The point is not supplied at high or extra-high voltage on that day."))
    return terms


class Dated(DayRange, Fact):
    """A measure that holds at a point for a range of days."""

    may_overlap: ClassVar[bool] = False
    is_for_low_voltage: ClassVar[bool] = False

    point = point_field()
    start_date = models.DateField(_("applies from"))
    end_date = models.DateField(_("no longer applies from"), null=True, blank=True)

    class Meta:
        abstract = True
        constraints = [ends_after_start("start_date", "end_date")]

    def __str__(self) -> str:
        return f"{self.point} {self.start_date:%Y/%m/%d}"

    @property
    def days(self) -> tuple[date, date]:
        return self.start_date, self.end_date or date.max

    def reach(self) -> Reach:
        return Reach([self.point.number], self.start_date - 31 * DAY)

    def clean(self) -> None:
        if not (self.point_id and self.start_date):
            return
        if not self.is_for_low_voltage:
            require_high_voltage(self.point.pk, self.start_date)
        others = type(self)._default_manager.filter(point=self.point, start_date__lt=self.days[1]).exclude(pk=self.pk)
        if not self.may_overlap and others.exclude(end_date__lte=self.start_date).exists():
            raise ValidationError(_("Another row already covers some of these days. End that one first."))


class Hours(Fact):
    """Something that went on from one instant to another."""

    starts_at = models.DateTimeField(_("began at"))
    ends_at = models.DateTimeField(_("ended at"))

    class Meta:
        abstract = True
        constraints = [ends_after_start("starts_at", "ends_at")]

    def __str__(self) -> str:
        return f"{self.starts_at.astimezone(JAPAN):%Y/%m/%d %H:%M}"

    @property
    def hours(self) -> tuple[datetime, datetime]:
        return self.starts_at, self.ends_at
