"""Staff pages for the change levy."""

from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from unfold.widgets import UnfoldAdminSelectWidget

from contracts.core import formats
from contracts.core.admin import ApprovableAdmin, ReadOnlyAdmin, StaffAdmin, attempt
from contracts.terms.calendar import slot_label
from settlement.levy import models, services


@admin.register(models.UnitPrice)
class UnitPriceAdmin(StaffAdmin):
    list_display = ["effective_date", "unit_price", "source"]


class SnapshotAdmin(ReadOnlyAdmin):
    date_hierarchy = "date"
    list_filter = ["line", "cutoff"]
    ordering = ["-date", "-pk"]
    readonly_fields = ["figures", "loaded_file"]

    @admin.display(description=_("Half-hour values"))
    def figures(self, snapshot: models.Snapshot) -> str:
        values = ("—" if value is None else formats.exact(value) for value in snapshot.values)
        return "\n".join(f"{slot_label(slot)}  {value}" for slot, value in enumerate(values))


@admin.register(models.Capacity)
class CapacityAdmin(SnapshotAdmin):
    list_display = ["date", "line", "cutoff", "measure"]


@admin.register(models.UsePlan)
class UsePlanAdmin(SnapshotAdmin):
    list_display = ["date", "contract", "line", "cutoff", "cuts"]
    list_select_related = ["contract"]
    search_fields = ["contract__number"]

    @admin.display(description=_("The month's cuts"))
    def cuts(self, plan: models.UsePlan) -> str:
        path = reverse("levy-contract", args=[plan.contract.number])
        return format_html(
            '<a class="badge info" href="{}?month={}">{}</a>', path, f"{plan.date:%Y-%m}", _("See details")
        )


@admin.register(models.Exemption)
class ExemptionAdmin(ApprovableAdmin):
    list_display = ["contract", "starts_at", "ends_at", "ground", "reference", "state", "is_revoked"]
    list_filter = ["state", "ground"]
    list_select_related = ["contract"]
    search_fields = ["contract__number", "reference"]
    actions = [*ApprovableAdmin.actions, "revoke"]

    def formfield_for_dbfield(self, db_field: Any, request: Any, **kwargs: Any) -> Any:
        if db_field.name != "line":
            return super().formfield_for_dbfield(db_field, request, **kwargs)
        lines = models.UsePlan.objects.order_by("line").values_list("line", "line").distinct()
        choices = [("", _("Every interconnector")), *lines]
        return forms.ChoiceField(
            label=db_field.verbose_name, choices=choices, required=False, widget=UnfoldAdminSelectWidget
        )

    @admin.action(description=_("Revoke the selected exemptions"), permissions=["approve"])
    def revoke(self, request: Any, queryset: QuerySet[models.Exemption]) -> None:
        for exemption in queryset:
            with attempt(request, _("Revoked: %(item)s") % {"item": exemption}):
                services.revoke(exemption, by=request.user)
