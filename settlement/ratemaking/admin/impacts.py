from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db.models import Count, Sum
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern
from django.utils.translation import gettext_lazy as _

from contracts.core import clock
from contracts.core.admin import StaffAdmin
from contracts.core.charts import Series, bar_chart
from contracts.core.downloads import table_response
from contracts.core.roles import Role
from contracts.register.queries import tariff
from contracts.terms.calendar import add_months, month_of
from contracts.terms.messages import Refused
from settlement.ratemaking import impact as impacts
from settlement.ratemaking import rendering, reports
from settlement.ratemaking.admin.forms import ImpactForm
from settlement.ratemaking.models import Impact, Study

REFRESH_SECONDS = 5


@admin.register(Impact)
class ImpactAdmin(StaffAdmin):
    edit_roles = (Role.ANALYST,)
    list_display = ["__str__", "first_month", "started_by", "started_at"]
    list_select_related = ["started_by"]
    ordering = ["-pk"]

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def get_urls(self) -> list[URLPattern]:
        return [self.page_url("<int:pk>/points.csv", self.points, "points"), *super().get_urls()]

    def add_view(self, request: Any, form_url: str = "", extra_context: Any = None) -> HttpResponse:
        if not self.has_add_permission(request):
            raise PermissionDenied
        initial = {
            "prices": request.GET.get("study"),
            "first_month": add_months(month_of(clock.today()), -impacts.MONTHS),
        }
        form = ImpactForm(request.POST or None, initial=initial)
        if form.is_valid():
            prices = form.cleaned_data["prices"]
            start = impacts.start_for_study if isinstance(prices, Study) else impacts.start_for_revision
            try:
                return redirect(
                    "admin:ratemaking_impact_change",
                    start(prices, form.cleaned_data["first_month"], by=request.user).pk,
                )
            except Refused as refusal:
                form.add_error(None, str(refusal))
        title, intro = _("Try the prices on a past year"), _("The billing rules do the pricing. Nothing is issued.")
        return self.render_page(request, "staff/form.html", title=title, intro=intro, form=form, submit=title)

    def change_view(self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None) -> Any:
        if request.method == "POST":
            raise PermissionDenied
        impact = self.object_or_404(request, object_id)
        progress = impact.parts.aggregate(parts=Count("pk"), waiting=Count("queued_at"), holds=Sum("held", default=0))
        context = {**progress, "impact": impact, "done": progress["parts"] - progress["waiting"]}
        if not progress["waiting"]:
            bands, title = reports.spread(impact), _("Spread of the change")
            context |= {
                "last_month": add_months(impact.first_month, impacts.MONTHS - 1),
                "example": impact.parts.filter(held__gt=0).first(),
                "chart": bar_chart(
                    [Series(title, list(bands.values()))], title=title, ticks=list(bands), unit=_("Point count")
                ),
                "tables": rendering.for_page(*reports.impact_tables(impact), reports.changed_prices(impact)),
            }
        response = self.render_page(request, "ratemaking/impact.html", title=str(impact), **context)
        if progress["waiting"]:
            response["Refresh"] = REFRESH_SECONDS
        return response

    def points(self, request: HttpRequest, pk: int) -> Any:
        rows, names = self.object_or_404(request, pk).rows.order_by("pk"), tariff().names
        values = rows.values_list("subject", "party__code", "service", "before", "after").iterator()
        headers = ["地点特定番号", "事業者コード", "サービス", "変更前", "変更後", "増減"]
        lines = ([subject, party, names[service], old, new, new - old] for subject, party, service, old, new in values)
        return table_response("csv", f"impact-{pk}", headers, lines)
