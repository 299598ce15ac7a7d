"""Interconnectors' capacity and use plans at each cut-off, the exemptions, and the unit price."""

from decimal import Decimal
from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from contracts.core.fields import ExactField, choices_of
from contracts.core.models import Approvable, Fact, Frozen, Reach
from contracts.imports.models import Loadable
from contracts.register.models import Contract
from contracts.terms.calendar import SLOTS
from contracts.terms.half_hours import when
from settlement.rules import levy

LEVY_CONTRACTS = {"kind": Contract.Kind.CHANGE_LEVY}


def cutoff_choices() -> list[tuple[str, Any]]:
    return choices_of(levy.CUTOFF_LABELS)


def levy_choices() -> list[tuple[str, Any]]:
    return choices_of({code: each.label for code, each in levy.LEVIES.items()})


def ground_choices() -> list[tuple[str, Any]]:
    return choices_of(levy.EXEMPTION_LABELS)


class Snapshot(Frozen, Loadable):
    """A day on one line in one direction, as it stood at a cut-off. Rows are only added, and the newest holds."""

    line = models.CharField(_("interconnector and direction"), max_length=100)
    date = models.DateField(_("day of use"), db_index=True)
    cutoff = models.CharField(_("cut-off time"), max_length=15, choices=cutoff_choices)
    half_hours = models.JSONField(editable=False)
    """48 exact numbers as text, and null where one is missing."""

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.line} {self.date:%Y/%m/%d}"

    @property
    def values(self) -> list[Decimal | None]:
        return [None if value is None else Decimal(value) for value in self.half_hours[:SLOTS]]


class Capacity(Snapshot):
    class Measure(models.TextChoices):
        OPERABLE = "operable", _("Operable capacity")
        FREE = "free", _("Free capacity")

    measure = models.CharField(_("kind of capacity"), max_length=10, choices=Measure)

    class Meta:
        verbose_name = _("interconnector capacity")
        verbose_name_plural = _("interconnector capacities")


class UsePlan(Snapshot):
    party_path = "contract__party"

    contract = models.ForeignKey(Contract, models.PROTECT, related_name="use_plans", verbose_name=_("contract"))

    class Meta:
        verbose_name = _("interconnector use plan")
        verbose_name_plural = _("interconnector use plans")


class Exemption(Approvable):
    """要綱6(2): a change that OCCTO has accepted. It waives money, so a second person approves it."""

    party_path = "contract__party"
    party_sees = models.Q(state=Approvable.State.APPROVED)

    contract = models.ForeignKey(
        Contract,
        models.PROTECT,
        related_name="levy_exemptions",
        limit_choices_to=LEVY_CONTRACTS,
        verbose_name=_("contract"),
    )
    line = models.CharField(_("interconnector and direction"), max_length=100, blank=True)
    levy = models.CharField(
        _("levy exempted"), max_length=10, choices=levy_choices, blank=True, help_text=_("Leave blank for both levies.")
    )
    starts_at = models.DateTimeField(_("starts at"))
    ends_at = models.DateTimeField(_("ends at"))
    ground = models.CharField(_("ground for exemption"), max_length=10, choices=ground_choices)
    reference = models.CharField(_("OCCTO's decision (number and date)"), max_length=200)
    evidence = models.TextField(_("evidence for the exemption"), max_length=2000)
    is_revoked = models.BooleanField(_("exemption revoked"), default=False, editable=False)

    class Meta(Approvable.Meta):
        verbose_name = _("exemption from the change levy")
        verbose_name_plural = _("exemptions from the change levy")
        constraints = [
            *Approvable.Meta.constraints,
            models.CheckConstraint(
                name="exemption_ends_after_start",
                condition=models.Q(ends_at__gt=models.F("starts_at")),
                violation_error_message=_("The end must come after the start."),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.contract} {when(self.starts_at)}"


class UnitPrice(Fact):
    """変更賦課金単価. OCCTO sets it, and the product ships none."""

    effective_date = models.DateField(_("effective date"), unique=True)
    unit_price = ExactField(
        _("yen a kWh, with tax"), validators=[MinValueValidator(0), MaxValueValidator(10_000)], decimal_places=4
    )
    source = models.CharField(_("source of the price"), max_length=200, help_text=_("It is printed in the working."))
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("change levy unit price")
        verbose_name_plural = _("change levy unit prices")
        ordering = ["effective_date"]

    def __str__(self) -> str:
        return f"{self.effective_date:%Y/%m/%d} {self.unit_price}"

    def reach(self) -> Reach:
        return Reach(
            sorted(Contract.objects.filter(**LEVY_CONTRACTS).values_list("number", flat=True)), self.effective_date
        )
