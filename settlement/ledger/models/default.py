"""What is recorded when a party does not pay, or does not keep to the tariff."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from contracts.core import clock
from contracts.core.models import Approvable, Frozen
from contracts.register.models import Contract, Party, Point
from settlement.ledger.models.entries import Entry
from settlement.ledger.models.requests import Request


class Reminder(Frozen):
    entry = models.ForeignKey(Entry, models.PROTECT, related_name="reminders", verbose_name=_("debt"))
    due_date = models.DateField(_("due date"))
    stage = models.SmallIntegerField(_("reminder number"))
    outstanding = models.BigIntegerField(_("unpaid amount"))
    sent_date = models.DateField(_("date reminded"), default=clock.today)

    class Meta:
        verbose_name = _("payment reminder")
        verbose_name_plural = _("payment reminders")
        constraints = [models.UniqueConstraint(name="debt_reminded_once", fields=["entry", "due_date", "stage"])]

    def __str__(self) -> str:
        return str(self.entry.memo)


class CreditEvent(models.Model):
    """An event of 約款34(4), which shortens the party's due dates by 34(5) until it is lifted."""

    class Ground(models.TextChoices):
        TERMINATED = "terminated", _("A contract was terminated under article 55(1) (約款34(4)イ)")
        STOPPED_PAYMENT = "stopped_payment", _("Payments stopped, as by a dishonoured bill (約款34(4)ロ)")
        INSOLVENCY = "insolvency", _("Insolvency proceedings were filed (約款34(4)ハ)")
        EXECUTION = "execution", _("Compulsory execution or auction was filed (約款34(4)ニ)")
        TAX_ARREARS = "tax_arrears", _("Seizure for unpaid taxes (約款34(4)ホ)")
        LIKELY_LATE = "likely_late", _("Late payment is clearly likely (約款34(4)ヘ)")

    party = models.ForeignKey(Party, models.PROTECT, related_name="credit_events", verbose_name=_("party"))
    ground = models.CharField(_("ground"), max_length=20, choices=Ground)
    event_date = models.DateField(_("date of the event"), default=clock.today)
    reason = models.CharField(_("reason"), max_length=300)
    lifted_date = models.DateField(_("lifted on"), null=True, editable=False)

    class Meta:
        verbose_name = _("event that shortens due dates")
        verbose_name_plural = _("events that shorten due dates")

    def __str__(self) -> str:
        return f"{self.party} {self.event_date:%Y/%m/%d}"


class Suspension(models.Model):
    """約款45 and 46, from the warning to the resumption. Write it through `suspensions`."""

    class Ground(models.TextChoices):
        DANGER = "45(1)イ", _("Urgent danger (約款45(1)イ)")
        DAMAGE = "45(1)ロ", _("Wilful and serious damage to our equipment (約款45(1)ロ)")
        CONNECTION = "45(1)ハ", _("Connection without us (約款45(1)ハ)")
        UNSAFE = "45(2)イ", _("A danger to safety (約款45(2)イ)")
        TAMPERING = "45(2)ロ", _("Misuse through altered equipment (約款45(2)ロ)")
        EQUIPMENT = "45(2)ハ", _("Use of equipment that is not contracted (約款45(2)ハ)")
        LIGHTING = "45(2)ニ", _("Lighting on a power service (約款45(2)ニ)")
        ENTRY = "45(2)ホ", _("Entry refused to our staff (約款45(2)ホ)")
        MEASURES = "45(2)ヘ", _("Required measures not taken (約款45(2)ヘ)")
        UNSUITED = "45(3)", _("Use that does not fit the contract (約款45(3))")
        OTHER = "45(4)", _("Another breach of the tariff (約款45(4))")

    point = models.ForeignKey(Point, models.PROTECT, related_name="suspensions", verbose_name=_("point"))
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="+", editable=False, verbose_name=_("contract"))
    ground = models.CharField(_("ground"), max_length=10, choices=Ground)
    reason = models.CharField(_("reason"), max_length=300)
    warned_date = models.DateField(_("warned on"), default=clock.today)
    suspended_date = models.DateField(_("suspended on"), null=True, editable=False)
    resolved_date = models.DateField(_("resumed or resolved on"), null=True, editable=False)

    class Meta:
        verbose_name = _("warning or suspension")
        verbose_name_plural = _("warnings and suspensions")

    def __str__(self) -> str:
        return f"{self.point} {self.warned_date:%Y/%m/%d}"

    @property
    def needs_warning(self) -> bool:
        return self.ground.startswith(("45(2)", "45(3)"))


class DirectCollection(Request):
    """約款35(3)ロ: a generator pays a point's charges itself, and not through the 発電契約者."""

    class Ground(models.TextChoices):
        UNPAID = "unpaid", _("The generator did not pay by the due date (約款35(3)ロ(イ))")
        AGREED = "agreed", _("The charges exceed its sales, and all have agreed (約款35(3)ロ(ロ))")
        NEEDED = "needed", _("We find it necessary (約款35(3)ロ(ハ))")

    point = models.ForeignKey(
        Point,
        models.PROTECT,
        related_name="+",
        limit_choices_to={"kind": Point.Kind.RECEIVING},
        verbose_name=_("receiving point number"),
    )
    contract = models.ForeignKey(
        Contract,
        models.PROTECT,
        related_name="+",
        limit_choices_to={"kind": Contract.Kind.INTERCONNECTION},
        verbose_name=_("the generator's interconnection contract"),
    )
    ground = models.CharField(_("ground"), max_length=10, choices=Ground)
    first_date = models.DateField(_("periods opening from"))
    last_date = models.DateField(_("periods opening until"), null=True, blank=True)

    class Meta(Approvable.Meta):
        verbose_name = _("direct collection from a generator")
        verbose_name_plural = _("direct collections from generators")

    def __str__(self) -> str:
        return f"{self.point} {self.contract}"
