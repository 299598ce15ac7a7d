from datetime import date
from functools import cached_property

from django.db import models
from django.utils.translation import gettext_lazy as _

from contracts.core import clock
from contracts.core.fields import MessageField
from contracts.core.models import Approvable, Frozen, User
from contracts.core.tries import Tried
from contracts.register.models import Contract
from settlement.billing.kinds import SERIES, kind_choices, series_choices
from settlement.rules.working import Line, decode_lines


class Run(Tried):
    """One pass over a month. The database holds all of its state, so any process can carry it on."""

    class State(models.TextChoices):
        QUEUED = "queued", _("Queued")
        RUNNING = "running", _("Running")
        FINISHED = "finished", _("Finished")
        FAILED = "failed", _("Failed")

    month = models.DateField(_("month"), db_index=True)
    state = models.CharField(_("state"), max_length=10, choices=State, default=State.QUEUED)
    started_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name=_("started by"))
    started_at = models.DateTimeField(_("started at"), default=clock.now)
    finished_at = models.DateTimeField(_("finished at"), null=True)
    issued_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name=_("issued by"))
    issued_at = models.DateTimeField(_("issued at"), null=True)
    as_of_date = models.DateField(_("obligations up to"), default=clock.today)
    is_full = models.BooleanField(_("works out every point again"), default=False)
    is_to_issue = models.BooleanField(_("issues without review"), default=False)
    base = models.ForeignKey("self", models.SET_NULL, null=True, related_name="+", editable=False)
    revision = models.BigIntegerField(default=0, editable=False)
    version = models.CharField(max_length=64, blank=True, editable=False)
    phase = models.SmallIntegerField(null=True, editable=False)
    error = models.TextField(_("error"), blank=True)

    class Meta:
        verbose_name = _("settlement run")
        verbose_name_plural = _("settlement runs")
        constraints = [
            models.UniqueConstraint(name="one_run_at_a_time", fields=["state"], condition=models.Q(state="running"))
        ]

    def __str__(self) -> str:
        return f"{self.month:%Y-%m} #{self.pk}"

    @property
    def is_over(self) -> bool:
        return self.state in (self.State.FINISHED, self.State.FAILED)


