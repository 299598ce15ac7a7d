"""Companies, their people and their contracts. `party_path` tells `scope.visible` whose a row is."""

from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from contracts.core import clock
from contracts.core.fields import MessageField
from contracts.core.models import Fact, Reach, User
from contracts.imports.models import Loadable
from contracts.register.validators import validate_code, validate_registration_number


class Party(Loadable):
    party_path = "pk"

    code = models.CharField(_("party code"), max_length=20, unique=True, validators=[validate_code])
    name = models.CharField(_("name"), max_length=200)
    kana_name = models.CharField(_("name in kana"), max_length=200, blank=True)
    address = models.CharField(_("address"), max_length=300, blank=True)
    registration_number = models.CharField(
        _("registration number"), max_length=14, blank=True, validators=[validate_registration_number]
    )
    email = models.EmailField(_("e-mail address for notices"), blank=True)
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("party")
        verbose_name_plural = _("parties")
        ordering = ["code"]

    def __str__(self) -> str:
        return f"{self.code} {self.name}"


class Member(models.Model):
    """A user who acts for a party."""

    party_path = "party"

    class Access(models.TextChoices):
        VIEWER = "viewer", _("Viewer")
        EDITOR = "editor", _("Editor")
        ADMINISTRATOR = "administrator", _("Administrator")

    user = models.OneToOneField(User, models.CASCADE, related_name="member", verbose_name=_("user"))
    party = models.ForeignKey(Party, models.PROTECT, related_name="members", verbose_name=_("party"))
    access = models.CharField(_("access"), max_length=15, choices=Access, default=Access.VIEWER)
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("member")
        verbose_name_plural = _("members")

    def __str__(self) -> str:
        return str(self.user)

    @property
    def can_edit(self) -> bool:
        return self.access != self.Access.VIEWER


class Notice(models.Model):
    """Something that a party is told, in the portal and by e-mail."""

    party_path = "party"

    party = models.ForeignKey(Party, models.CASCADE, related_name="notices", verbose_name=_("party"))
    message = MessageField(_("notice"))
    path = models.CharField(_("page"), max_length=200, blank=True)
    created_at = models.DateTimeField(_("created at"), default=clock.now)
    read_at = models.DateTimeField(_("read at"), null=True)
    mailed_at = models.DateTimeField(_("e-mailed at"), null=True, db_index=True)

    class Meta:
        verbose_name = _("notice")
        verbose_name_plural = _("notices")

    def __str__(self) -> str:
        return str(self.message)


class Contract(Fact, Loadable):
    party_path = "party"

    class Kind(models.TextChoices):
        SUPPLY = "supply", _("Connection supply")  # 接続供給
        TRANSFER = "transfer", _("Transfer supply")  # 振替供給
        GENERATION = "generation", _("Generation balancing supply")  # 発電量調整供給
        INTERCONNECTION = "interconnection", _("Grid interconnection")  # 系統連系受電
        DEMAND_RESPONSE = "demand_response", _("Demand response balancing supply")  # 需要抑制量調整供給
        RESERVE = "reserve", _("Reserve capacity use")  # 余力活用
        CHANGE_LEVY = "change_levy", _("Change levy")  # 変更賦課金
        STUDY = "study", _("Connection study")  # 接続検討: bills an applicant who has no other contract yet

    number = models.CharField(_("contract number"), max_length=40, unique=True, validators=[validate_code])
    party = models.ForeignKey(Party, models.PROTECT, related_name="contracts", verbose_name=_("party"))
    kind = models.CharField(_("kind of contract"), max_length=20, choices=Kind)
    start_date = models.DateField(_("start date"))
    end_date = models.DateField(_("end date"), null=True, blank=True, help_text=_("The first day without supply."))
    is_self_wheeling = models.BooleanField(_("self-wheeling"), default=False)
    parent = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="children", verbose_name=_("parent contract")
    )
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("contract")
        verbose_name_plural = _("contracts")
        ordering = ["number"]
        constraints = [
            models.CheckConstraint(
                name="contract_ends_after_start",
                condition=models.Q(end_date__gt=models.F("start_date")),
                violation_error_message=_("The end date must come after the start date."),
            )
        ]

    def __str__(self) -> str:
        return self.number

    def reach(self) -> Reach:
        return Reach([self.number], self.start_date)

    def has_issued_documents(self) -> bool:
        """They are shown to whoever holds the contract, so from then on only a succession (約款52) may move it."""
        return self.invoices.filter(number__isnull=False).exists()


class JointHolder(models.Model):
    """約款4: a holder beside the contract's own party, who is the representative."""

    party_path = "contract__party"

    contract = models.ForeignKey(Contract, models.CASCADE, related_name="joint_holders", verbose_name=_("contract"))
    party = models.ForeignKey(Party, models.PROTECT, related_name="+", verbose_name=_("party"))
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("joint holder")
        verbose_name_plural = _("joint holders")
        constraints = [models.UniqueConstraint(name="joint_holder_once", fields=["contract", "party"])]

    def __str__(self) -> str:
        return str(self.party)


class BalancingGroup(Fact, Loadable):
    """A contract's first group takes every point whose terms name no other."""

    party_path = "contract__party"

    code = models.CharField(_("BG code"), max_length=20, unique=True, validators=[validate_code])
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="groups", verbose_name=_("contract"))
    name = models.CharField(_("name"), max_length=200, blank=True)
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("balancing group")
        verbose_name_plural = _("balancing groups")
        ordering = ["code"]

    def __str__(self) -> str:
        return self.code

    def reach(self) -> Reach:
        return Reach([self.code], self.contract.start_date)
