from typing import Any

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from contracts.core import clock
from contracts.core.admin import Button, row_actions
from contracts.register.models import Point
from contracts.register.queries import in_force


@row_actions.add
def _advice_button(request: HttpRequest, item: Any) -> Button | None:
    if isinstance(item, Point) and item.supply_terms.filter(in_force(clock.today())).exists():
        return Button(_("Compare services"), reverse("point-advice", args=[item.number]))
    return None
