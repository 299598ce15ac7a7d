"""保証金: what has been required, and each movement of its money."""

from django.db import models
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition

from contracts.applications.models import Application
from contracts.core import clock
from contracts.core.models import Frozen, User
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
    balance = models.BigIntegerField(_("amount held"), default=0)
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
                condition=models.Q(amount__gt=0, balance__gte=0, balance__lte=models.F("amount"))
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

    @transition(state, source=State.REQUIRED, target=State.RECEIVED)
    def receive(self) -> None:
        self.balance = self.amount

    @transition(state, source=State.RECEIVED, target=State.APPLIED)
    def use_up(self) -> None: ...

    @transition(state, source=State.RECEIVED, target=State.REFUNDED)
    def refund(self) -> None:
        self.balance = 0

    @transition(state, source=State.REQUIRED, target=State.WAIVED)
    def waive(self) -> None: ...

    @transition(state, source=State.RECEIVED, target=State.REQUIRED)
    def undo_receipt(self) -> None:
        self.balance, self.received_date = 0, None

    @transition(state, source=[State.RECEIVED, State.APPLIED, State.REFUNDED], target=State.RECEIVED)
    def restore(self, amount: int) -> None:
        self.balance += amount


class Movement(Frozen):
    """A mistake is undone by a second movement of the same kind, with the amount negated."""

    party_path = "deposit__contract__party"

    class Kind(models.TextChoices):
        RECEIVED = "received", _("Deposit received")
        APPLIED = "applied", _("Applied to debts")
        REFUNDED = "refunded", _("Refunded")

    deposit = models.ForeignKey(Deposit, models.PROTECT, related_name="movements", verbose_name=_("deposit"))
    kind = models.CharField(_("movement"), max_length=10, choices=Kind)
    amount = models.BigIntegerField(_("amount"))
    date = models.DateField(_("date"))
    reverses = models.OneToOneField("self", models.PROTECT, null=True, related_name="reversal")
    recorded_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name=_("recorded by"))

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.deposit} {self.get_kind_display()}"
