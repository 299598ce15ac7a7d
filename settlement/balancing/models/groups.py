"""A group's special terms, its baselines, energy that others report for it, and its settled months."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from itertools import pairwise

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from contracts.core import clock
from contracts.core.fields import MessageField
from contracts.core.models import Frozen, Reach
from contracts.imports.models import Loadable
from contracts.register.models import Contract, Point
from contracts.register.validators import validate_code
from contracts.terms.calendar import add_months
from contracts.terms.messages import Message, say
from settlement.balancing.models.base import Dated, group_field


class GroupTerms(Dated):
    """附則5, 6 and 17. A group with no row is settled at the published price on this operator's points alone."""

    party_path = "group__contract__party"
    one_at_a_time = ("group_id",)

    class Scheme(models.TextChoices):
        ORDINARY = "ordinary", _("Published imbalance price")
        ISLAND = "island", _("Remote island prices (附則6)")
        FIT_OWN = "fit_own", _("FIT, own contracts, planned by the operator (附則5(5))")
        FIT_WHOLESALE = "fit_wholesale", _("FIT, wholesale from the operator, planned by the operator (附則5(5))")
        FIT_NETWORK = "fit_network", _("FIT, wholesale from a private network, planned by the operator (附則5(5))")
        FIT_SELF_PLANNED = "fit_self_planned", _("FIT, wholesale from the operator, planned by the group (附則5(6))")

    OPERATOR_PLANNED = (Scheme.FIT_OWN, Scheme.FIT_WHOLESALE, Scheme.FIT_NETWORK)

    group = group_field("terms")
    scheme = models.CharField(_("how imbalance is priced"), max_length=20, choices=Scheme, default=Scheme.ORDINARY)
    distributor = models.CharField(
        _("distributor's code"),
        max_length=20,
        blank=True,
        validators=[validate_code],
        help_text=_(
            "附則17: the distributor in whose area the group also has sites. Its energy is then needed each day."
        ),
    )
    history = HistoricalRecords()

    class Meta(Dated.Meta):
        verbose_name = verbose_name_plural = _("special terms of a group")

    def __str__(self) -> str:
        return f"{self.group} {self.start_date:%Y/%m/%d}"

    def reach(self) -> Reach:
        return Reach([self.group.code], self.start_date)

    def clean(self) -> None:
        super().clean()
        if not (self.group_id and self.start_date):
            return
        if self.scheme.startswith("fit") and self.group.contract.kind != Contract.Kind.GENERATION:
            raise ValidationError(_("Only a generation group can be a FIT special group (附則5(1))."))
        if self.is_operator_planned:
            others = self.siblings().filter(scheme__in=self.OPERATOR_PLANNED).values_list("start_date", "end_date")
            if problem := self.binding_problem([*others, (self.start_date, self.end_date)]):
                raise ValidationError(str(problem))

    @property
    def is_operator_planned(self) -> bool:
        return self.scheme in self.OPERATOR_PLANNED

    @staticmethod
    def binding_problem(planned: Iterable[tuple[date, date | None]]) -> Message | None:
        """附則5(5)ル, for the ranges of days on which the operator plans."""
        edges = [day for pair in planned for day in pair if day]
        turns = sorted(day for day in edges if edges.count(day) == 1)
        if all(add_months(turn, 12) <= following for turn, following in pairwise(turns)):
            return None
        return say("Joining and leaving the operator's planning each bind for a year (附則5(5)ル).")


class Baseline(Dated):
    """約款31(17): the sites that one baseline of a demand response group covers."""

    party_path = "group__contract__party"
    one_at_a_time = ("group_id", "code")

    class Method(models.TextChoices):
        CAPPED = "capped", _("Capped at the plan (約款31(14)イ)")
        UNCAPPED = "uncapped", _("Not capped (約款31(14)ロ)")

    group = group_field("baselines", Contract.Kind.DEMAND_RESPONSE)
    code = models.CharField(_("baseline code"), max_length=22, validators=[validate_code])
    method = models.CharField(_("how the reduction is measured"), max_length=10, choices=Method)
    points = models.ManyToManyField(
        Point, related_name="baselines", limit_choices_to={"kind": "supply"}, verbose_name=_("sites of the baseline")
    )
    history = HistoricalRecords(m2m_fields=[points])

    class Meta(Dated.Meta):
        verbose_name = _("demand response baseline")
        verbose_name_plural = _("demand response baselines")

    def __str__(self) -> str:
        return f"{self.group} {self.code}"

    def reach(self) -> Reach:
        # Its points are saved after it, and decide which retailers it reaches.
        return Reach(since_date=self.start_date)


class ReportedEnergy(Frozen, Loadable):
    """A day of a group's energy that no meter of ours gives. The latest row for its key wins."""

    party_path = "group__contract__party"

    class Kind(models.TextChoices):
        PURCHASE = "purchase", _("Cleared or confirmed purchase")
        SALE = "sale", _("Cleared or confirmed sale")
        DISTRIBUTOR = "distributor", _("Energy in a distributor's area")
        SHARE = "share", _("The group's share of a plant")
        AGREED = "agreed", _("Agreed output of a failed balancing unit")

    group = group_field("reported")
    date = models.DateField(_("day of supply"))
    kind = models.CharField(_("kind of energy"), max_length=15, choices=Kind)
    code = models.CharField(_("counterparty or point"), max_length=22)
    values = models.JSONField(editable=False)
    """48 millionths of a kWh."""

    class Meta:
        verbose_name = verbose_name_plural = _("reported energy")
        indexes = [models.Index(fields=["date", "kind"])]

    def __str__(self) -> str:
        return f"{self.group} {self.date:%Y/%m/%d} {self.code}"


class Statement(models.Model):
    """A group's month, half-hour by half-hour, as it was last worked out. It is derived, and safe to delete."""

    party_path = "group__contract__party"

    group = group_field("statements")
    month = models.DateField(_("month"))
    first_date = models.DateField(_("first day"))
    revision = models.BigIntegerField(editable=False)
    members = models.CharField(max_length=60, editable=False)
    """A digest of the contract's points, which shows that one has been taken away."""
    settled_members = models.CharField(max_length=60, editable=False)
    """The same, as of the last run."""
    worked_at = models.DateTimeField(_("worked out at"), default=clock.now)
    actual_kwh = models.BigIntegerField(_("actual (kWh)"))
    shortage_kwh = models.BigIntegerField(_("shortage (kWh)"))
    surplus_kwh = models.BigIntegerField(_("surplus (kWh)"))
    amounts = models.JSONField(editable=False)
    """{kind of charge: yen} over the half-hours that lack nothing."""
    missing = MessageField(_("what is missing"), null=True)
    half_hours = models.TextField(editable=False)

    class Meta:
        verbose_name = _("group's month")
        verbose_name_plural = _("imbalance by group")
        constraints = [models.UniqueConstraint(name="one_statement_a_month", fields=["group", "month"])]

    def __str__(self) -> str:
        return f"{self.group} {self.month:%Y-%m}"

    @property
    def total(self) -> int:
        return sum(self.amounts.values())

    @property
    def deviation_percent(self) -> Decimal | None:
        """Shortage and surplus together, against the actual energy."""
        if self.actual_kwh <= 0:
            return None
        return round(Decimal(self.shortage_kwh + self.surplus_kwh) * 100 / self.actual_kwh, 1)
