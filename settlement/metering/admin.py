"""Monthly meter values, and each point's page."""

from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from contracts.core.admin import ReadOnlyAdmin, buttons_for
from contracts.core.paging import starts_with
from contracts.core.roles import has_role
from contracts.register.admin.files import LoadableAdmin
from contracts.register.admin.points import PointField, TermsAdmin
from contracts.register.models import Point
from contracts.register.search import digits_of
from settlement.metering.models import MonthlyValue
from settlement.metering.profiles import point_overview


def _numbered(text: str) -> Any:
    digits = digits_of(text)
    return Point.objects.filter(starts_with("number", digits)) if digits else Point.objects.none()


@admin.register(Point)
class PointAdmin(ReadOnlyAdmin):
    """A point is made and changed through its terms."""

    list_display = ["number", "kind"]
    list_filter = ["kind"]
    search_fields = ["number"]
    search_help_text = _("A point number, or its first digits")
    ordering = ["number"]
    sortable_by = ["number"]

    def get_search_results(self, request: HttpRequest, queryset: Any, search_term: str) -> tuple[Any, bool]:
        return (queryset & _numbered(search_term) if search_term else queryset), False

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> HttpResponse:
        point = self.object_or_404(request, object_id)
        return self.render_page(
            request,
            "register/staff_point.html",
            title=point,
            original=point,
            can_edit=has_role(request.user, *TermsAdmin.edit_roles),
            buttons=buttons_for(request, point),
            **point_overview(request.user, point, request.GET.get("month", "")),
        )


class MonthlyValueForm(forms.ModelForm[MonthlyValue]):
    point = PointField(label=_("point number"))


@admin.register(MonthlyValue)
class MonthlyValueAdmin(LoadableAdmin):
    import_kind = "monthly_values"
    form = MonthlyValueForm
    fields = list_display = ["point", "metering_date", "maximum_kw", "active_kwh", "reactive_kvarh"]
    list_filter = ["metering_date"]
    list_select_related = ["point"]
    search_fields = ["point__number"]
    search_help_text = PointAdmin.search_help_text
    ordering = ["-pk"]
    sortable_by = ()

    def get_search_results(self, request: HttpRequest, queryset: Any, search_term: str) -> tuple[Any, bool]:
        return (queryset.filter(point__in=_numbered(search_term)) if search_term else queryset), False
