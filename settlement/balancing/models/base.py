"""What the balancing models share."""

from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from contracts.core.models import DayRange, Fact
from contracts.register.models import BalancingGroup, Contract, Point


def group_field(related_name: str, *kinds: Contract.Kind) -> Any:
    return models.ForeignKey(
        BalancingGroup,
        models.PROTECT,
        related_name=related_name,
        limit_choices_to={"contract__kind__in": [kind.value for kind in kinds]} if kinds else None,
        verbose_name=_("balancing group"),
    )


def plant_field(**options: Any) -> Any:
    return models.ForeignKey(
        Point,
        models.PROTECT,
        related_name="+",
        limit_choices_to={"kind": "receiving"},
        verbose_name=_("receiving point number"),
        **options,
    )


def during(first: date, end: date | None) -> Q:
    """A filter for the `Dated` rows that hold on any day of a half-open period."""
    return (Q(start_date__lt=end) if end else Q()) & (Q(end_date=None) | Q(end_date__gt=first))


class Dated(DayRange, Fact):
    """A fact that holds for a range of days. Rows that agree in `one_at_a_time` may not overlap."""

    one_at_a_time: tuple[str, ...]

    start_date = models.DateField(_("applies from"))
    end_date = models.DateField(_("no longer applies from"), null=True, blank=True)

    class Meta:
        abstract = True
        constraints = [
            models.CheckConstraint(
                name="%(class)s_ends_after_start",
                condition=Q(end_date__gt=models.F("start_date")),
                violation_error_message=_("The end date must come after the start date."),
            )
        ]

    def siblings(self) -> "models.QuerySet[Any]":
        same = {name: getattr(self, name) for name in self.one_at_a_time}
        return type(self)._default_manager.filter(**same).exclude(pk=self.pk)

    def clean(self) -> None:
        if self.start_date and self.siblings().filter(during(self.start_date, self.end_date)).exists():
            raise ValidationError(_("Another row already covers some of these days. End that one first."))
