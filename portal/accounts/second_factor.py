"""Staff prove themselves with a code from an authenticator app (TOTP), as well as their password."""

from typing import Any

from django.conf import settings
from django.db import transaction
from django_otp.plugins.otp_totp.models import TOTPDevice

from contracts.core import audit
from contracts.core.models import User
from contracts.terms.messages import phrase
from portal.accounts.models import DemoMark

ENROLLED = phrase("accounts.second_factor_enrolled", "Set up a second factor")
RESET = phrase("accounts.second_factor_reset", "Reset the second factor")


def is_owed_by(user: Any) -> bool:
    if not (settings.TAKUSO_SECOND_FACTOR and user.is_staff) or user.is_verified():
        return False
    return settings.PRODUCTION or not DemoMark.objects.exists()


@transaction.atomic
def device_of(user: User) -> TOTPDevice:
    """The user's device, which is unconfirmed until its first right code."""
    User.objects.select_for_update().get(pk=user.pk)
    return TOTPDevice.objects.get_or_create(user=user, defaults={"name": "app", "confirmed": False})[0]


@transaction.atomic
def verify(user: User, code: str) -> TOTPDevice | None:
    """A code works once, and each wrong one doubles the wait before the next is looked at."""
    device = device_of(user)
    if not device.verify_token(code):
        return None
    if not device.confirmed:
        device.confirmed = True
        device.save(update_fields=["confirmed"])
        audit.log(ENROLLED, user, by=user)
    return device


@transaction.atomic
def reset(user: User, *, by: User | None) -> None:
    """For a lost phone. The user's sessions stop working, and they enrol again."""
    TOTPDevice.objects.filter(user=user).delete()
    audit.log(RESET, user, by=by)