class Chunk(Tried):
    """One part of one source's work. It is marked done in the transaction that stores its drafts."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="chunks", db_index=False)
    source = models.CharField(max_length=40)
    part = models.JSONField(null=True)
    partial = models.JSONField(null=True)
    is_done = models.BooleanField(default=False)

    class Meta:
        indexes = [models.Index(fields=["run", "is_done"])]

    def __str__(self) -> str:
        return f"{self.run} {self.source} {self.pk}"


class RunWarning(models.Model):
    run = models.ForeignKey(Run, models.CASCADE, related_name="warnings")
    message = MessageField(_("warning"))

    def __str__(self) -> str:
        return str(self.message)


class Hold(models.Model):
    """Charges held back, and why. The row goes when a run can work them out, and ages until then."""

    month = models.DateField(_("month"))
    source = models.CharField(max_length=40, editable=False)
    contract = models.ForeignKey(Contract, models.CASCADE, related_name="+", verbose_name=_("contract"))
    subject = models.CharField(_("point or group"), max_length=40)
    period_date = models.DateField(_("period opening on"), null=True)
    cause = MessageField(_("cause"))
    held_at = models.DateTimeField(_("held since"), default=clock.now)

    class Meta:
        verbose_name = _("held charge")
        verbose_name_plural = _("held charges")
        indexes = [models.Index(fields=["month", "subject"])]

    def __str__(self) -> str:
        return f"{self.subject} {self.month:%Y-%m}"


class Invoice(Frozen):
    """Any document: an invoice, a correction, a credit note or a purchase statement. A draft has no number."""

    frozen_when = "OLD.number IS NOT NULL"
    party_path = "contract__party"
    party_sees = models.Q(number__isnull=False)

    number = models.CharField(_("document number"), max_length=20, null=True, unique=True)  # noqa: DJ001
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="invoices", verbose_name=_("contract"))
    series = models.CharField(_("charges for"), max_length=40, choices=series_choices)
    month = models.DateField(_("month"), db_index=True)
    obligation_date = models.DateField(_("obligation date"))
    due_date = models.DateField(_("due date"), help_text=_("As printed. A later change is recorded beside it."))
    corrects = models.ForeignKey(
        "self", models.PROTECT, null=True, related_name="corrections", verbose_name=_("corrects")
    )
    replaces = models.OneToOneField(
        "self", models.PROTECT, null=True, related_name="replacement", verbose_name=_("replaces")
    )
    is_cancellation = models.BooleanField(_("cancellation"), default=False)
    total = models.BigIntegerField(_("total with tax"), default=0)
    untaxed = models.BigIntegerField(_("outside the tax"), default=0)
    tax = models.BigIntegerField(_("consumption tax"), default=0)
    charge_count = models.BigIntegerField(_("number of charges"), default=0)
    first_date = models.DateField(_("first day"), null=True)
    last_date = models.DateField(_("last day"), null=True)
    by_kind = models.JSONField(default=dict, editable=False)
    """{kind: {"count": charges, "amount": yen}}, so that no page adds up a million lines."""
    issuer = models.JSONField(default=dict, editable=False)
    recipient = models.JSONField(default=dict, editable=False)
    """The fields of the operator and of the party as they stood at issue."""
    run = models.ForeignKey(Run, models.PROTECT, null=True, related_name="invoices", verbose_name=_("settlement run"))
    issue_date = models.DateField(_("issue date"), null=True)
    issued_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name=_("issued by"))

    class Meta:
        verbose_name = _("invoice")
        verbose_name_plural = _("invoices")
        constraints = [
            models.UniqueConstraint(
                name="one_draft_a_date",
                fields=["contract", "series", "obligation_date"],
                condition=models.Q(number=None, corrects=None),
            ),
            models.UniqueConstraint(
                name="one_draft_correction", fields=["corrects", "month"], condition=models.Q(number=None)
            ),
        ]

    def __str__(self) -> str:
        return self.number or f"{self.contract} {self.obligation_date:%Y/%m/%d}"

    @property
    def original(self) -> "Invoice":
        return self.corrects or self

    @property
    def is_purchase(self) -> bool:
        return SERIES[self.series].is_purchase

    @property
    def awaits_due_date(self) -> bool:
        """A correction's due date is counted from its issue, so a draft's stored one means nothing yet."""
        return self.number is None and self.corrects_id is not None

    @property
    def current_due_date(self) -> date:
        """The due date after any deferral or acceleration. Prefetch `due_date_changes` in a list."""
        latest = max(self.due_date_changes.all(), key=lambda change: change.pk, default=None)
        return latest.due_date if latest else self.due_date


class Charge(Frozen):
    """One version of a charge, and a line of one document.

    `amount` is the charge as it then stood, and `difference` what that document bills. The unique key is what
    makes billing twice impossible. A trigger, and not a constraint on each row, ties it to a draft.
    """

    frozen_when = "EXISTS (SELECT 1 FROM billing_invoice WHERE id = OLD.invoice_id AND number IS NOT NULL)"
    closed_when = "NOT EXISTS (SELECT 1 FROM billing_invoice WHERE id = NEW.invoice_id AND number IS NULL)"
    party_path = "contract__party"
    party_sees = models.Q(invoice__number__isnull=False)

    invoice = models.ForeignKey(
        Invoice, models.CASCADE, related_name="charges", db_index=False, db_constraint=False, verbose_name=_("invoice")
    )
    kind = models.CharField(_("kind of charge"), max_length=40, choices=kind_choices)
    contract = models.ForeignKey(
        Contract, models.DO_NOTHING, related_name="+", db_index=False, db_constraint=False, verbose_name=_("contract")
    )
    subject = models.CharField(_("point or group"), max_length=40)
    period_date = models.DateField(_("period opening on"))
    reference = models.CharField(_("reference"), max_length=60, blank=True)
    version = models.SmallIntegerField(_("version"))
    first_date = models.DateField(_("first day"))
    last_date = models.DateField(_("last day"))
    amount = models.BigIntegerField(_("amount"))
    difference = models.BigIntegerField(_("billed on this document"))
    is_estimated = models.BooleanField(_("estimated"), default=False)
    movement = models.BigIntegerField(_("change from the period before"), null=True)
    """Kept only for each chunk's largest movers, so that a review page need not compare two whole months."""
    working = models.TextField(editable=False)

    class Meta:
        verbose_name = _("charge")
        verbose_name_plural = _("charges")
        constraints = [
            models.UniqueConstraint(
                name="billed_once", fields=["subject", "period_date", "kind", "contract", "reference", "version"]
            )
        ]
        indexes = [
            models.Index(fields=["invoice", "id"]),
            models.Index(name="charge_movers", fields=["invoice"], condition=models.Q(movement__isnull=False)),
        ]

    def __str__(self) -> str:
        return f"{self.subject} {self.first_date:%Y/%m/%d}"

    @cached_property
    def lines(self) -> tuple[Line, ...]:
        return decode_lines(self.working)


class DueDateChange(Frozen):
    """An issued document never changes, so a new due date is recorded beside it. The latest holds."""

    invoice = models.ForeignKey(Invoice, models.PROTECT, related_name="due_date_changes", verbose_name=_("invoice"))
    due_date = models.DateField(_("new due date"))
    reason = MessageField(_("reason"))
    changed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name=_("changed by"))
    changed_at = models.DateTimeField(_("changed at"), default=clock.now)

    class Meta:
        verbose_name = _("change of due date")
        verbose_name_plural = _("changes of due date")

    def __str__(self) -> str:
        return f"{self.invoice} {self.due_date:%Y/%m/%d}"


class Reissue(Approvable):
    """A request to cancel a document with its corrections, and to issue it again with today's names."""

    invoice = models.ForeignKey(
        Invoice,
        models.PROTECT,
        related_name="+",
        limit_choices_to={"number__isnull": False, "corrects": None},
        verbose_name=_("invoice"),
    )
    reason = models.CharField(_("reason"), max_length=300)

    class Meta(Approvable.Meta):
        verbose_name = _("request to reissue")
        verbose_name_plural = _("requests to reissue")

    def __str__(self) -> str:
        return str(self.invoice)
