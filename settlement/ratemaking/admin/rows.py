"""The rows of a study, one list for each sheet of its workbook. A study's page leads to them."""

from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from unfold.widgets import UnfoldAdminSelectWidget

from contracts.core.admin import StaffAdmin
from contracts.core.roles import Role
from contracts.register.queries import tariff
from settlement.ratemaking import sheets
from settlement.ratemaking.models import Basis, Cost, Demand, Forecast, Fuel, ImportPrice, Study


@admin.register(Cost, Basis, Demand, Fuel)
class RowAdmin(StaffAdmin):
    edit_roles = (Role.ANALYST,)
    list_filter = ["study"]
    list_select_related = ["study"]
    list_per_page = 100
    ordering = ["pk"]
    actions = None
    list_before_template = "ratemaking/back_to_study.html"

    def __init__(self, model: Any, site: Any) -> None:
        super().__init__(model, site)
        self.list_display = [*next(part.headers for part in sheets.PARTS.values() if part.model is model), "study"]

    def get_model_perms(self, request: HttpRequest) -> dict[str, bool]:
        """Keeps these lists out of the menu."""
        return {}

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        chosen = request.GET.get("study__id__exact", "")
        study = Study.objects.filter(pk=chosen).first() if chosen.isdecimal() and len(chosen) < 18 else None
        return super().changelist_view(request, {"study": study})

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        return {"study": request.GET.get("_changelist_filters", "").partition("study__id__exact=")[2].split("&")[0]}

    def formfield_for_foreignkey(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        unlocked = Study.objects.exclude(publications__state__in=["pending", "approved"])
        return super().formfield_for_foreignkey(db_field, request, queryset=unlocked, **kwargs)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return super().has_change_permission(request) and not (obj and obj.study.is_locked)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.has_change_permission(request, obj)


@admin.register(Forecast)
class ForecastAdmin(RowAdmin):
    export_columns = ["__str__", "quantity", "set_price", "study"]

    def get_list_display(self, request: HttpRequest) -> list[Any]:
        names = tariff().names

        @admin.display(description=_("price item"))
        def price(row: Forecast) -> str:
            return " ".join(names.get(code, code) for code in (row.service, row.item))

        return [price, *super().get_list_display(request)[2:]]

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name not in ("service", "item"):
            return super().formfield_for_dbfield(db_field, request, **kwargs)
        choices = list(sheets.vocabulary_of(Forecast)[db_field.name].names.items())
        return forms.ChoiceField(label=db_field.verbose_name, choices=choices, widget=UnfoldAdminSelectWidget)


@admin.register(ImportPrice)
class ImportPriceAdmin(StaffAdmin):
    edit_roles = (Role.ANALYST,)
    list_display = ["month", "fuel", "price"]
    list_filter = ["fuel"]
    ordering = ["-month", "fuel"]
