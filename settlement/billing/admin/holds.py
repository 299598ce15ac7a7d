"""The queue of held charges, oldest first."""

from datetime import timedelta
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from contracts.core import clock
from contracts.core.admin import Button, ReadOnlyAdmin, badge, buttons_for
from contracts.core.roles import Role, has_role
from contracts.register.models import Contract
from contracts.register.search import digits_of
from settlement.billing.admin.months import MonthFilter, month_column
from settlement.billing.models import Hold

AGEING_DAYS, OLD_DAYS = 7, 30


class AgeFilter(admin.SimpleListFilter):
    title = _("Time held")
    parameter_name = "days"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [(str(days), _("%(days)s days or more") % {"days": days}) for days in (AGEING_DAYS, OLD_DAYS)]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Hold]) -> QuerySet[Hold]:
        if (days := self.value()) in dict(self.lookup_choices):
            return queryset.filter(held_at__lte=clock.now() - timedelta(days=int(days or 0)))
        return queryset


@admin.register(Hold)
class HoldAdmin(ReadOnlyAdmin):
    list_display = ["subject", month_column, "contract", "cause", "age"]
    fields = export_columns = ["subject", "month", "contract", "period_date", "cause", "held_at"]
    list_filter = [("month", MonthFilter), AgeFilter, "contract"]
    list_select_related = ["contract"]
    list_before_template = "billing/holds_note.html"
    search_fields = ["subject"]
    search_help_text = _("Point number, BG code or contract number")
    ordering = ["pk"]
    sortable_by = ()

    def get_list_display(self, request: HttpRequest) -> list[Any]:
        @admin.display(description="")
        def buttons(hold: Hold) -> str:
            found = buttons_for(request, hold)
            if digits_of(hold.subject):
                url = f"{reverse('admin:register_point_changelist')}?{urlencode({'q': hold.subject})}"
                found.insert(0, Button(_("Open the point"), url))
            if has_role(request.user, Role.CLERK):
                url = f"{reverse('admin:billing_run_add')}?month={hold.month:%Y-%m}"
                found.append(Button(_("Settle this month again"), url))
            links = format_html_join(" ", '<a class="button small" href="{1}">{0}</a>', found)
            return format_html('<span class="page">{}</span>', links)

        return [*super().get_list_display(request), buttons]

    def get_search_results(self, request: HttpRequest, queryset: Any, search_term: str) -> tuple[Any, bool]:
        if not (text := search_term.strip()):
            return queryset, False
        if contract := Contract.objects.filter(number=text).first():
            return queryset.filter(contract=contract), False
        return queryset.filter(subject__in=[text, digits_of(text)]), False

    @admin.display(description=_("Time held"))
    def age(self, hold: Hold) -> str:
        days = (clock.now() - hold.held_at).days
        tone = "error" if days >= OLD_DAYS else "warning" if days >= AGEING_DAYS else ""
        return badge(_("%(days)s day(s) held") % {"days": days}, tone)
