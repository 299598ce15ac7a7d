"""Every version of every plan, and reported energy. They come in by file, page or API, and are never edited."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from contracts.core import formats
from contracts.core.admin import ReadOnlyAdmin, badge
from contracts.imports.mixins import ImportMixin
from contracts.terms.calendar import slot_label
from settlement.balancing import plan_views
from settlement.balancing.models import Outlook, Plan, ReportedEnergy
from settlement.rules.usage import units


class GroupRecordAdmin(ImportMixin, ReadOnlyAdmin):
    list_select_related = ["group"]
    search_fields = ["group__code"]
    ordering = ["-pk"]

    @admin.display(description=_("first sent after the deadline"))
    def lateness(self, plan: Plan | Outlook) -> str | None:
        return badge(_("first sent after the deadline"), "warning") if plan.is_late else None


@admin.register(Plan)
class PlanAdmin(GroupRecordAdmin):
    import_kind = "plans"
    list_display = ["group", "date", "stage", "channel", "submitted_at", "lateness"]
    list_filter = ["stage", "channel", "is_late"]
    date_hierarchy = "date"

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> HttpResponse:
        plan = self.object_or_404(request, object_id)
        context = plan_views.day_table(plan.group, plan.date, None if "counted" in request.GET else plan)
        return self.render_page(request, "balancing/staff_plan.html", title=plan, original=plan, **context)


@admin.register(Outlook)
class OutlookAdmin(GroupRecordAdmin):
    import_kind = "outlooks"
    list_display = ["group", "stage", "first_date", "channel", "submitted_at", "lateness"]
    list_filter = ["stage", "is_late"]

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> HttpResponse:
        outlook = self.object_or_404(request, object_id)
        context = {"shown": outlook, "rows": plan_views.outlook_rows(outlook)}
        return self.render_page(request, "balancing/staff_outlook.html", title=outlook, original=outlook, **context)


@admin.register(ReportedEnergy)
class ReportedEnergyAdmin(GroupRecordAdmin):
    import_kind = "reported_energy"
    list_display = ["group", "date", "kind", "code", "total"]
    list_filter = ["kind"]
    date_hierarchy = "date"

    @admin.display(description=_("day's energy (kWh)"))
    def total(self, row: ReportedEnergy) -> str:
        return formats.exact(units(sum(filter(None, row.values))))

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> HttpResponse:
        row = self.object_or_404(request, object_id)
        values = [(slot_label(slot), None if value is None else units(value)) for slot, value in enumerate(row.values)]
        title = f"{row} {row.get_kind_display()}"
        return self.render_page(
            request, "balancing/staff_values.html", title=title, original=row, values=values, unit="kWh"
        )
