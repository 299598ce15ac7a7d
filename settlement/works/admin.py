from typing import Any

from django.contrib import admin
from django.db.models import OuterRef, QuerySet, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from contracts.core import formats
from contracts.core.admin import ReadOnlyAdmin, attempt, badge
from contracts.core.roles import Role, has_role
from settlement.billing.queries import standing_charges
from settlement.works import applications, projects, queries
from settlement.works.document import document_response
from settlement.works.forms import StartForm
from settlement.works.kinds import EARLY_ENDING
from settlement.works.models import EarlyEnding, Project

_DRAFTS = (applications.FinalAccount.code, applications.Withdrawal.code)


@admin.register(Project)
class ProjectAdmin(ReadOnlyAdmin):
    list_display = ["reference", "party", "point_number", "purpose", "standing", "total", "estimate_date"]
    list_filter = ["state", "purpose"]
    list_select_related = ["contract__party"]
    search_fields = ["point_number", "contract__number", "contract__party__name"]

    @admin.display(description=_("job number"), ordering="pk")
    def reference(self, project: Project) -> str:
        return project.number

    @admin.display(description=_("party"))
    def party(self, project: Project) -> str:
        return project.contract.party.name

    @admin.display(description=_("state"), ordering="state")
    def standing(self, project: Project) -> str:
        return badge(project.status, project.tone)

    @admin.display(description=_("Amount (yen)"))
    def total(self, project: Project) -> str:
        return format_html('<span class="figure">{}</span>', formats.exact(project.amount))

    def get_urls(self) -> list[URLPattern]:
        return [
            self.page_url("<int:pk>/act/", require_POST(self.act_view), "act", Role.REVIEWER),
            self.page_url("<int:pk>/document/", self.document_view, "document"),
            *super().get_urls(),
        ]

    def change_view(self, request: Any, object_id: str, form_url: str = "", extra_context: Any = None) -> HttpResponse:
        project = self.object_or_404(request, object_id)
        context = {**queries.page_of(project), "can_act": has_role(request.user, Role.REVIEWER), "form": StartForm()}
        return self.render_page(request, "works/staff.html", title=project.number, **context)

    def act_view(self, request: Any, pk: int) -> HttpResponse:
        project, act, form = self.object_or_404(request, pk), request.POST.get("act"), StartForm(request.POST)
        if act in _DRAFTS:
            return redirect(
                "admin:applications_application_edit", applications.draft_for(project, act, by=request.user).pk
            )
        with attempt(request):
            if act == "agree":
                projects.agree(project, by=request.user)
            elif act == "start":
                projects.start(project, reason=form.cleaned_data["reason"] if form.is_valid() else "", by=request.user)
        return redirect("admin:works_project_change", pk)

    def document_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        return document_response(self.object_or_404(request, pk))


@admin.register(EarlyEnding)
class EarlyEndingAdmin(ReadOnlyAdmin):
    list_display = fields = ["point", "contract", "change_date", "billed", "standing", "decision"]
    list_select_related = ["point", "contract", "application"]
    search_fields = ["point__number", "contract__number"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[EarlyEnding]:
        same = {
            "subject": OuterRef("point__number"),
            "contract": OuterRef("contract"),
            "period_date": OuterRef("change_date"),
        }
        charge = standing_charges().filter(kind=EARLY_ENDING.code, **same)
        rows: QuerySet[EarlyEnding] = super().get_queryset(request)
        return rows.annotate(amount=Subquery(charge.values("amount")), invoice_id=Subquery(charge.values("invoice")))

    @admin.display(description=_("Amount (yen)"))
    def billed(self, ending: Any) -> str | None:
        if ending.invoice_id is None:
            return None
        url = reverse("admin:billing_invoice_change", args=[ending.invoice_id])
        return format_html('<a class="figure text-primary-600" href="{}">{}</a>', url, formats.exact(ending.amount))

    @admin.display(description=_("state"))
    def standing(self, ending: EarlyEnding) -> str:
        if ending.cause:
            return badge(ending.cause, "error")
        return (
            badge(_("waiting to be billed"), "warning")
            if ending.is_stale
            else badge(_("Up to date with the charges"), "success")
        )

    @admin.display(description=_("application"))
    def decision(self, ending: EarlyEnding) -> str:
        url = reverse("admin:applications_application_change", args=[ending.application_id])
        return format_html('<a class="text-primary-600" href="{}">{}</a>', url, ending.application.number)
