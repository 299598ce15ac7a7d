"""The double-entry ledger. Write to it through `posting`."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from contracts.core import clock
from contracts.core.fields import MessageField
from contracts.core.models import Frozen, User
from contracts.deposits.models import Deposit
from contracts.register.models import Party
from settlement.billing.models import Invoice


class Account(models.TextChoices):
    BANK = "bank", _("Cash at bank")
    RECEIVABLE = "receivable", _("Accounts receivable")
    PAYABLE = "payable", _("Accounts payable")
    SUSPENSE = "suspense", _("Unidentified receipts")
    DEPOSITS = "deposits", _("Deposits held for parties")
    SALES = "sales", _("Operating revenue")
    PURCHASES = "purchases", _("Power purchased")
    TAX_RECEIVED = "tax_received", _("Consumption tax received")
    TAX_PAID = "tax_paid", _("Consumption tax paid")
    INTEREST_RECEIVED = "interest_received", _("Interest received")
    INTEREST_PAID = "interest_paid", _("Interest paid")
    BANK_FEES = "bank_fees", _("Bank fees")
    BAD_DEBTS = "bad_debts", _("Bad debts")
    OPENING = "opening", _("Opening balances")
    SUCCESSION = "succession", _("Clearing between parties")


PARTY_ACCOUNTS = (Account.RECEIVABLE, Account.PAYABLE)
"""Together these are a party's balance."""


class Entry(Frozen):
    """Postings that add up to zero. A mistake is undone by a second entry that `reverses` it."""

    class Kind(models.TextChoices):
        DOCUMENT = "document", _("Document issued")
        RECEIPT = "receipt", _("Money into the bank")
        PAYMENT = "payment", _("Payment received")
        PAYOUT = "payout", _("Payment made")
        REFUND = "refund", _("Credit refunded")
        DEPOSIT_RECEIVED = "deposit_received", _("Taken as a deposit")
        DEPOSIT_APPLIED = "deposit_applied", _("Deposit applied")
        DEPOSIT_RELEASED = "deposit_released", _("Deposit released")
        WRITE_OFF = "write_off", _("Written off")
        SET_OFF = "set_off", _("Set off")
        OPENING = "opening", _("Opening balance")
        SUCCESSION = "succession", _("Passed to a successor")

    kind = models.CharField(_("kind of entry"), max_length=20, choices=Kind)
    posting_date = models.DateField(_("posting date"), db_index=True)
    party = models.ForeignKey(Party, models.PROTECT, null=True, related_name="entries", verbose_name=_("party"))
    memo = MessageField(_("particulars"))
    invoice = models.OneToOneField(Invoice, models.PROTECT, null=True, related_name="entry", verbose_name=_("invoice"))
    transfer = models.ForeignKey(
        "Transfer", models.PROTECT, null=True, related_name="entries", verbose_name=_("incoming transfer")
    )
    payout = models.OneToOneField("Payout", models.PROTECT, null=True, related_name="entry")
    deposit = models.ForeignKey(Deposit, models.PROTECT, null=True, related_name="entries", verbose_name=_("deposit"))
    target = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    """The party's debt that a write-off or a set-off lowers."""
    counterpart = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    """The operator's debt that a set-off lowers."""
    due_date = models.DateField(_("due date"), null=True)
    reference = models.CharField(_("reference"), max_length=60, blank=True)
    """An opening balance has these two from the earlier books."""
    inherits = models.ForeignKey(Invoice, models.PROTECT, null=True, related_name="+")
    earning = models.BigIntegerField(default=0)
    """A successor's debt names the document that it came from, and the yen of it that earn interest."""
    reverses = models.OneToOneField(
        "self", models.PROTECT, null=True, related_name="reversal", verbose_name=_("reverses the entry")
    )
    posted_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name=_("posted by"))
    posted_at = models.DateTimeField(_("posted at"), default=clock.now)

    class Meta:
        verbose_name = _("ledger entry")
        verbose_name_plural = _("journal")

    def __str__(self) -> str:
        return f"#{self.pk} {self.posting_date:%Y/%m/%d} {self.memo}"


class Posting(Frozen):
    """A debit is positive and a credit negative."""

    party_path = "entry__party"

    entry = models.ForeignKey(Entry, models.PROTECT, related_name="postings")
    account = models.CharField(_("ledger account"), max_length=20, choices=Account)
    amount = models.BigIntegerField(_("amount"))

    class Meta:
        constraints = [models.UniqueConstraint(name="one_posting_an_account", fields=["entry", "account"])]

    def __str__(self) -> str:
        return f"{self.get_account_display()} {self.amount:,}"


class PartyAccount(Party):
    """Gives the ageing report and each party's account a place among the staff's pages."""

    class Meta:
        proxy = True
        verbose_name = _("party's account")
        verbose_name_plural = _("balances and ageing")


STANDING = models.Q(reverses=None, reversal=None)
"""The entries that are neither reversed nor a reversal."""
