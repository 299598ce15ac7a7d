"""The portal's navigation, gathered from the `MENU` list of each module in `portal.pages`."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from django.http import HttpRequest
from django.urls import reverse

from contracts.register.models import Member
from contracts.register.scope import membership
from portal.discovery import collect


class MenuItem(NamedTuple):
    label: Any
    url_name: str
    order: int = 50
    shown_to: Callable[[Member], bool] | None = None
    """Hides the link from members who have no use for it. The view still guards itself."""


class Link(NamedTuple):
    label: Any
    url: str
    is_current: bool


@cache
def _items() -> list[MenuItem]:
    return sorted(collect("portal.pages", "MENU"), key=lambda item: item.order)


def links(request: HttpRequest) -> list[Link]:
    if not (member := membership(request.user)):
        return []
    shown = [(item.label, reverse(item.url_name)) for item in _items() if not item.shown_to or item.shown_to(member)]
    above = [url for _, url in shown if request.path == url or (url != "/" and request.path.startswith(url))]
    current = max(above, key=len, default=None)
    return [Link(label, url, url == current) for label, url in shown]
