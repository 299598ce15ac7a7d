"""Money that comes from the bank, and money that is sent through it."""

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from contracts.core import clock
from contracts.core.fields import MessageField
from contracts.core.models import Approvable, Frozen, User
from contracts.files.zengin.names import is_writable
from contracts.imports.models import Loadable
from contracts.register.models import Operator, Party


def _digits(count: int) -> list[RegexValidator]:
    return [RegexValidator(rf"\A[0-9]{{{count}}}\Z", _("Enter every digit, with any zeros at the front."))]


def validate_account_holder(value: str) -> None:
    if not is_writable(value):
        raise ValidationError(_("Use kana, letters, digits and ( ) . - only, as the bank has the name."))


class Transfer(Loadable):
    """One line of a bank file or of a payments file."""

    class State(models.TextChoices):
        UNMATCHED = "unmatched", _("Waiting to be matched")
        MATCHED = "matched", _("Matched")
        REVERSED = "reversed", _("Reversed")
        SET_ASIDE = "set_aside", _("Set aside")

    state = models.CharField(_("state"), max_length=10, choices=State, default=State.UNMATCHED, db_index=True)
    paid_date = models.DateField(_("date paid"))
    booking_date = models.DateField(_("date booked by the bank"), db_index=True)
    amount = models.BigIntegerField(_("amount"))
    is_cancellation = models.BooleanField(_("cancelled by the bank"), default=False)
    payer_code = models.CharField(_("payer code"), max_length=20, blank=True)
    payer_name = models.CharField(_("payer name"), max_length=60, blank=True)
    account = models.CharField(_("receiving account"), max_length=30, blank=True)
    """Blank for a row of a payments file."""
    references = models.JSONField(default=dict, editable=False)
    """{layout: 照会番号}. Each layout numbers the same transfer in its own way."""
    party = models.ForeignKey(Party, models.PROTECT, null=True, related_name="transfers", verbose_name=_("party"))
    note = MessageField(_("remark on the transfer"), null=True)

    class Meta:
        verbose_name = _("incoming transfer")
        verbose_name_plural = _("incoming transfers")
        constraints = [models.CheckConstraint(name="transfer_is_positive", condition=models.Q(amount__gt=0))]

    def __str__(self) -> str:
        return f"{self.paid_date:%Y/%m/%d} {self.payer_name or self.payer_code}"


class KnownPayer(models.Model):
    """A clerk's choice of party for a payer's name, remembered for the next transfer."""

    name = models.CharField(_("payer name"), max_length=60)
    key = models.CharField(max_length=90, editable=False)
    party = models.ForeignKey(Party, models.CASCADE, related_name="+", verbose_name=_("party"))
    chosen_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("chosen by"))
    chosen_at = models.DateTimeField(_("chosen at"), default=clock.now)

    class Meta:
        verbose_name = _("remembered payer")
        verbose_name_plural = _("remembered payers")
        constraints = [models.UniqueConstraint(name="payer_remembered_once", fields=["key", "party"])]

    def __str__(self) -> str:
        return self.name


class BankAccount(Approvable, Frozen):
    """Where a party is paid (約款35(5)イ). A change is a new row, and the one approved last holds."""

    frozen_when = "OLD.state <> 'pending'"
    party_path = "party"

    party = models.ForeignKey(Party, models.PROTECT, related_name="bank_accounts", verbose_name=_("party"))
    bank_code = models.CharField(_("bank code"), max_length=4, validators=_digits(4))
    bank_name = models.CharField(_("bank name"), max_length=60)
    branch_code = models.CharField(_("branch code"), max_length=3, validators=_digits(3))
    branch_name = models.CharField(_("branch name"), max_length=60)
    account_type = models.CharField(
        _("account type"), max_length=1, choices=Operator.AccountType, default=Operator.AccountType.ORDINARY
    )
    account_number = models.CharField(_("account number"), max_length=7, validators=_digits(7))
    account_holder = models.CharField(_("account holder in kana"), max_length=60, validators=[validate_account_holder])

    class Meta(Approvable.Meta):
        verbose_name = _("payee's bank account")
        verbose_name_plural = _("payees' bank accounts")

    def __str__(self) -> str:
        return f"{self.bank_name} {self.branch_name} {self.get_account_type_display()} {self.account_number}"


class PayoutBatch(Approvable):
    """One 総合振込 file."""

    pay_date = models.DateField(_("transfer date"))
    due_by_date = models.DateField(_("pay what falls due by"))
    content = models.BinaryField(null=True)
    downloaded_by = models.ForeignKey(
        User, models.PROTECT, null=True, editable=False, related_name="+", verbose_name=_("downloaded by")
    )
    downloaded_at = models.DateTimeField(_("downloaded at"), null=True, editable=False)

    class Meta(Approvable.Meta):
        verbose_name = _("bulk transfer")
        verbose_name_plural = _("bulk transfers")
        constraints = [
            *Approvable.Meta.constraints,
            models.UniqueConstraint(name="one_batch_waits", fields=["state"], condition=models.Q(state="pending")),
        ]

    def __str__(self) -> str:
        return f"{self.pay_date:%Y/%m/%d} #{self.pk}"


class Payout(Frozen):
    batch = models.ForeignKey(PayoutBatch, models.PROTECT, related_name="payouts")
    account = models.ForeignKey(BankAccount, models.PROTECT, related_name="+", verbose_name=_("payee's bank account"))
    is_refund = models.BooleanField(_("refund of credit"), default=False)
    amount = models.BigIntegerField(_("amount"))

    class Meta:
        constraints = [
            models.UniqueConstraint(name="paid_once_a_batch", fields=["batch", "account", "is_refund"]),
            models.CheckConstraint(name="payout_is_positive", condition=models.Q(amount__gt=0)),
        ]

    def __str__(self) -> str:
        return f"{self.account} {self.amount:,}"
