"""The admin's first page. The UNFOLD setting names this function."""

from typing import Any

from django.http import HttpRequest

from contracts.core import clock, panels
from contracts.core.roles import Role, has_role
from contracts.register.queries import operator
from portal import health


def todays_work(request: HttpRequest, context: dict[str, Any]) -> dict[str, Any]:
    if not has_role(request.user, *Role):
        return context
    return {
        **context,
        "has_role": True,
        "panels": panels.gather(panels.staff_panels, request.user),
        "today": clock.today(),
        "operator": operator(),
        "beat_is_late": health.beat() == health.FAILED,
    }
