"""An application, its thread and its attachments. `workflow` is the only writer."""

from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition

from contracts.applications.registry import KINDS, ApplicationKind, kind_choices
from contracts.core import clock
from contracts.core.models import Frozen, User
from contracts.core.tries import Tried
from contracts.register.models import Contract, Party, Point


class State(models.TextChoices):
    DRAFT = "draft", _("Draft application")
    SUBMITTED = "submitted", _("Submitted")
    IN_REVIEW = "in_review", _("In review")
    RETURNED = "returned", _("Returned for changes")
    APPROVED = "approved", _("Approved")
    REFUSED = "refused", _("Application refused")
    WITHDRAWN = "withdrawn", _("Withdrawn")
    LAPSED = "lapsed", _("Lapsed")


WITH_STAFF = [State.SUBMITTED, State.IN_REVIEW]
PENDING = [*WITH_STAFF, State.RETURNED]
OPEN = [State.DRAFT, *PENDING]
_TONES = {"submitted": "info", "in_review": "info", "returned": "warning", "approved": "success", "refused": "error"}


class Application(Frozen):
    frozen_when = "OLD.state IN ('approved', 'refused', 'withdrawn', 'lapsed')"
    party_path = "party"
    party_sees = models.Q(is_by_operator=False) | models.Q(state=State.APPROVED)

    party = models.ForeignKey(Party, models.PROTECT, related_name="applications", verbose_name=_("party"))
    kind = models.CharField(_("kind of application"), max_length=40, choices=kind_choices)
    state = FSMField(_("state"), choices=State.choices, default=State.DRAFT, db_index=True)
    is_by_operator = models.BooleanField(_("by the operator"), default=False)
    data = models.JSONField(default=dict)
    """The form as it was typed, by field name. A draft may be incomplete or wrong."""
    answer = models.JSONField(default=dict)
    """The reviewer's form, likewise."""
    checked = models.JSONField(default=list)
    """The codes of the checklist's items that the reviewer has confirmed."""
    outcome = models.JSONField(default=dict)
    """By language, what was approved, in the words of that day."""
    revision = models.PositiveIntegerField(default=1)
    """Counts edits and reviews, so that no one approves what they have not seen."""

    contract = models.ForeignKey(
        Contract, models.PROTECT, null=True, related_name="applications", verbose_name=_("contract")
    )
    point_number = models.CharField(_("point number"), max_length=22, blank=True, db_index=True)
    effective_date = models.DateField(_("takes effect on"), null=True)
    received_date = models.DateField(_("received on"), null=True)
    deadline_date = models.DateField(_("answer due by"), null=True)
    reason = models.TextField(_("reason"), blank=True)
    """Why it was last returned, or refused."""

    idempotency_key = models.CharField(max_length=200, blank=True)
    fingerprint = models.CharField(max_length=64, blank=True)
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("drafted by"))
    created_at = models.DateTimeField(_("created at"), default=clock.now)
    handlers = models.ManyToManyField(User, related_name="+")
    """Everyone who has drafted, edited or reviewed it. None of them may approve it."""
    reviewed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name=_("reviewed by"))
    decided_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name=_("decided by"))
    decided_date = models.DateField(_("decided on"), null=True)

    class Meta:
        verbose_name = _("application")
        verbose_name_plural = _("applications")
        constraints = [
            models.UniqueConstraint(
                name="one_application_a_key",
                fields=["party", "idempotency_key"],
                condition=~models.Q(idempotency_key=""),
            ),
            models.CheckConstraint(
                name="application_approved_by_a_second_person",
                condition=~models.Q(state="approved")
                | models.Q(decided_by__isnull=False, reviewed_by__isnull=False)
                & ~models.Q(decided_by=models.F("reviewed_by"))
                & ~models.Q(decided_by=models.F("created_by")),
            ),
        ]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return f"/applications/{self.pk}/"

    @property
    def number(self) -> str:
        return f"A-{self.pk or 0:06}"

    @property
    def rules(self) -> ApplicationKind:
        return KINDS[self.kind]

    @property
    def is_open(self) -> bool:
        return self.state in OPEN

    @property
    def status(self) -> str:
        """Its state in words, telling a finished review from one under way."""
        return str(_("Awaiting approval") if self.awaits_approval else State(self.state).label)

    @property
    def tone(self) -> str:
        return _TONES.get(self.state, "")

    @property
    def awaits_approval(self) -> bool:
        return self.state == State.IN_REVIEW and self.reviewed_by_id is not None

    @transition(state, source=[State.DRAFT, State.RETURNED], target=State.SUBMITTED)
    def submit(self) -> None:
        self.reason = ""

    @transition(state, source=WITH_STAFF, target=State.DRAFT)
    def reopen(self) -> None:
        self.answer.pop("agreed_date", None)
        self.forget_review()

    @transition(state, source=WITH_STAFF, target=State.IN_REVIEW)
    def review(self) -> None:
        self.forget_review()

    @transition(state, source=WITH_STAFF, target=State.RETURNED)
    def send_back(self, reason: str) -> None:
        self.reason = reason
        self.answer.pop("agreed_date", None)
        self.forget_review()

    @transition(state, source=State.IN_REVIEW, target=State.APPROVED)
    def approve(self, by: User) -> None:
        self.decided_by, self.decided_date = by, clock.today()

    @transition(state, source=PENDING, target=State.REFUSED)
    def refuse(self, by: User, reason: str) -> None:
        self.decided_by, self.decided_date, self.reason = by, clock.today(), reason

    @transition(state, source=OPEN, target=State.WITHDRAWN)
    def withdraw(self) -> None:
        self.decided_date = clock.today()

    @transition(state, source=PENDING, target=State.LAPSED)
    def lapse(self) -> None:
        self.decided_date = clock.today()

    def forget_review(self) -> None:
        self.reviewed_by, self.checked = None, []
        self.revision += 1


