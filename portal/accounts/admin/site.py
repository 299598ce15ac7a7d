"""The admin's first page and its sidebar. The UNFOLD setting names these functions."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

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


def sidebar(request: HttpRequest) -> list[dict[str, Any]]:
    home = {"items": [{"title": _("Today's work"), "icon": "home", "link": reverse("admin:index")}]}
    return [home] + [
        {
            "title": app["name"],
            "collapsible": True,
            "items": [{"title": m["name"], "link": m["admin_url"]} for m in app["models"]],
        }
        for app in admin.site.get_app_list(request)
    ]
