"""`{% load takuso %}`: numbers and days as people read them. An absent value is a dash."""

from collections.abc import Callable
from typing import Any

from django import template

from contracts.applications.cases import contract_unit
from contracts.core import formats
from portal import menu

register = template.Library()

ABSENT = "—"


def _filter(name: str, write: Callable[[Any], str]) -> None:
    register.filter(name, lambda value: ABSENT if value is None or value == "" else write(value))


_filter("yen", formats.yen)
_filter("exact", formats.exact)
_filter("decimal", formats.decimal)
_filter("price", formats.price)
_filter("day", formats.day)
_filter("month", lambda value: f"{value:%Y/%m}")
register.filter(contract_unit)


@register.simple_tag(takes_context=True)
def portal_menu(context: template.Context) -> list[menu.Link]:
    request = context.get("request")
    return menu.links(request) if request is not None and hasattr(request, "user") else []
