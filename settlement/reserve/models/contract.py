"""What is contracted: resources and their patterns, the examination before, the tax rates, and the end."""

from datetime import date
from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from contracts.applications.models import Application, Attachment
from contracts.core.fields import ExactField, choices_of
from contracts.core.models import Approvable, DayRange, Fact, Reach, User
from contracts.register.models import Contract, Point
from settlement.rules.reserve import resources

MOST_TAX_PERCENT = 20
RESERVE_CONTRACTS = {"kind": Contract.Kind.RESERVE}


def kind_choices() -> list[tuple[str, Any]]:
    return choices_of(resources.KIND_LABELS)


def link_choices() -> list[tuple[str, Any]]:
    return choices_of(resources.LINK_LABELS)


def check_choices() -> list[tuple[str, Any]]:
    return choices_of(resources.CHECK_LABELS)


class Resource(Fact):
    """契約電源等: one generator or storage plant, or one grid code's list patterns. Only applications write it."""

    party_path = "contract__party"

    contract = models.ForeignKey(Contract, models.PROTECT, related_name="resources", verbose_name=_("contract"))
    code = models.CharField(_("resource code"), max_length=20, unique=True)
    grid_code = models.CharField(_("grid code"), max_length=20)
    name = models.CharField(_("resource name"), max_length=200)
    kind = models.CharField(_("kind of resource"), max_length=20, choices=kind_choices)
    capacity_kw = models.PositiveIntegerField(_("most that it can provide (kW)"))
    minimum_kw = models.PositiveIntegerField(_("minimum output (kW)"), default=0)
    declared_kw = models.PositiveIntegerField(_("declared output limit (kW)"), null=True, blank=True)
    functions: "models.JSONField[list[str], list[str]]" = models.JSONField(default=list, editable=False)
    products: "models.JSONField[list[str], list[str]]" = models.JSONField(default=list, editable=False)
    offers_up = models.BooleanField(_("provides up reserve"))
    offers_down = models.BooleanField(_("provides down reserve"))
    link = models.CharField(_("link for instructions"), max_length=10, choices=link_choices)
    start_date = models.DateField(_("start date"))
    end_date = models.DateField(_("end date"), null=True, blank=True)
    patterns_date = models.DateField(_("patterns registered or last asked to change on"))
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("reserve resource")
        verbose_name_plural = _("reserve resources")
        ordering = ["code"]

    def __str__(self) -> str:
        return f"{self.code} {self.name}"

    def get_absolute_url(self) -> str:
        return f"/reserve/resources/{self.code}/"

    @property
    def until_date(self) -> date:
        """The first day on which it is out of the contract."""
        return min(self.end_date or date.max, self.contract.end_date or date.max)

    @property
    def is_list(self) -> bool:
        return resources.Kind(self.kind).is_list

    @property
    def function_labels(self) -> list[str]:
        return [str(label) for code, label in resources.FUNCTION_LABELS.items() if code in self.functions]

    @property
    def product_labels(self) -> list[str]:
        return [str(label) for code, label in resources.PRODUCT_LABELS.items() if code in self.products]

    def reach(self) -> Reach:
        return self.reach_from(self.start_date)

    def reach_from(self, day: date) -> Reach:
        """Its own charges, and the imbalance of its points."""
        numbers = Site.objects.filter(pattern__resource=self.pk).values_list("point__number", flat=True)
        return Reach([self.contract.number, *sorted(set(numbers))], day)


class Pattern(DayRange, models.Model):
    """The sites that answer an instruction together. A single plant has pattern 1 alone."""

    resource = models.ForeignKey(Resource, models.CASCADE, related_name="patterns")
    number = models.PositiveSmallIntegerField(_("pattern number"))
    start_date = models.DateField(_("applies from"))
    end_date = models.DateField(_("no longer applies from"), null=True)

    class Meta:
        ordering = ["start_date", "number"]
        constraints = [models.UniqueConstraint(name="one_pattern_a_start", fields=["resource", "number", "start_date"])]

    def __str__(self) -> str:
        return f"{self.resource} #{self.number}"


class Site(models.Model):
    pattern = models.ForeignKey(Pattern, models.CASCADE, related_name="sites")
    point = models.ForeignKey(Point, models.PROTECT, related_name="+")
    kw = models.PositiveIntegerField()

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(name="site_once_a_pattern", fields=["pattern", "point"])]

    def __str__(self) -> str:
        return str(self.point)


