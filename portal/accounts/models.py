from datetime import timedelta

from django.db import models
from django.utils.translation import gettext_lazy as _

from contracts.core import clock
from contracts.core.models import User
from contracts.register.models import Member, Party
from contracts.register.validators import validate_code, validate_registration_number

INVITATION_LIFE = timedelta(days=7)


class Token(models.Model):
    """An API token. It acts as a user of its own, who has no password, so the audit log names the token."""

    party_path = "party"

    class Scope(models.TextChoices):
        READ = "read", _("Read only")
        WRITE = "write", _("Read and write")

    party = models.ForeignKey(Party, models.PROTECT, related_name="+", verbose_name=_("party"))
    user = models.OneToOneField(User, models.PROTECT, related_name="api_token", editable=False)
    name = models.CharField(_("what it is for"), max_length=100)
    scope = models.CharField(_("token scope"), max_length=5, choices=Scope, default=Scope.READ)
    prefix = models.CharField(_("starts with"), max_length=16, editable=False)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    created_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name=_("created by"))
    created_at = models.DateTimeField(_("created at"), default=clock.now)
    used_date = models.DateField(_("last used on"), null=True)
    revoked_at = models.DateTimeField(_("revoked at"), null=True)

    class Meta:
        verbose_name = _("API token")
        verbose_name_plural = _("API tokens")

    def __str__(self) -> str:
        return f"{self.name} ({self.prefix}…)"


class SignUp(models.Model):
    """A company's request for an account. No user exists until staff verify it and its invitation is accepted."""

    class State(models.TextChoices):
        PENDING = "pending", _("Awaiting verification")
        VERIFIED = "verified", _("Verified")
        DECLINED = "declined", _("Declined")

    name = models.CharField(_("company name"), max_length=200)
    kana_name = models.CharField(_("name in kana"), max_length=200, blank=True)
    code = models.CharField(_("party code"), max_length=20, blank=True, validators=[validate_code])
    address = models.CharField(_("address"), max_length=300)
    registration_number = models.CharField(
        _("registration number"), max_length=14, blank=True, validators=[validate_registration_number]
    )
    contact_name = models.CharField(_("contact person"), max_length=150)
    telephone = models.CharField(_("telephone number"), max_length=20)
    email = models.EmailField(_("e-mail address"), max_length=150)
    language = models.CharField(max_length=2, default="ja", editable=False)
    created_at = models.DateTimeField(_("created at"), default=clock.now, editable=False)
    state = models.CharField(_("state"), max_length=10, choices=State, default=State.PENDING, editable=False)
    party = models.ForeignKey(Party, models.PROTECT, null=True, related_name="+", verbose_name=_("party"))
    reason = models.CharField(_("reason"), max_length=300, blank=True)
    decided_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name=_("decided by"))
    decided_at = models.DateTimeField(_("decided at"), null=True)
    mailed_at = models.DateTimeField(null=True, editable=False)
    """When the company was told that it was declined."""

    class Meta:
        verbose_name = _("sign-up request")
        verbose_name_plural = _("sign-up requests")

    def __str__(self) -> str:
        return self.name


class Invitation(models.Model):
    """An open offer to join a party. Accepting or withdrawing it deletes it."""

    party_path = "party"

    party = models.ForeignKey(Party, models.CASCADE, related_name="+", verbose_name=_("party"))
    email = models.EmailField(_("e-mail address"), max_length=150)
    access = models.CharField(_("access"), max_length=15, choices=Member.Access, default=Member.Access.VIEWER)
    digest = models.CharField(max_length=64, null=True, unique=True, editable=False)  # noqa: DJ001
    """Of the secret in the link, which is made when the e-mail is sent and is stored nowhere."""
    language = models.CharField(max_length=2, default="ja", editable=False)
    invited_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name=_("invited by"))
    created_at = models.DateTimeField(_("created at"), default=clock.now)
    mailed_at = models.DateTimeField(_("e-mailed at"), null=True)

    class Meta:
        verbose_name = _("invitation")
        verbose_name_plural = _("invitations")
        constraints = [models.UniqueConstraint(name="one_invitation_an_address", fields=["party", "email"])]

    def __str__(self) -> str:
        return self.email

    @property
    def has_expired(self) -> bool:
        return clock.now() >= (self.mailed_at or self.created_at) + INVITATION_LIFE


class DemoMark(models.Model):
    """Its one row says that the installation is the demo, whose staff need no second factor."""

    def __str__(self) -> str:
        return "demo"
