"""Staff roles. Each is a Django group of the same name, and a superuser holds them all."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import models
from django.utils.translation import gettext_lazy as _


class Role(models.TextChoices):
    REVIEWER = "reviewer", _("Reviewer")
    APPROVER = "approver", _("Approver")
    CLERK = "clerk", _("Billing clerk")
    ANALYST = "analyst", _("Rate analyst")
    AUDITOR = "auditor", _("Auditor")


def has_role(user: Any, *roles: Role) -> bool:
    """Whether the user is active staff with any of the roles."""
    return bool(user.is_active and user.is_staff and user.roles.intersection(roles))


def require_role(user: Any, *roles: Role) -> None:
    if not has_role(user, *roles):
        raise PermissionDenied
