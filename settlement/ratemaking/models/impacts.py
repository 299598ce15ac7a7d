"""What new prices would have done to past bills."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from contracts.core import clock
from contracts.core.fields import MessageField
from contracts.core.models import User
from contracts.core.tries import Tried
from contracts.register.models import Party
from settlement.ratemaking.models.studies import Study


class Impact(models.Model):
    """Twelve months priced twice. Prices are lists of [service, item, price], fixed when it starts."""

    title = MessageField(_("prices tried"))
    study = models.ForeignKey(Study, models.SET_NULL, null=True, related_name="impacts", verbose_name=_("rate study"))
    first_month = models.DateField(_("first month repriced"))
    prices = models.JSONField(editable=False)
    replaced = models.JSONField(editable=False)
    started_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("requested by"))
    started_at = models.DateTimeField(_("requested at"), default=clock.now)

    class Meta:
        verbose_name = _("impact of new prices")
        verbose_name_plural = _("impacts of new prices")

    def __str__(self) -> str:
        return str(self.title)


class ImpactPart(Tried):
    impact = models.ForeignKey(Impact, models.CASCADE, related_name="parts")
    source = models.CharField(max_length=40)
    first_id = models.BigIntegerField()
    last_id = models.BigIntegerField()
    queued_at = models.DateTimeField(null=True, db_index=True)
    """None once it is done."""
    held = models.IntegerField(default=0)
    held_example = MessageField(null=True)

    def __str__(self) -> str:
        return f"{self.source} {self.first_id}-{self.last_id}"


class ImpactRow(models.Model):
    """A point's year with one party under one service, in yen with tax."""

    impact = models.ForeignKey(Impact, models.CASCADE, related_name="rows")
    subject = models.CharField(max_length=40)
    party = models.ForeignKey(Party, models.CASCADE, related_name="+")
    side = models.CharField(max_length=10)
    service = models.CharField(max_length=60)
    before = models.BigIntegerField()
    after = models.BigIntegerField()

    def __str__(self) -> str:
        return self.subject
