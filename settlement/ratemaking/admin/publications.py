from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from contracts.core.admin import ApprovableAdmin
from settlement.ratemaking import rendering, reports
from settlement.ratemaking.models import Publication


@admin.register(Publication)
class PublicationAdmin(ApprovableAdmin):
    """A request is made on its study's page. Here the approver sees the prices, and decides."""

    edit_roles = ()
    list_display = ["study", "effective_date", "is_fuel_adjustment", "state", "requested_by", "decided_by"]
    list_select_related = ["study", "requested_by", "decided_by"]
    list_filter = ["state"]
    ordering = ["-pk"]
    fields = readonly_fields = ["study", "effective_date", "is_fuel_adjustment", "requested_at", "decided_at"]
    change_form_outer_after_template = "ratemaking/publication.html"

    def render_change_form(self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any) -> Any:
        context["tables"] = rendering.for_page(reports.changed_prices(context["original"]))
        return super().render_change_form(request, context, *args, **kwargs)
