"""Starting a month's run, watching it, reviewing it and issuing it."""

from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db.models import Exists, OuterRef, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from contracts.core import clock
from contracts.core.admin import StaffAdmin, attempt, badge
from contracts.core.roles import Role, has_role
from settlement.billing import issuing, queries, review, runs
from settlement.billing.admin.months import MonthFilter, month_column
from settlement.billing.documents.filters import MonthField
from settlement.billing.kinds import KINDS
from settlement.billing.models import Hold, Invoice, Run

SHOWN_ROWS = 20
_TONES = {Run.State.FAILED: "error", Run.State.FINISHED: ""}


class StartForm(forms.Form):
    month = MonthField(label=_("Month of the obligation"))
    full = forms.BooleanField(
        label=_("Work out every point again"),
        required=False,
        help_text=_("Otherwise a month that was settled before is worked out only where its facts have changed."),
    )

    def clean_month(self) -> Any:
        if not self.cleaned_data["month"].year >= 2000 or self.cleaned_data["month"] > clock.today():
            raise forms.ValidationError(_("Choose a month from 2000 that has already begun."))
        return self.cleaned_data["month"]


@admin.register(Run)
class RunAdmin(StaffAdmin):
    list_display = [month_column, "status", "started_at", "starter", "issued_at", "issued_by"]
    list_filter = [("month", MonthFilter), "state"]
    list_select_related = ["started_by", "issued_by"]
    list_before_template = "billing/start_link.html"
    show_add_link = False
    ordering = ["-pk"]

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    has_delete_permission = has_change_permission

    def get_queryset(self, request: HttpRequest) -> QuerySet[Run]:
        drafts = Invoice.objects.filter(month=OuterRef("month"), number=None)
        later = Run.objects.filter(month=OuterRef("month"), pk__gt=OuterRef("pk"))
        return super().get_queryset(request).annotate(has_drafts=Exists(drafts) & ~Exists(later))

    @admin.display(description=_("state"))
    def status(self, run: Any) -> str:
        if run.issued_at:
            return badge(_("Documents issued"), "success")
        if run.state == Run.State.FINISHED and run.has_drafts:
            return badge(_("Waiting to be issued"), "warning")
        return badge(run.get_state_display(), _TONES.get(Run.State(run.state), "info"))

    @admin.display(description=_("started by"))
    def starter(self, run: Run) -> Any:
        return run.started_by or _("The system")

    def get_urls(self) -> list[URLPattern]:
        issue = self.page_url("<int:pk>/issue/", require_POST(self.issue_view), "issue", Role.APPROVER)
        return [issue, *super().get_urls()]

    def add_view(self, request: Any, *args: Any, **kwargs: Any) -> HttpResponse:
        if not self.has_add_permission(request):
            raise PermissionDenied
        initial = {"month": request.GET.get("month") or f"{clock.today():%Y-%m}"}
        form = StartForm(request.POST if request.method == "POST" else None, initial=initial)
        if form.is_valid():
            with attempt(request):
                run = runs.start(form.cleaned_data["month"], by=request.user, full=form.cleaned_data["full"])
                return redirect("admin:billing_run_change", run.pk)
        return self.render_page(
            request,
            "staff/form.html",
            title=_("Settle a month"),
            intro=_("This drafts the documents. Nothing is issued until a second person has reviewed them."),
            form=form,
            submit=_("Start the run"),
            back=reverse("admin:billing_run_changelist"),
        )

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> HttpResponse:
        run = self.object_or_404(request, object_id)
        done, planned = queries.progress(run)
        return self.render_page(
            request,
            "billing/run.html",
            title=_("Settlement of %(month)s") % {"month": month_column(run)},
            original=run,
            run=run,
            status=self.status(run),
            done=done,
            planned=planned,
            can_start=self.has_add_permission(request),
            can_issue=has_role(request.user, Role.APPROVER),
            **(_review(run) if run.state == Run.State.FINISHED else {}),
        )

    def issue_view(self, request: Any, pk: int) -> HttpResponse:
        run = self.object_or_404(request, pk)
        with attempt(request, _("The documents have been issued.")):
            issuing.issue_run(run, by=request.user)
        return redirect("admin:billing_run_change", run.pk)


def _review(run: Run) -> dict[str, Any]:
    documents, holds = review.documents(run), Hold.objects.filter(month=run.month)
    totals = review.totals(documents)
    return {
        "later_run": Run.objects.filter(month=run.month, pk__gt=run.pk).order_by("pk").last(),
        "is_stale": not run.issued_at and issuing.is_stale(run),
        "warnings": run.warnings.order_by("pk")[:100],
        "totals": [(KINDS[total.kind].label, total) for total in totals],
        "amount": sum(total.amount for total in totals),
        "charge_count": sum(total.charges for total in totals),
        "document_count": documents.count(),
        "documents": documents.select_related("contract__party").order_by("-total")[:SHOWN_ROWS],
        "hold_count": holds.count(),
        "holds": holds.select_related("contract").order_by("subject")[:SHOWN_ROWS],
        "movers": review.movers(run).defer("working"),
    }
