"""Staff pages for reserve contracts."""

from collections.abc import Callable, Iterable
from typing import Any, ClassVar

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from unfold.widgets import INPUT_CLASSES

from contracts.applications.models import Application
from contracts.core import formats
from contracts.core.admin import ApprovableAdmin, Button, ReadOnlyAdmin, StaffAdmin, row_actions
from contracts.core.roles import Role
from contracts.terms.messages import Message
from settlement.billing.models import Hold, Invoice
from settlement.reserve import endings, examination, models, operations, series, statements
from settlement.reserve.fields import InstantField


def checked_by(problems: Callable[[Any], Iterable[Message]]) -> type[forms.ModelForm]:
    """A form that shows a service's objections before the service is called."""

    class CheckedForm(forms.ModelForm):
        def _post_clean(self) -> None:
            super()._post_clean()  # type: ignore[misc]
            if not self.errors:
                for problem in problems(self.instance):
                    self.add_error(None, str(problem))

    return CheckedForm


@row_actions.add
def _reserve_button(request: HttpRequest, item: Any) -> Button | None:
    if isinstance(item, Invoice) and item.number and item.series in series.CODES:
        return Button(_("Consent and netting"), reverse("reserve-statement", args=[item.number]))
    if isinstance(item, Hold) and item.source == "reserve":
        return Button(_("See details"), f"{reverse('admin:reserve_resource_changelist')}?q={item.subject}")
    if isinstance(item, Application) and models.Examination.objects.filter(application=item).exists():
        url = f"{reverse('admin:reserve_examination_changelist')}?application={item.pk}"
        return Button(capfirst(models.Examination._meta.verbose_name_plural), url)
    return None


class EditOnlyAdmin(StaffAdmin):
    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


class OfResource:
    search_fields: Any = ["resource__code", "resource__name"]
    list_select_related: Any = ["resource"]
    list_filter: ClassVar[Any] = ["resource"]
    ordering: Any = ["-pk"]


@admin.register(models.Resource)
class ResourceAdmin(ReadOnlyAdmin):
    list_display = ["code", "name", "contract", "kind", "capacity_kw", "start_date", "end_date", "half_hours"]
    list_filter = ["kind"]
    list_select_related = ["contract"]
    search_fields = ["code", "name", "grid_code", "contract__number"]
    readonly_fields = ["half_hours"]

    @admin.display(description=_("Prices, patterns and half-hours"))
    def half_hours(self, resource: models.Resource) -> str:
        return format_html('<a class="badge info" href="{}">{}</a>', resource.get_absolute_url(), _("See details"))


@admin.register(models.Examination)
class ExaminationAdmin(EditOnlyAdmin):
    edit_roles = (Role.REVIEWER,)
    form = checked_by(examination.problems_with)
    list_display = ["application", "item", "result", "method", "due_date", "examined_date"]
    list_display_links = ["item"]
    list_filter = ["result", "item"]
    list_select_related = ["application"]
    search_fields = ["application__party__name", "application__party__code"]
    ordering = ["-application", "pk"]
    readonly_fields = ["application", "item", "due_date", "examined_by", "examined_date"]
    fields = [*readonly_fields[:3], "result", "method", "evidence", "attachment", *readonly_fields[3:]]

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        form: Any = super().get_form(request, obj, change, **kwargs)
        if obj and "attachment" in form.base_fields:
            form.base_fields["attachment"].queryset = obj.application.attachments.all()
        return form

    def save_model(self, request: Any, obj: Any, form: Any, change: bool) -> None:
        examination.record(obj, by=request.user)


class LogAdmin(OfResource, StaffAdmin):
    form = checked_by(operations.problems_with)
    date_hierarchy = "starts_at"
    readonly_fields = ["recorded_at", "recorded_by"]

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name in ("starts_at", "ends_at"):
            return db_field.formfield(form_class=InstantField, widget=_instant_widget())
        return super().formfield_for_dbfield(db_field, request, **kwargs)

    def save_model(self, request: Any, obj: Any, form: Any, change: bool) -> None:
        operations.record(obj, by=request.user)


def _instant_widget() -> forms.DateTimeInput:
    return forms.DateTimeInput({"type": "datetime-local", "class": " ".join(INPUT_CLASSES)}, "%Y-%m-%dT%H:%M")


@admin.register(models.Instruction)
class InstructionAdmin(LogAdmin):
    list_display = ["resource", "starts_at", "ends_at", "order", "target_kw", "emergency"]
    list_filter = ["resource", "order", "emergency"]


@admin.register(models.Exclusion)
class ExclusionAdmin(LogAdmin):
    list_display = ["resource", "starts_at", "ends_at", "ground", "note"]
    list_filter = ["resource", "ground"]


@admin.register(models.MarketAward)
class MarketAwardAdmin(LogAdmin):
    list_display = ["resource", "starts_at", "ends_at", "is_primary_only", "pattern_number", "is_start_refunded"]


@admin.register(models.PriceSheet)
class PriceSheetAdmin(OfResource, ReadOnlyAdmin):
    list_display = ["resource", "starts_at", "ends_at", "operating_pattern", "recorded_at"]
    readonly_fields = ["band_prices", "stop_prices", "recorded_at", "recorded_by"]

    @admin.display(description=_("output bands with V1 and V2"))
    def band_prices(self, sheet: models.PriceSheet) -> str:
        return "\n".join(
            f"{b.from_kwh:,} kWh: {formats.price(b.v1)} / {formats.price(b.v2)}" for b in sheet.prices.bands
        )

    @admin.display(description=_("lengths of stop with V3"))
    def stop_prices(self, sheet: models.PriceSheet) -> str:
        return "\n".join(f"{case.from_hours} h: {formats.yen(case.v3)}" for case in sheet.prices.stop_cases)


@admin.register(models.Offer)
class OfferAdmin(OfResource, ReadOnlyAdmin):
    list_display = ["resource", "starts_at", "ends_at", "pattern_number", "up_kw", "down_kw", "is_late", "recorded_at"]
    list_filter = ["resource", "is_late"]


@admin.register(models.CondenserCost)
class CondenserCostAdmin(OfResource, StaffAdmin):
    form = checked_by(operations.condenser_problems)
    list_display = ["resource", "date", "amount", "basis"]


@admin.register(models.TaxRate)
class TaxRateAdmin(StaffAdmin):
    list_display = ["effective_date", "whose", "percent"]
    list_select_related = ["contract__party"]

    @admin.display(description=_("party"))
    def whose(self, rate: models.TaxRate) -> str:
        return str(rate.contract.party if rate.contract else _("grid operator"))


@admin.register(models.Reply)
class ReplyAdmin(EditOnlyAdmin):
    list_display = ["invoice", "kind", "date", "text", "answered_date"]
    list_filter = ["kind"]
    list_select_related = ["invoice"]
    search_fields = ["invoice__number", "invoice__contract__number"]
    ordering = ["-pk"]
    readonly_fields = ["invoice", "kind", "date", "sent_by", "text", "answered_date"]
    fields = [*readonly_fields, "answer"]
    form = checked_by(statements.answer_problems)

    def save_model(self, request: Any, obj: Any, form: Any, change: bool) -> None:
        statements.answer(obj, by=request.user)


@admin.register(models.Termination)
class TerminationAdmin(ApprovableAdmin):
    edit_roles = (Role.REVIEWER,)
    form = checked_by(endings.problems_with)
    list_display = ["contract", "ground", "demanded_date", "end_date", "state"]
    list_filter = ["state"]

    def save_model(self, request: Any, obj: Any, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        endings.tell_of_demand(obj)
