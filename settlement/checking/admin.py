"""Leads staff to the portal's pages for checks and advice, which they share with members."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from contracts.core import clock
from contracts.core.admin import Button, ReadOnlyAdmin, row_actions
from contracts.register.models import Point
from contracts.register.queries import in_force
from settlement.checking.models import BillCheck


@admin.register(BillCheck)
class BillCheckAdmin(ReadOnlyAdmin):
    list_display = ["result", "party", "checked_at", "rows", "differing", "never_billed", "overbilled", "underbilled"]
    list_display_links = None
    list_select_related = ["party"]
    list_before_template = "checking/staff_links.html"
    search_fields = ["name", "party__code", "party__name"]
    fields = list_display
    ordering = ["-pk"]

    @admin.display(description=_("file name"), ordering="name")
    def result(self, check: BillCheck) -> str:
        return format_html(
            '<a class="text-primary-600" href="{}">{}</a>', reverse("bill-check", args=[check.pk]), check
        )


@row_actions.add
def _advice_button(request: HttpRequest, item: Any) -> Button | None:
    if isinstance(item, Point) and item.supply_terms.filter(in_force(clock.today())).exists():
        return Button(_("Compare services"), reverse("point-advice", args=[item.number]))
    return None
