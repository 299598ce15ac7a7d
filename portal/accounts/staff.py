"""The operator's own users and their roles."""

from collections.abc import Iterable
from functools import reduce

from axes.models import AccessAttempt
from django.contrib.auth.models import Group
from django.db import transaction

from contracts.core import audit
from contracts.core.models import User
from contracts.core.roles import Role
from contracts.terms.messages import phrase

SAVED = phrase("accounts.user_saved", "Saved the user. Access: %(roles)s")
PASSWORD_SET = phrase("accounts.password_set", "Set a new password")
_BOTH = phrase("accounts.both", "%(first)s, %(second)s")
_NO_ROLE = phrase("accounts.no_role", "No role")
_HELD = {
    "superuser": phrase("accounts.superuser", "System administrator"),
    Role.REVIEWER: phrase("accounts.reviewer", "Reviewer"),
    Role.APPROVER: phrase("accounts.approver", "Approver"),
    Role.CLERK: phrase("accounts.clerk", "Billing clerk"),
    Role.ANALYST: phrase("accounts.analyst", "Rate analyst"),
    Role.AUDITOR: phrase("accounts.auditor", "Auditor"),
    "inactive": phrase("accounts.inactive", "Cannot sign in"),
}


@transaction.atomic
def save(user: User, *, roles: Iterable[str] = (), password: str = "", by: User | None) -> User:
    if password:
        user.set_password(password)
    user.save()
    roles = sorted(roles)
    user.groups.set([Group.objects.get_or_create(name=role)[0] for role in roles])
    held = ["superuser"] * user.is_superuser + roles + ["inactive"] * (not user.is_active)
    names = [_HELD[each] for each in held] or [_NO_ROLE]
    audit.log(SAVED(roles=reduce(lambda first, second: _BOTH(first=first, second=second), names)), user, by=by)
    if password:
        audit.log(PASSWORD_SET, user, by=by)
    return user


def unlock(user: User) -> None:
    AccessAttempt.objects.filter(username=user.username).delete()
