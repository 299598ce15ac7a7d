"""Plants' special terms, shares and disaster relief."""

from typing import Any

from django import forms
from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from contracts.core.admin import StaffAdmin
from contracts.core.roles import Role
from contracts.register.admin.points import PointField
from contracts.register.models import Point
from settlement.balancing import reliefs
from settlement.balancing.models import PlantDetail, PlantRelief, PlantShare

DAYS = ("start_date", "end_date")


class PlantForm(forms.ModelForm[Any]):
    point = PointField(label=_("receiving point number"), kind=Point.Kind.RECEIVING)


class PlantAdmin(StaffAdmin):
    form = PlantForm
    edit_roles = (Role.CLERK, Role.REVIEWER)
    search_fields = ["point__number"]
    list_select_related = ["point"]
    ordering = ["-pk"]


@admin.register(PlantDetail)
class PlantDetailAdmin(PlantAdmin):
    fields = [
        *("point", *DAYS, "access", "dispatch_price", "is_balancing_unit", "has_minimum_discount"),
        *("power_percent", "energy_percent", "site_kw", "is_excess_excused"),
    ]
    list_display = ["point", *DAYS, "access", "is_balancing_unit", "has_minimum_discount", "power_percent"]
    list_filter = ["access", "is_balancing_unit"]


@admin.register(PlantShare)
class PlantShareAdmin(PlantAdmin):
    fields = ["point", "group", *DAYS, "contracted_kw", "rank", "biomass_percent", "is_separately_metered", "is_exempt"]
    list_display = ["point", "group", *DAYS, "contracted_kw", "rank"]
    list_select_related = ["point", "group"]
    search_fields = ["point__number", "group__code"]


@admin.register(PlantRelief)
class PlantReliefAdmin(PlantAdmin):
    fields = [
        *("point", "disaster_date", "designated_date", "requested_date", "idle_until_date"),
        *("unusable_kw", "repaired_date"),
    ]
    list_display = ["point", "disaster_date", "idle_until_date", "unusable_kw", "repaired_date"]

    def save_model(self, request: Any, obj: Any, form: Any, change: bool) -> None:
        reliefs.grant(obj, by=request.user)
