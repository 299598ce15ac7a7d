"""The grid operator's own details, days and price revisions."""

from django.core.validators import MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from contracts.core.fields import ExactField
from contracts.core.models import Fact, Reach
from contracts.imports.models import Loadable
from contracts.register.validators import validate_registration_number


class Operator(models.Model):
    """One row. Every field may be blank: documents still issue, marked as not qualified invoices."""

    class Area(models.TextChoices):
        HOKKAIDO = "hokkaido", _("Hokkaido")
        TOHOKU = "tohoku", _("Tohoku")
        TOKYO = "tokyo", _("Tokyo")
        CHUBU = "chubu", _("Chubu")
        HOKURIKU = "hokuriku", _("Hokuriku")
        KANSAI = "kansai", _("Kansai")
        CHUGOKU = "chugoku", _("Chugoku")
        SHIKOKU = "shikoku", _("Shikoku")
        KYUSHU = "kyushu", _("Kyushu")
        OKINAWA = "okinawa", _("Okinawa")

    class AccountType(models.TextChoices):
        ORDINARY = "1", _("Ordinary account")
        CURRENT = "2", _("Current account")

    name = models.CharField(_("name"), max_length=200, blank=True)
    address = models.CharField(_("address"), max_length=300, blank=True)
    registration_number = models.CharField(
        _("registration number"), max_length=14, blank=True, validators=[validate_registration_number]
    )
    area = models.CharField(_("area"), max_length=10, choices=Area, default=Area.TOKYO)
    bank_code = models.CharField(_("bank code"), max_length=4, blank=True)
    bank_name = models.CharField(_("bank name"), max_length=60, blank=True)
    branch_code = models.CharField(_("branch code"), max_length=3, blank=True)
    branch_name = models.CharField(_("branch name"), max_length=60, blank=True)
    account_type = models.CharField(_("account type"), max_length=1, choices=AccountType, default=AccountType.ORDINARY)
    account_number = models.CharField(_("account number"), max_length=7, blank=True)
    account_holder = models.CharField(_("account holder in kana"), max_length=60, blank=True)
    bank_client_code = models.CharField(_("client code for bulk transfers"), max_length=10, blank=True)
    settle_from_date = models.DateField(
        _("settle automatically from"),
        null=True,
        blank=True,
        help_text=_("If blank, automatic settlement starts from the first month that was ever settled."),
    )
    issues_automatically = models.BooleanField(
        _("issue automatically"),
        default=False,
        help_text=_("Issue what automatic settlement drafts, without waiting for an approver."),
    )
    prices_confirmed_date = models.DateField(
        _("prices confirmed until"),
        null=True,
        blank=True,
        help_text=_("The last day for which you have checked that the prices still hold."),
    )
    history = HistoricalRecords()

    class Meta:
        verbose_name = verbose_name_plural = _("grid operator")
        constraints = [models.CheckConstraint(name="one_operator", condition=models.Q(id=1))]

    def __str__(self) -> str:
        return self.name or str(_("grid operator"))


class BusinessDay(Fact):
    """A day on which the operator differs from the banks."""

    date = models.DateField(_("date"), unique=True)
    is_open = models.BooleanField(_("open for business"), default=False)
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("business day exception")
        verbose_name_plural = _("business day exceptions")

    def __str__(self) -> str:
        return f"{self.date:%Y/%m/%d}"


class PriceRevision(Fact, Loadable):
    """One changed price. The service and the item are keys of the edition's prices."""

    effective_date = models.DateField(_("effective date"))
    service = models.CharField(_("service"), max_length=60)
    item = models.CharField(_("price item"), max_length=60)
    unit_price = ExactField(_("unit price"), validators=[MinValueValidator(0)])
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("price revision")
        verbose_name_plural = _("price revisions")
        constraints = [models.UniqueConstraint(name="one_price_a_day", fields=["effective_date", "service", "item"])]

    def __str__(self) -> str:
        return f"{self.effective_date:%Y/%m/%d} {self.unit_price}"

    def reach(self) -> Reach:
        return Reach(since_date=self.effective_date)
