"""Buttons that one app puts on another's staff pages."""

from typing import Any, NamedTuple

from django.http import HttpRequest

from contracts.core.hooks import Hook


class Button(NamedTuple):
    label: object
    url: str


row_actions: Hook[[HttpRequest, Any], Button | None] = Hook()
"""Asked about each held charge in the queue, and about the application, invoice or point whose page is open.

A function returns None for objects and users that it has nothing for. In a list it must make no query.
"""


def buttons_for(request: HttpRequest, item: Any) -> list[Button]:
    return [button for button in row_actions(request, item) if button]
