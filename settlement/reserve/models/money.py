"""The agreed cost of running as a condenser, and a provider's replies to its documents."""

from django.core.validators import MaxValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from contracts.core import clock
from contracts.core.models import Fact, Reach, User
from settlement.billing.models import Invoice
from settlement.reserve.models.contract import Resource


class CondenserCost(Fact):
    """調相運転費 (運用規程39(3)), which the two sides agree on."""

    party_path = "resource__contract__party"

    resource = models.ForeignKey(
        Resource, models.PROTECT, related_name="condenser_costs", verbose_name=_("reserve resource")
    )
    date = models.DateField(_("day of running"))
    amount = models.PositiveBigIntegerField(_("cost before taxes (yen)"), validators=[MaxValueValidator(10**11)])
    basis = models.CharField(_("how the cost was agreed"), max_length=300)
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("condenser running cost")
        verbose_name_plural = _("condenser running costs")

    def __str__(self) -> str:
        return f"{self.resource.code} {self.date:%Y/%m/%d}"

    def reach(self) -> Reach:
        return Reach([self.resource.contract.number], self.date)


class Reply(models.Model):
    """What a provider says to a document (運用規程44). Staff answer an objection."""

    party_path = "invoice__contract__party"

    class Kind(models.TextChoices):
        CONSENT = "consent", _("Consent to the contents")
        OBJECTION = "objection", _("Objection to the contents")
        INVOICE = "invoice", _("Provider's invoice sent")

    invoice = models.ForeignKey(Invoice, models.PROTECT, related_name="reserve_replies", verbose_name=_("invoice"))
    kind = models.CharField(_("kind of reply"), max_length=10, choices=Kind)
    text = models.TextField(_("provider's words"), max_length=2000, blank=True)
    date = models.DateField(_("received on"), default=clock.today)
    sent_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name=_("entered by"))
    answer = models.TextField(_("operator's answer"), max_length=2000, blank=True)
    answered_date = models.DateField(_("answered on"), null=True)
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("reply to a reserve statement")
        verbose_name_plural = _("replies to reserve statements")
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                name="consent_and_invoice_once", fields=["invoice", "kind"], condition=~models.Q(kind="objection")
            )
        ]

    def __str__(self) -> str:
        return f"{self.invoice} {self.get_kind_display()}"
