from django.db import models
from django.utils.translation import gettext_lazy as _

from contracts.core import clock
from contracts.core.fields import MessageField
from contracts.core.models import User
from contracts.register.models import Party


class BillCheck(models.Model):
    """A check made on the page, as it came out then. It is no document, and bills no one."""

    party_path = "party"

    party = models.ForeignKey(Party, models.CASCADE, null=True, related_name="+", verbose_name=_("party"))
    """None for one that staff made, which only staff see."""
    name = models.TextField(_("file name"))
    checked_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    checked_at = models.DateTimeField(_("Checked at"), default=clock.now)
    warnings = models.JSONField(default=list)
    rows = models.IntegerField(_("rows"))
    differing = models.IntegerField(_("Rows that differ"))
    unchecked = models.IntegerField(_("Could not be checked"))
    never_billed = models.IntegerField(_("Never billed"))
    overbilled = models.BigIntegerField(_("Billed too much"))
    underbilled = models.BigIntegerField(_("Billed too little"))

    class Meta:
        verbose_name = _("bill check")
        verbose_name_plural = _("bill checks")

    def __str__(self) -> str:
        return self.name


class CheckedAmount(models.Model):
    """A stored `comparing.Finding`."""

    party_path = "bill_check__party"

    bill_check = models.ForeignKey(BillCheck, models.CASCADE, related_name="amounts")
    subject = models.CharField(max_length=22)
    first_date = models.DateField()
    last_date = models.DateField()
    billed = models.BigIntegerField()
    expected = models.BigIntegerField(null=True)
    difference = models.BigIntegerField(null=True)
    cause = MessageField(null=True)
    row_number = models.IntegerField(null=True)
    working = models.JSONField(default=list)

    def __str__(self) -> str:
        return f"{self.subject} {self.first_date:%Y/%m/%d}"
