"""Groups' months, their special terms and their baselines."""

from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.urls import URLPattern
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from unfold.widgets import UnfoldAdminTextareaWidget

from contracts.core import formats
from contracts.core.admin import ReadOnlyAdmin, StaffAdmin, attempt, badge
from contracts.core.roles import Role, has_role
from contracts.register.admin.points import PointField
from contracts.register.models import Point
from contracts.terms.messages import Refused
from settlement.balancing import baselines, oversight, overview
from settlement.balancing.models import Baseline, GroupTerms, Statement


class DeviationFilter(admin.SimpleListFilter):
    title = _("distance from plan")
    parameter_name = "deviation"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [("persistent", _("20% or more in each of the last three months"))]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Statement]) -> QuerySet[Statement]:
        return queryset.filter(group__in=oversight.persistently_far()) if self.value() else queryset


@admin.register(Statement)
class StatementAdmin(ReadOnlyAdmin):
    list_display = ["group_shown", "month_shown", "actual_kwh", "shortage_kwh", "surplus_kwh", "deviation", "net"]
    export_columns = ["group", "month", "actual_kwh", "shortage_kwh", "surplus_kwh", "deviation", "yen", "missing"]
    list_filter = [DeviationFilter, "group__contract__kind"]
    search_fields = ["group__code", "group__contract__party__name"]
    ordering = ["-month", "group__code"]
    actions = ["ask_to_correct"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Statement]:
        return super().get_queryset(request).select_related("group__contract__party").defer("half_hours")

    def get_urls(self) -> list[URLPattern]:
        return [self.page_url("<int:pk>/half-hours.<slug:format>", self.download, "download"), *super().get_urls()]

    @admin.display(description=_("balancing group"), ordering="group__code")
    def group_shown(self, statement: Statement) -> str:
        return format_html("{}<br><small>{}</small>", statement.group, statement.group.contract.party.name)

    @admin.display(description=_("month"), ordering="month")
    def month_shown(self, statement: Statement) -> str:
        return f"{statement.month:%Y/%m}"

    @admin.display(description=_("distance from plan"))
    def deviation(self, statement: Statement) -> str | None:
        percent = statement.deviation_percent
        return None if percent is None else badge(f"{percent}%", "error" if oversight.is_far(statement) else "")

    @admin.display(description=_("net imbalance cost"))
    def net(self, statement: Statement) -> str:
        lacking = badge(_("Inputs missing"), "warning") if statement.missing else ""
        return format_html('<span class="figure">{} {}</span>', lacking, formats.yen(statement.total))

    @admin.display(description=_("net imbalance cost"))
    def yen(self, statement: Statement) -> int:
        return statement.total

    def has_ask_permission(self, request: HttpRequest) -> bool:
        return has_role(request.user, Role.CLERK, Role.REVIEWER)

    @admin.action(description=_("Ask the group to correct its plans (約款40(3))"), permissions=["ask"])
    def ask_to_correct(self, request: Any, queryset: QuerySet[Statement]) -> None:
        for statement in queryset:
            with attempt(request, _("%(group)s has been asked to correct its plans.") % {"group": statement.group}):
                oversight.ask_to_correct(statement, by=request.user)

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> HttpResponse:
        found = self.object_or_404(request, object_id)
        context = overview.month_page(found.group, found.month, request.GET.get("day", ""))
        return self.render_page(request, "balancing/staff_month.html", title=found, original=found, **context)

    def download(self, request: HttpRequest, pk: int, format: str) -> HttpResponseBase:
        found = self.object_or_404(request, pk)
        return overview.download(found.group, found.month, format)


class GroupFactAdmin(StaffAdmin):
    edit_roles = (Role.CLERK, Role.REVIEWER)
    list_select_related = ["group"]
    search_fields = ["group__code"]
    ordering = ["group__code", "-start_date"]


@admin.register(GroupTerms)
class GroupTermsAdmin(GroupFactAdmin):
    fields = list_display = ["group", "start_date", "end_date", "scheme", "distributor"]


class SitesField(forms.CharField):
    widget = UnfoldAdminTextareaWidget

    def prepare_value(self, value: Any) -> Any:
        return "\n".join(map(str, value)) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[Point]:
        point = PointField(kind=Point.Kind.SUPPLY)
        return [found for number in super().clean(value).split() if (found := point.clean(number))]


class BaselineForm(forms.ModelForm[Baseline]):
    points = SitesField(
        label=_("sites of the baseline"), help_text=_("One supply point number on each line."), max_length=50_000
    )

    def _post_clean(self) -> None:
        super()._post_clean()  # type: ignore[misc]
        try:
            if not self.errors:
                baselines.require_free(self.cleaned_data["points"], self.instance)
        except Refused as refusal:
            self.add_error("points", str(refusal))


@admin.register(Baseline)
class BaselineAdmin(GroupFactAdmin):
    form = BaselineForm
    list_display = ["code", "group", "start_date", "end_date", "method"]
    fields = ["group", "code", "start_date", "end_date", "method", "points"]
    search_fields = ["group__code", "code", "points__number"]