class Comment(Frozen):
    """A message between the applicant and staff, or a note that only staff see."""

    party_path = "application__party"
    party_sees = models.Q(is_internal=False) & (
        models.Q(application__is_by_operator=False) | models.Q(application__state=State.APPROVED)
    )

    application = models.ForeignKey(Application, models.PROTECT, related_name="comments")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    text = models.TextField(_("message"))
    is_internal = models.BooleanField(_("internal note"), default=False)
    written_at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text


class AttachmentManager(models.Manager["Attachment"]):
    def get_queryset(self) -> Any:
        return super().get_queryset().defer("content")


class Attachment(models.Model):
    party_path = "application__party"
    party_sees = models.Q(application__is_by_operator=False) | models.Q(application__state=State.APPROVED)

    application = models.ForeignKey(Application, models.PROTECT, related_name="attachments")
    name = models.CharField(_("file name"), max_length=255)
    size = models.PositiveIntegerField()
    content = models.BinaryField()
    added_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    added_at = models.DateTimeField(default=clock.now)

    objects = AttachmentManager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name


class Batch(Tried):
    """A file of applications of one kind, held between its preview and its submission."""

    party_path = "party"

    party = models.ForeignKey(Party, models.PROTECT, related_name="+")
    kind = models.CharField(_("kind of application"), max_length=40, choices=kind_choices)
    name = models.CharField(_("file name"), max_length=255)
    language = models.CharField(max_length=10)
    """Its rows' problems are worded in this, by a worker."""
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(_("created at"), default=clock.now)
    submitted_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    is_working = models.BooleanField(default=True)
    """Rows are waiting to be checked, or to be submitted."""

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return f"/applications/files/{self.pk}/"


class BatchRow(models.Model):
    class Result(models.TextChoices):
        UNCHECKED = "unchecked", _("Not checked yet")
        GOOD = "good", _("Can be submitted")
        BAD = "bad", _("Cannot be accepted")
        SUBMITTED = "submitted", _("Submitted")

    batch = models.ForeignKey(Batch, models.CASCADE, related_name="rows")
    line = models.PositiveIntegerField()
    data = models.JSONField()
    result = models.CharField(max_length=10, choices=Result, default=Result.UNCHECKED)
    problems = models.JSONField(default=list)
    """Each as its column, the value there, and the cause."""
    application = models.OneToOneField(Application, models.PROTECT, null=True, related_name="+")

    def __str__(self) -> str:
        return f"{self.batch} {self.line}"


class ContractPeriod(models.Model):
    """約款10(2): a contract's current term. Beat renews it each year."""

    party_path = "contract__party"

    contract = models.OneToOneField(Contract, models.CASCADE, related_name="period")
    end_date = models.DateField(db_index=True)

    def __str__(self) -> str:
        return f"{self.contract} {self.end_date:%Y/%m/%d}"


class Interconnection(models.Model):
    """約款15(4): the one receiving point that a 系統連系受電契約 is for."""

    contract = models.OneToOneField(Contract, models.CASCADE, related_name="interconnection")
    point = models.ForeignKey(Point, models.PROTECT, related_name="interconnections")

    def __str__(self) -> str:
        return f"{self.contract} {self.point}"
