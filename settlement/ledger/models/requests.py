"""Changes to the books that need a reason and a second person. `adjustments` holds what approval does."""

from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from contracts.core.models import Approvable
from contracts.register.models import Contract, Point
from settlement.billing.models import Invoice
from settlement.ledger.models.entries import Entry

LARGEST_AMOUNT = 999_999_999_999
"""The twelve digits of a bank file."""


def _yen(label: Any, *, least: int = 0, **options: Any) -> models.BigIntegerField:
    limits = [MinValueValidator(least), MaxValueValidator(LARGEST_AMOUNT)]
    return models.BigIntegerField(label, validators=limits, **options)


class Request(Approvable):
    reason = models.CharField(_("reason"), max_length=300)

    class Meta(Approvable.Meta):
        abstract = True


class Reversal(Request):
    entry = models.ForeignKey(Entry, models.PROTECT, related_name="+", verbose_name=_("ledger entry"))

    class Meta(Approvable.Meta):
        verbose_name = _("request to reverse an entry")
        verbose_name_plural = _("requests to reverse an entry")

    def __str__(self) -> str:
        return str(self.entry)


class WriteOff(Request):
    entry = models.ForeignKey(Entry, models.PROTECT, related_name="+", verbose_name=_("debt"))
    amount = _yen(_("amount"), least=1)
    is_bank_fee = models.BooleanField(
        _("a bank fee that we choose to bear"),
        default=False,
        help_text=_("The payer bears the fee (約款35(1)イ), so a shortfall stays owed unless you waive it."),
    )

    class Meta(Approvable.Meta):
        verbose_name = _("write-off")
        verbose_name_plural = _("write-offs")

    def __str__(self) -> str:
        return str(self.entry.memo)


class Claim(Request):
    """A request that ends in a document."""

    contract = models.ForeignKey(Contract, models.PROTECT, related_name="+", verbose_name=_("contract"))
    invoice = models.ForeignKey(
        Invoice, models.PROTECT, null=True, editable=False, related_name="+", verbose_name=_("invoice")
    )

    class Meta(Approvable.Meta):
        abstract = True

    def __str__(self) -> str:
        return f"{self.contract} {self.reason}"


class ManualCharge(Claim):
    amount = _yen(_("amount"), least=-LARGEST_AMOUNT, help_text=_("Yen with tax. A negative amount is a credit."))
    is_taxed = models.BooleanField(_("includes consumption tax"), default=True)

    class Meta(Approvable.Meta):
        verbose_name = _("manual charge or credit")
        verbose_name_plural = _("manual charges and credits")


class Penalty(Claim):
    """約款48."""

    class Ground(models.TextChoices):
        PURPOSE = "purpose", _("Use for a purpose outside the tariff (約款48(1)イ)")
        TAMPERING = "tampering", _("Misuse through altered equipment (約款45(2)ロ)")
        EQUIPMENT = "equipment", _("Use of equipment that is not contracted (約款45(2)ハ)")
        LIGHTING = "lighting", _("Lighting on a power service (約款45(2)ニ)")

    point = models.ForeignKey(Point, models.PROTECT, related_name="+", verbose_name=_("point"))
    ground = models.CharField(_("ground"), max_length=10, choices=Ground)
    first_date = models.DateField(_("first day"))
    last_date = models.DateField(_("last day"))
    is_period_confirmed = models.BooleanField(
        _("the period is confirmed"), default=False, help_text=_("If it is not, it is at most six months.")
    )
    proper_amount = _yen(_("charges for proper use"))
    billed_amount = _yen(_("charges billed for the period"))

    class Meta(Approvable.Meta):
        verbose_name = _("penalty for misuse")
        verbose_name_plural = _("penalties for misuse")


class Damage(Claim):
    """約款50."""

    damage_date = models.DateField(_("date of the damage"))
    repair_cost = _yen(_("cost of repair"), null=True, blank=True, help_text=_("If it can be repaired."))
    book_value = _yen(_("book value"), null=True, blank=True, help_text=_("If it is lost or beyond repair."))
    replacement_cost = _yen(_("cost of the work to replace"), null=True, blank=True)

    class Meta(Approvable.Meta):
        verbose_name = _("claim for damaged equipment")
        verbose_name_plural = _("claims for damaged equipment")
