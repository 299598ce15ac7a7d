"""A study's inputs, and the requests to publish its prices."""

from functools import cache, partial
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.functional import lazystr
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from contracts.core.fields import ExactField, choices_of
from contracts.core.models import Approvable
from contracts.register.queries import tariff
from settlement.rules.ratemaking import vocabulary as v
from settlement.rules.ratemaking.bases import SPLITS
from settlement.rules.ratemaking.inputs import PURPOSE_LABELS, Purpose

MOST_YEN = 10**15 - 1
"""A spreadsheet keeps fifteen digits."""

_yen: Any = partial(models.BigIntegerField, validators=[MinValueValidator(-MOST_YEN), MaxValueValidator(MOST_YEN)])
_quantity: Any = partial(ExactField, max_digits=21, validators=[MinValueValidator(0)])


@cache
def _label(code: str) -> Any:
    return lazystr(v.LABELS[code])


def _choices(*codes: str) -> list[tuple[str, Any]]:
    return [(code, _label(code)) for code in dict.fromkeys(codes)]


def purposes() -> list[tuple[str, Any]]:
    return choices_of(PURPOSE_LABELS)


def items() -> list[tuple[str, Any]]:
    return _choices(*v.ITEMS)


def splits() -> list[tuple[str, Any]]:
    return _choices(*v.SPLITS)


def kinds_of_basis() -> list[tuple[str, Any]]:
    return _choices(*v.KINDS_OF_BASIS)


def subjects() -> list[tuple[str, Any]]:
    return _choices(*v.DRIVERS, *v.ITEMS, *v.MEASURES, *v.NATURES)


def targets() -> list[tuple[str, Any]]:
    return _choices(*(code for split in SPLITS.values() for code in split.targets))


def classes() -> list[tuple[str, Any]]:
    return _choices(*v.CLASSES)


def fuels() -> list[tuple[str, Any]]:
    return _choices(*v.FUELS)


class Study(models.Model):
    """Amounts are yen before tax over the whole regulatory period."""

    name = models.CharField(_("name of the study"), max_length=100, unique=True)
    purpose = models.CharField(
        _("purpose of the study"), max_length=10, choices=purposes, default=Purpose.INITIAL.value
    )
    changes = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("study that it changes")
    )
    is_made_up = models.BooleanField(_("made-up figures"), default=False)
    start_date = models.DateField(_("first day of the regulatory period"))
    last_date = models.DateField(_("last day of the regulatory period"))
    effective_date = models.DateField(_("effective date"))
    cap = _yen(_label("cap"))
    generator_kw = _quantity(_label("generator_kw"))
    supported_kw = _quantity(_label("supported_kw"))
    small_kw = _quantity(_label("small_kw"))
    transitional_transmission = _yen(_label("transitional_transmission"), null=True, blank=True)
    transitional_receiving = _yen(_label("transitional_receiving"), null=True, blank=True)
    later_sold_kwh = _quantity(
        _("energy sold, as forecast at the change"),
        null=True,
        blank=True,
        help_text=_("Only where the Minister has a change of levy scaled, under article 31-2(4)."),
    )
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("rate study")
        verbose_name_plural = _("rate studies")

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if (self.purpose == Purpose.INITIAL) != (self.changes is None):
            raise ValidationError({"changes": _("A change names the study that it changes, and no other study does.")})
        earlier = self.changes
        while earlier:
            if earlier.pk == self.pk:
                raise ValidationError({"changes": _("A study cannot change itself, or a study that changes it.")})
            earlier = earlier.changes
        days = [self.start_date, self.effective_date, self.last_date]
        if all(days) and days != sorted(days):
            raise ValidationError({"effective_date": _("The effective date must fall in the regulatory period.")})
        if all(days) and not 2000 <= self.start_date.year <= self.last_date.year <= self.start_date.year + 10:
            raise ValidationError({"last_date": _("A regulatory period starts from 2000 and spans ten years at most.")})

    @property
    def is_locked(self) -> bool:
        """From the request to publish it, unless that is rejected."""
        return self.publications.exclude(state=Approvable.State.REJECTED).exists()


class StudyRow(models.Model):
    study = models.ForeignKey(Study, models.CASCADE, related_name="%(class)s_rows", verbose_name=_("rate study"))
    history = HistoricalRecords(inherit=True)

    class Meta:
        abstract = True


class Cost(StudyRow):
    item = models.CharField(_label("item"), max_length=30, choices=items)
    amount = _yen(_("amount"))
    hydro = _yen(_label("hydro"), default=0)
    thermal = _yen(_label("thermal"), default=0)
    new_energy = _yen(_label("new_energy"), default=0)
    transmission = _yen(_label("transmission"), default=0)
    substation = _yen(_label("substation"), default=0)
    distribution = _yen(_label("distribution"), default=0)
    sales = _yen(_label("sales"), default=0)
    overhead = _yen(_label("overhead"), default=0)

    class Meta:
        verbose_name = verbose_name_plural = _("study's costs")
        constraints = [models.UniqueConstraint(name="one_cost_an_item", fields=["study", "item"])]

    def __str__(self) -> str:
        return str(v.LABELS.get(self.item, ""))


