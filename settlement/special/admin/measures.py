"""Staff pages for meters, split supplies and the other measures."""

from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from unfold.admin import TabularInline

from contracts.core import formats
from contracts.core.admin import ApprovableAdmin, Button, ReadOnlyAdmin, StaffAdmin, row_actions
from contracts.core.roles import Role, has_role
from contracts.register.models import Point
from contracts.terms.calendar import slot_label
from contracts.terms.messages import Refused
from contracts.terms.services import METHOD_LABELS, Method
from settlement.rules.usage import units
from settlement.special import disasters, models


class AtPoint(StaffAdmin):
    search_fields = ["point__number"]
    autocomplete_fields = ["point"]
    list_select_related = ["point"]


@admin.register(models.Meter)
class MeterAdmin(AtPoint):
    list_display = ["serial", "point", "role", "installed_at", "removed_at", "multiplier", "loss_percent"]
    list_filter = ["role"]
    search_fields = ["serial", "point__number"]
    ordering = ["serial"]


@admin.register(models.RegisterReading)
class RegisterReadingAdmin(StaffAdmin):
    list_display = ["meter", "date", "total", "daytime"]
    list_select_related = ["meter"]
    search_fields = ["meter__serial", "meter__point__number"]
    autocomplete_fields = ["meter"]


class DayAdmin(ReadOnlyAdmin):
    exclude = ["half_hours"]
    readonly_fields = ["figures", "loaded_file"]
    ordering = ["-pk"]

    @admin.display(description=_("Half-hour values"))
    def figures(self, row: Any) -> str:
        values = ("—" if value < 0 else formats.exact(units(value)) for value in row.half_hours)
        return "\n".join(f"{slot_label(slot)}  {value}" for slot, value in enumerate(values))

    @admin.display(description=_("The day's total"))
    def total(self, row: Any) -> str:
        return "—" if min(row.half_hours) < 0 else formats.exact(units(sum(row.half_hours)))


@admin.register(models.MeterDay)
class MeterDayAdmin(DayAdmin):
    list_display = ["meter", "date", "total"]
    list_select_related = ["meter"]
    search_fields = ["meter__serial", "meter__point__number"]


@admin.register(models.NotifiedDay)
class NotifiedDayAdmin(DayAdmin):
    list_display = ["point", "date", "total"]
    list_select_related = ["point"]
    search_fields = ["point__number"]


class ShareInline(TabularInline):
    model = models.Share
    fields = readonly_fields = ["retailer", "part", "service", "powers"]
    hide_title = True

    @admin.display(description=_("contract"))
    def retailer(self, share: models.Share) -> str:
        return f"{share.contract} {share.contract.party.name}"

    @admin.display(description=_("Part in the split"))
    def part(self, share: models.Share) -> str:
        if share.first_slot is None or share.end_slot is None:
            supplies = str(_("We supply a set amount") if share.is_adjusted else _("We follow demand"))
        else:
            supplies = f"{slot_label(share.first_slot)}–{slot_label(share.end_slot)}"
        return f"{supplies}\n{capfirst(_('takes the adjustment'))}" if share.is_adjusted else supplies

    @admin.display(description=_("Powers of the share"))
    def powers(self, share: models.Share) -> str:
        stated = {
            _("own contract power (kW)"): share.contract_kw or METHOD_LABELS[Method.MEASURED],
            _("standby A power (kW)"): share.standby_a_kw,
            _("standby B power (kW)"): share.standby_b_kw,
            _("peak-shift power (kW)"): share.peak_shift_kw,
        }
        return "\n".join(
            f"{capfirst(label)}: {formats.exact(kw) if isinstance(kw, int) else kw}"
            for label, kw in stated.items()
            if kw
        )

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return has_role(request.user, *Role)

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    has_change_permission = has_delete_permission = has_add_permission


@admin.register(models.Split)
class SplitAdmin(AtPoint):
    """A split starts and changes only by both retailers' applications. Staff can end one that has lapsed."""

    edit_roles = (Role.APPROVER,)
    list_display = ["point", "form", "start_date", "end_date"]
    readonly_fields = ["point", "form", "start_date"]
    fields = [*readonly_fields, "end_date"]
    inlines = [ShareInline]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(models.Backup)
class BackupAdmin(AtPoint):
    list_display = ["point", "start_date", "end_date", "kw", "has_light_load_measure"]


@admin.register(models.BackupUse)
class BackupUseAdmin(AtPoint):
    list_display = fields = ["point", "starts_at", "ends_at", "is_for_light_load"]


@admin.register(models.CurtailmentHours)
class CurtailmentHoursAdmin(StaffAdmin):
    list_display = ["starts_at", "ends_at"]


@admin.register(models.StandbyUse)
class StandbyUseAdmin(AtPoint):
    list_display = fields = ["point", "line", "starts_at", "ends_at", "is_excused"]


@admin.register(models.PowerFactorChange)
class PowerFactorChangeAdmin(AtPoint):
    list_display = ["point", "start_date", "end_date", "percent", "earlier_percent"]


@admin.register(models.Storage)
class StorageAdmin(AtPoint):
    list_display = ["point", "start_date", "end_date", "loss_percent", "storage_kw", "other_kw"]


@admin.register(models.PeakShiftEnding)
class PeakShiftEndingAdmin(AtPoint, ApprovableAdmin):
    list_display = ["point", "end_date", "is_waived", "state"]


class DisasterForm(forms.ModelForm):
    def clean(self) -> None:
        super().clean()
        if not self.errors:
            disaster = models.Disaster(**self.cleaned_data)
            try:
                disasters.check_request(disaster, disaster.requested_date)
                disasters.listed_points(disaster)
            except Refused as refusal:
                raise forms.ValidationError(str(refusal)) from refusal


@admin.register(models.Disaster)
class DisasterAdmin(ApprovableAdmin):
    form = DisasterForm
    list_display = ["name", "disaster_date", "designated_date", "state"]


@admin.register(models.Relief)
class ReliefAdmin(AtPoint):
    """Relief is granted by a declaration or an application. Here staff record how the site recovers."""

    list_display = ["point", "disaster", "idle_until_date", "unusable_kw", "repaired_date"]
    list_select_related = ["point", "disaster"]
    list_filter = ["disaster"]
    readonly_fields = ["point", "disaster"]
    fields = list_display

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False


@row_actions.add
def _meter_button(request: HttpRequest, item: Any) -> Button | None:
    if isinstance(item, Point) and has_role(request.user, *MeterAdmin.edit_roles):
        return Button(_("Add a meter"), f"{reverse('admin:special_meter_add')}?point={item.pk}")
    return None