class Examination(models.Model):
    """One item of the pre-examination (運用規程17-23). Approval waits until every item has passed."""

    party_path = "application__party"

    class Result(models.TextChoices):
        WAITING = "waiting", _("Not yet examined")
        NEEDS_TEST = "needs_test", _("Needs a live test")
        PASSED = "passed", _("Passed the examination")
        FAILED = "failed", _("Failed the examination")

    class Method(models.TextChoices):
        DOCUMENTS = "documents", _("Documents and performance data")
        CONTRACT = "contract", _("An existing contract for the function")
        VISIT = "visit", _("A site survey")
        TEST = "test", _("A live test")

    application = models.ForeignKey(
        Application, models.PROTECT, related_name="examinations", verbose_name=_("application")
    )
    item = models.CharField(_("examination item"), max_length=20, choices=check_choices)
    due_date = models.DateField(_("to be examined by"))
    examined_data = models.JSONField(default=dict, editable=False)
    """The application as the result was given for it."""
    result = models.CharField(_("examination result"), max_length=10, choices=Result, default=Result.WAITING)
    method = models.CharField(_("examined through"), max_length=10, choices=Method, blank=True)
    evidence = models.TextField(_("evidence and test results"), max_length=2000, blank=True)
    attachment = models.ForeignKey(
        Attachment, models.SET_NULL, null=True, blank=True, related_name="+", verbose_name=_("evidence file")
    )
    examined_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name=_("examined by"))
    examined_date = models.DateField(_("examined on"), null=True)
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("pre-examination item")
        verbose_name_plural = _("pre-examination items")
        ordering = ["application", "pk"]
        constraints = [models.UniqueConstraint(name="examined_once", fields=["application", "item"])]

    def __str__(self) -> str:
        return f"{self.application} {self.get_item_display()}"


class TaxRate(Fact):
    """運用規程41: a provider's 収入割 rate, or with no contract the operator's own business tax rate."""

    contract = models.ForeignKey(
        Contract,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        limit_choices_to=RESERVE_CONTRACTS,
        verbose_name=_("contract"),
        help_text=_("Leave blank for the operator's own business tax rate."),
    )
    effective_date = models.DateField(
        _("effective date"), help_text=_("A month takes the rate that holds on its last day.")
    )
    percent = ExactField(
        _("tax rate in percent"), validators=[MinValueValidator(0), MaxValueValidator(MOST_TAX_PERCENT)]
    )
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("business tax rate")
        verbose_name_plural = _("business tax rates")

    def __str__(self) -> str:
        return f"{self.effective_date:%Y/%m/%d} {self.percent}%"

    def reach(self) -> Reach:
        contracts = [self.contract] if self.contract else Contract.objects.filter(**RESERVE_CONTRACTS)
        return Reach([contract.number for contract in contracts], self.effective_date.replace(day=1))


class Termination(Approvable):
    """The operator ends a contract (運用規程16, 52). Approving one for a breach must wait out the demand."""

    class Ground(models.TextChoices):
        BREACH = "breach", _("A breach that was not cured after a written demand (運用規程16(2))")
        IMPOSSIBLE = "impossible", _("Performance has become impossible (運用規程16(3))")
        INSOLVENCY = "insolvency", _("Insolvency, or a like event (運用規程16(3))")
        UNLICENSED = "unlicensed", _("The filings to start business will not be in time (運用規程16(4))")
        ANTISOCIAL = "antisocial", _("Ties to antisocial forces (運用規程52)")

    contract = models.ForeignKey(
        Contract, models.PROTECT, related_name="+", limit_choices_to=RESERVE_CONTRACTS, verbose_name=_("contract")
    )
    ground = models.CharField(_("ground for termination"), max_length=12, choices=Ground)
    reason = models.CharField(_("reason"), max_length=300)
    demanded_date = models.DateField(_("written demand made on"), null=True, blank=True)
    end_date = models.DateField(_("end date"), help_text=_("The first day without supply."))

    class Meta(Approvable.Meta):
        verbose_name = _("termination of a reserve contract")
        verbose_name_plural = _("terminations of reserve contracts")

    def __str__(self) -> str:
        return f"{self.contract} {self.end_date:%Y/%m/%d}"