class Basis(StudyRow):
    split = models.CharField(_("stage of allocation"), max_length=30, choices=splits)
    kind = models.CharField(_("kind of basis"), max_length=10, choices=kinds_of_basis)
    subject = models.CharField(
        _("item or driver"), max_length=30, choices=subjects, blank=True, help_text=_("Blank stands for every item.")
    )
    target = models.CharField(_("allocated to"), max_length=30, choices=targets)
    value = ExactField(_("yen or weight"), max_digits=21)
    filed_date = models.DateField(_("filed with the Minister on"), null=True, blank=True)

    class Meta:
        verbose_name = verbose_name_plural = _("study's allocation bases")
        constraints = [
            models.UniqueConstraint(name="one_weight_a_target", fields=["study", "split", "kind", "subject", "target"])
        ]

    def __str__(self) -> str:
        return " / ".join(str(v.LABELS[code]) for code in (self.split, self.subject, self.target) if code in v.LABELS)

    def clean(self) -> None:
        if self.kind == "own" and not self.filed_date:
            raise ValidationError({"filed_date": _("An operator's own basis needs the day on which it was filed.")})


class Demand(StudyRow):
    side = models.CharField(_("demand class"), max_length=10, choices=classes)
    peak_kw = _quantity(_label("peak_kw"))
    summer_kw = _quantity(_label("summer_kw"))
    winter_kw = _quantity(_label("winter_kw"))
    contract_kw = _quantity(_label("contract_kw"))
    input_kwh = _quantity(_label("input_kwh"))
    contracts = _quantity(_label("contracts"))
    sold_kwh = _quantity(_label("sold_kwh"))
    basic_percent = ExactField(
        _("per cent recovered by basic charges"),
        null=True,
        blank=True,
        validators=[MinValueValidator(0), MaxValueValidator(100)],
        help_text=_("If blank, basic charges recover the fixed and customer cost."),
    )
    fuel_unit_price = _quantity(_("island adjustment for each 1,000 yen"), null=True, blank=True)

    class Meta:
        verbose_name = verbose_name_plural = _("study's demand")
        constraints = [models.UniqueConstraint(name="one_demand_a_class", fields=["study", "side"])]

    def __str__(self) -> str:
        return str(v.LABELS.get(self.side, ""))


class Forecast(StudyRow):
    service = models.CharField(_("service"), max_length=60)
    item = models.CharField(_("price item"), max_length=60)
    quantity = _quantity(_("Forecast quantity"), default=0)
    set_price = _quantity(
        _("own price, with tax"),
        max_digits=12,
        decimal_places=2,
        null=True,
        blank=True,
        help_text=_("If blank, the price is proposed."),
    )

    class Meta:
        verbose_name = verbose_name_plural = _("study's forecasts and prices")
        constraints = [models.UniqueConstraint(name="one_forecast_a_price", fields=["study", "service", "item"])]

    def __str__(self) -> str:
        names = tariff().names
        return f"{names.get(self.service, self.service)} {names.get(self.item, self.item)}"


class Fuel(StudyRow):
    fuel = models.CharField(_("island fuel"), max_length=10, choices=fuels)
    unit_heat = _quantity(_("MJ a litre or kilogram"))
    total_heat = _quantity(_("MJ burnt over the period"))
    base_price = _quantity(_("base import price"))

    class Meta:
        verbose_name = verbose_name_plural = _("study's island fuels")
        constraints = [models.UniqueConstraint(name="one_row_a_fuel", fields=["study", "fuel"])]

    def __str__(self) -> str:
        return str(v.LABELS.get(self.fuel, ""))


def validate_month(value: Any) -> None:
    if value.day != 1:
        raise ValidationError(_("Give the first day of the month."))


class ImportPrice(models.Model):
    """A month's price in the trade statistics, in yen a kilolitre or tonne."""

    month = models.DateField(_("month"), validators=[validate_month])
    fuel = models.CharField(_("island fuel"), max_length=10, choices=fuels)
    price = _quantity(_("yen a kilolitre or tonne"))
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("fuel import price")
        verbose_name_plural = _("fuel import prices")
        constraints = [models.UniqueConstraint(name="one_import_price_a_month", fields=["month", "fuel"])]

    def __str__(self) -> str:
        return f"{self.month:%Y/%m} {v.LABELS[self.fuel]}"


class Publication(Approvable):
    """Prices are lists of [service, item, price], fixed when the request is made."""

    study = models.ForeignKey(Study, models.PROTECT, related_name="publications", verbose_name=_("rate study"))
    effective_date = models.DateField(_("effective date"))
    is_fuel_adjustment = models.BooleanField(_("island fuel adjustment"), default=False)
    prices = models.JSONField(editable=False)
    replaced = models.JSONField(editable=False)

    class Meta(Approvable.Meta):
        verbose_name = _("publication of prices")
        verbose_name_plural = _("publications of prices")

    def __str__(self) -> str:
        return f"{self.study} {self.effective_date:%Y/%m/%d}"
