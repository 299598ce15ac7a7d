"""Dispatch instructions, and payments for N-1 trips."""

from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext_lazy as _

from contracts.core import formats
from contracts.core.admin import ApprovableAdmin, StaffAdmin, badge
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
    list_display = ["when", "group", "point", "cause", "curtailed_kw", "made_up"]
    export_columns = [*fields, "made_up"]
    list_filter = ["cause"]
    list_select_related = ["group__contract", "point"]
    search_fields = ["group__code", "point__number"]
    ordering = ["-start_at"]

    @admin.display(description=_("limited from"), ordering="start_at")
    def when(self, instruction: Instruction) -> str:
        return format_html("{}<br>– {}", formats.day(instruction.start_at), formats.day(instruction.end_at))

    @admin.display(description=_("lost energy made up"))
    def made_up(self, instruction: Instruction) -> str | None:
        return badge(_("Yes"), "info") if instruction.is_made_up else None

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        oversight.record_instruction(obj)


@admin.register(TripCost)
class TripCostAdmin(ApprovableAdmin):
    fields = ["instruction", "support", "replacement_yen", "restart_yen", "saved_yen", "unit_price", "limit_yen"]
    list_display = ["instruction", "support", "replacement_yen", "state", "requested_by", "requested_at"]
    list_filter = ["state"]
    list_select_related = ["instruction__point", "instruction__group", "requested_by"]

    def get_fields(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        return ["instruction", "support", "payment"] if obj else list(self.fields)

    @admin.display(description=_("amount to pay for the trip"))
    def payment(self, cost: TripCost) -> str:
        try:
            lines = trips.lines_of(cost)
        except Refused as refusal:
            return str(refusal)
        rows = format_html_join(
            "", "{} ({}): {}<br>", ((each.label, each.article, formats.yen(-each.amount)) for each in lines)
        )
        return format_html("{}<strong>{}</strong>", rows, formats.yen(-yen(lines)))
