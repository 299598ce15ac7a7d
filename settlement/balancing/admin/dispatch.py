"""Dispatch instructions, and payments for N-1 trips."""

from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from contracts.core import formats
from contracts.core.admin import ApprovableAdmin, StaffAdmin
from contracts.register.admin.points import PointField
from contracts.terms.messages import Refused
from settlement.balancing import oversight, trips
from settlement.balancing.models import Instruction, TripCost
from settlement.rules.working import yen


class InstructionForm(forms.ModelForm[Instruction]):
    point = PointField(label=_("point number"), required=False, help_text=_("Needed for a generation group."))


@admin.register(Instruction)
class InstructionAdmin(StaffAdmin):
    form = InstructionForm
    fields = ["group", "point", "cause", "issued_at", "start_at", "end_at", "curtailed_kw", "note"]
    list_display = ["start_at", "end_at", "group", "point", "cause", "curtailed_kw", "is_made_up"]
    list_filter = ["cause"]
    list_select_related = ["group__contract", "point"]
    search_fields = ["group__code", "point__number"]
    ordering = ["-start_at"]

    @admin.display(description=_("lost energy made up"), boolean=True)
    def is_made_up(self, instruction: Instruction) -> bool:
        return instruction.is_made_up

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        oversight.record_instruction(obj)


@admin.register(TripCost)
class TripCostAdmin(ApprovableAdmin):
    fields = ["instruction", "support", "replacement_yen", "restart_yen", "saved_yen", "unit_price", "limit_yen"]
    list_display = ["instruction", "support", "replacement_yen", "state", "requested_by", "requested_at"]
    list_filter = ["state"]
    list_select_related = ["instruction__point", "instruction__group", "requested_by"]

    def get_fields(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        return [*self.fields, "payment"] if obj else list(self.fields)

    @admin.display(description=_("amount to pay for the trip"))
    def payment(self, cost: TripCost) -> str:
        try:
            return formats.yen(-yen(trips.lines_of(cost)))
        except Refused as refusal:
            return str(refusal)
