"""保証金: what has been required, and where its money stands. The ledger holds the money itself."""

from django.db import models
from django.utils.translation import gettext_lazy as _
from django_fsm import RETURN_VALUE, FSMField, transition

from contracts.applications.models import Application
from contracts.core import clock
from contracts.core.models import User
from contracts.register.models import Contract


class Deposit(models.Model):
    party_path = "contract__party"

    class State(models.TextChoices):
        REQUIRED = "required", _("Awaiting deposit")
        RECEIVED = "received", _("Deposit held")
        APPLIED = "applied", _("Applied to debts")
        REFUNDED = "refunded", _("Refunded")
        WAIVED = "waived", _("No longer required")

    class Ground(models.TextChoices):
        NEW_SUPPLY = "new_supply", _("New supply or more power (約款36)")
        LATE_PAYMENT = "late_payment", _("Late payment (約款36)")
        IMBALANCE = "imbalance", _("Plans left unsound after a request (約款36(1)イ(ロ))")
        INTERCONNECTION = "interconnection", _("Interconnection deposit (約款9(4))")
        CONGESTION = "congestion", _("Congestion relief deposit (約款51(6)ハ)")
        CARRIED_OVER = "carried_over", _("Carried over from earlier books")

    contract = models.ForeignKey(Contract, models.PROTECT, related_name="deposits", verbose_name=_("contract"))
    application = models.ForeignKey(
        Application, models.PROTECT, null=True, blank=True, related_name="deposits", verbose_name=_("application")
    )
    ground = models.CharField(_("ground"), max_length=20, choices=Ground)
    state = FSMField(_("state"), choices=State.choices, default=State.REQUIRED)
    amount = models.BigIntegerField(_("amount"))
    ceiling = models.BigIntegerField(_("ceiling"), null=True)
    """Three months of expected charges on the day that it was required. None where 約款36 does not govern."""
    received = models.BigIntegerField(_("amount deposited"), default=0)
    applied = models.BigIntegerField(_("amount applied to debts"), default=0)
    refunded = models.BigIntegerField(_("amount refunded"), default=0)
    is_waived = models.BooleanField(default=False)
    due_date = models.DateField(_("to be deposited by"))
    received_date = models.DateField(_("deposited on"), null=True)
    expiry_date = models.DateField(_("held until"))
    """The last day on which it may be held."""
    flag = models.CharField(max_length=20, blank=True, editable=False)
    """What beat last told the party, so that it says each thing once."""
    required_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name=_("required by"))
    required_date = models.DateField(_("required on"), default=clock.today)

    class Meta:
        verbose_name = _("deposit")
        verbose_name_plural = _("deposits")
        constraints = [
            models.CheckConstraint(
                name="deposit_within_its_bounds",
                condition=models.Q(amount__gt=0, received__gte=models.F("applied") + models.F("refunded"))
                & (models.Q(ceiling=None) | models.Q(amount__lte=models.F("ceiling"))),
            )
        ]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return f"/deposits/{self.pk}/"

    @property
    def number(self) -> str:
        return f"D-{self.pk or 0:06}"

    @property
    def status(self) -> str:
        return str(self.State(self.state).label)

    @property
    def tone(self) -> str:
        return {"required": "warning", "received": "success"}.get(self.state, "")

    @property
    def balance(self) -> int:
        return self.received - self.applied - self.refunded

    @property
    def outstanding(self) -> int:
        return max(self.amount - self.received, 0) if self.state == self.State.REQUIRED else 0

    @transition(state, source="*", target=RETURN_VALUE(*State.values))
    def follow_the_money(self) -> str:
        """Any state can follow any other, because the ledger can reverse each of its entries."""
        if self.received < self.amount and not (self.is_waived or self.applied or self.refunded):
            return self.State.REQUIRED
        if self.balance:
            return self.State.RECEIVED
        return self.State.REFUNDED if self.refunded else self.State.APPLIED if self.applied else self.State.WAIVED
