"""Reading districts, points, and the terms on which each point is supplied or received."""

from datetime import date
from decimal import Decimal
from typing import Any

from django.core.validators import MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from contracts.core.fields import ExactField, choices_of
from contracts.core.models import Fact, Reach
from contracts.imports.models import Loadable
from contracts.register.models.parties import BalancingGroup, Contract, Party
from contracts.register.validators import validate_point_number
from contracts.terms.calendar import DAY, add_months
from contracts.terms.services import METHOD_LABELS, SERVICES


def service_choices() -> list[tuple[str, Any]]:
    return choices_of({code: service.label for code, service in SERVICES.items()})


def method_choices() -> list[tuple[str, Any]]:
    return choices_of(METHOD_LABELS)


def _quantity(label: Any, **options: Any) -> "ExactField[Any, Decimal | None]":
    return ExactField(label, null=True, blank=True, validators=[MinValueValidator(0)], **options)


class District(models.Model):
    code = models.CharField(_("reading district"), max_length=20, unique=True)
    name = models.CharField(_("name"), max_length=200, blank=True)
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("reading district")
        verbose_name_plural = _("reading districts")
        ordering = ["code"]

    def __str__(self) -> str:
        return self.code


class ReadingDay(Fact, Loadable):
    """約款28 and 29: one month's 基準日, 計量日 and 検針日 in a district."""

    district = models.ForeignKey(District, models.PROTECT, related_name="days", verbose_name=_("reading district"))
    base_date = models.DateField(_("base date"))
    metering_date = models.DateField(_("metering date"))
    reading_date = models.DateField(_("reading date"))
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("reading day")
        verbose_name_plural = _("reading days")
        constraints = [
            models.UniqueConstraint(name="one_reading_day_a_base_date", fields=["district", "base_date"]),
            models.CheckConstraint(
                name="read_after_metering",
                condition=models.Q(reading_date__gte=models.F("metering_date")),
                violation_error_message=_("The reading date cannot come before the metering date."),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.district} {self.base_date:%Y/%m/%d}"

    def reach(self) -> Reach:
        return Reach(since_date=add_months(self.base_date, -2))


class Point(models.Model):
    """A metered place. It outlives its contracts, and so do its readings and its peaks."""

    party_path = ("supply_terms__contract__party", "receiving_terms__contract__party")

    class Kind(models.TextChoices):
        SUPPLY = "supply", _("Supply point")
        RECEIVING = "receiving", _("Receiving point")

    number = models.CharField(_("point number"), max_length=22, unique=True, validators=[validate_point_number])
    kind = models.CharField(_("kind of point"), max_length=10, choices=Kind)
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("point")
        verbose_name_plural = _("points")

    def __str__(self) -> str:
        return self.number


class PointTerms(Fact, Loadable):
    """Terms hold from their start until the point's next terms or their own end, so they cannot overlap.

    Write them through `register.services`, which keeps `until_date` true.
    """

    party_path = "contract__party"

    point: Any
    start_date = models.DateField(_("applies from"))
    end_date = models.DateField(_("end date"), null=True, blank=True, help_text=_("The first day without supply."))
    until_date = models.DateField(_("no longer applies from"), null=True, editable=False)
    district = models.ForeignKey(District, models.PROTECT, related_name="+", verbose_name=_("reading district"))
    address = models.CharField(_("address"), max_length=300, blank=True)
    group = models.ForeignKey(
        BalancingGroup,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        db_index=False,
        verbose_name=_("balancing group"),
        help_text=_("If blank, the contract's first group."),
    )

    class Meta:
        abstract = True
        constraints = [
            models.UniqueConstraint(
                name="%(class)s_one_start_a_day",
                fields=["point", "start_date"],
                violation_error_message=_("The point already has terms that start on this day."),
            ),
            models.CheckConstraint(
                name="%(class)s_end_after_start",
                condition=models.Q(end_date__gt=models.F("start_date")),
                violation_error_message=_("The end date must come after the start date."),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.point} {self.start_date:%Y/%m/%d}"

    @property
    def last_date(self) -> date | None:
        return self.until_date and self.until_date - DAY

    def reach(self) -> Reach:
        # A switch on a metering day moves the obligation date of the period that ends the day before.
        return Reach([self.point.number], self.start_date - DAY)


class SupplyTerms(PointTerms):
    point = models.ForeignKey(
        Point, models.PROTECT, related_name="supply_terms", db_index=False, verbose_name=_("supply point number")
    )
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="supply_terms", verbose_name=_("contract"))
    holder = models.ForeignKey(
        Party,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        db_index=False,
        verbose_name=_("joint holder"),
        help_text=_("The joint holder who supplies the point, if not the representative."),
    )
    customer_name = models.CharField(_("customer name"), max_length=200, blank=True)
    service = models.CharField(_("service"), max_length=30, choices=service_choices)
    method = models.CharField(_("how contract power is set"), max_length=10, choices=method_choices, blank=True)
    contract_value = _quantity(
        _("contract value"), help_text=_("Amperes for an ampere contract, kVA for a lighting breaker, otherwise kW.")
    )
    standby_a_kw = _quantity(_("standby A power (kW)"))
    standby_b_kw = _quantity(_("standby B power (kW)"))
    peak_shift_kw = _quantity(_("peak-shift power (kW)"))
    equipment = models.CharField(
        _("contracted equipment"), max_length=1000, blank=True, help_text=_("For example: 電灯40W 機器120VA")
    )
    reduced_date = models.DateField(
        _("day of the agreed reduction"),
        null=True,
        blank=True,
        help_text=_("約款19(2)イ(イ)c: peaks before this day no longer set a measured contract power."),
    )
    reduced_kw = _quantity(_("agreed reduced power (kW)"))
    history = HistoricalRecords(excluded_fields=["until_date"])

    class Meta(PointTerms.Meta):
        verbose_name = verbose_name_plural = _("supply point terms")


class ReceivingTerms(PointTerms):
    class Plant(models.TextChoices):
        GENERAL = "general", _("General")
        STORAGE = "storage", _("Pumped storage or battery")
        TRANSITIONAL = "transitional", _("FIT or FIP transition")
        ISLAND = "island", _("Remote island")

    point = models.ForeignKey(
        Point, models.PROTECT, related_name="receiving_terms", db_index=False, verbose_name=_("receiving point number")
    )
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="receiving_terms", verbose_name=_("contract"))
    generator_name = models.CharField(_("generator name"), max_length=200, blank=True)
    volts = models.PositiveIntegerField(_("receiving voltage (V)"))
    maximum_kw = ExactField(_("maximum export (kW)"), validators=[MinValueValidator(0)])
    rated_kw = _quantity(_("rated output (kW)"))
    supply_point = models.ForeignKey(
        Point, models.PROTECT, null=True, blank=True, related_name="plants", verbose_name=_("the site's supply point")
    )
    discount_a = models.CharField(
        _("discount A"), max_length=3, blank=True, choices=[(name, name) for name in ("A-1", "A-2", "A-3")]
    )
    discount_b = models.CharField(
        _("discount B"), max_length=3, blank=True, choices=[(name, name) for name in ("B-1", "B-2")]
    )
    plant = models.CharField(_("class of plant"), max_length=15, choices=Plant, default=Plant.GENERAL)
    history = HistoricalRecords(excluded_fields=["until_date"])

    class Meta(PointTerms.Meta):
        verbose_name = verbose_name_plural = _("receiving point terms")
