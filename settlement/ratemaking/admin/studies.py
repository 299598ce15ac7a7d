"""A study's list, and what an analyst does to one. `results` has the pages that show what it gives."""

from io import BytesIO
from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import ValidationError
from django.db.models import Exists, OuterRef, QuerySet
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from contracts.core.admin import attempt, badge
from contracts.core.roles import Role
from contracts.files import limits
from contracts.files.sources import File
from contracts.terms.messages import Refused
from settlement.ratemaking import loading, rendering, services, sheets
from settlement.ratemaking.admin.forms import CopyForm, FuelMonthForm, WorkbookForm
from settlement.ratemaking.admin.results import ResultPages
from settlement.ratemaking.models import Publication, Study
from settlement.rules.ratemaking.inputs import Purpose


def overview_url(study_id: int) -> str:
    return reverse("admin:ratemaking_study_overview", args=[study_id])


@admin.register(Study)
class StudyAdmin(ResultPages):
    edit_roles = (Role.ANALYST,)
    list_display = ["title", "purpose", "effective_date", "cap", "standing"]
    list_display_links = None
    export_columns = ["name", "purpose", "start_date", "last_date", "effective_date", "cap", "is_made_up"]
    list_filter = ["purpose"]
    search_fields = ["name"]
    ordering = ["-pk"]
    actions = None
    list_before_template = "ratemaking/list_actions.html"

    def get_queryset(self, request: HttpRequest) -> QuerySet[Study]:
        requests = Publication.objects.filter(study=OuterRef("pk"), is_fuel_adjustment=False)
        return Study.objects.annotate(
            is_published=Exists(requests.filter(state="approved")), is_pending=Exists(requests.filter(state="pending"))
        )

    @admin.display(description=_("name of the study"), ordering="name")
    def title(self, study: Study) -> str:
        mark = badge(_("made-up figures"), "warning") if study.is_made_up else ""
        return format_html('<a class="text-primary-600" href="{}">{}</a> {}', overview_url(study.pk), study.name, mark)

    @admin.display(description=_("state"))
    def standing(self, study: Any) -> str:
        if study.is_published:
            return badge(_("Prices published"), "success")
        return badge(_("Awaiting approval"), "warning") if study.is_pending else badge(_("Under study"))

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return super().has_change_permission(request) and not (obj and obj.is_locked)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.has_change_permission(request, obj)

    def response_post_save_add(self, request: HttpRequest, obj: Study) -> Any:
        return redirect(overview_url(obj.pk))

    response_post_save_change = response_post_save_add

    def get_urls(self) -> list[URLPattern]:
        return [
            self.page_url("template/", self.template, "template"),
            self.page_url("load/", self.load, "load", Role.ANALYST),
            self.page_url("<int:pk>/workbook/", self.workbook, "workbook"),
            self.page_url("<int:pk>/forms.xlsx", self.forms_workbook, "forms"),
            self.page_url("<int:pk>/copy/", self.copy, "copy", Role.ANALYST),
            self.page_url("<int:pk>/publish/", require_POST(self.publish), "publish", Role.ANALYST),
            self.page_url("<int:pk>/adjust/", self.adjust, "adjust", Role.ANALYST),
            *super().get_urls(),
        ]

    def template(self, request: HttpRequest) -> Any:
        return _download(sheets.workbook(), "料金算定ひな形")

    def workbook(self, request: HttpRequest, pk: int) -> Any:
        return _download(sheets.workbook(self.object_or_404(request, pk)), f"料金算定{pk}_入力")

    def forms_workbook(self, request: HttpRequest, pk: int) -> Any:
        with attempt(request):
            return _download(rendering.forms_workbook(self.object_or_404(request, pk)), f"料金算定{pk}_様式")
        return redirect(overview_url(pk))

    def load(self, request: Any) -> HttpResponse:
        form = WorkbookForm(request.POST, request.FILES) if request.method == "POST" else WorkbookForm()
        if form.is_valid():
            upload = form.cleaned_data["file"]
            try:
                limits.check_size(upload.name, upload.size, limits.WHOLE_BYTES)
                study = loading.load_study(File.from_bytes(upload.name, upload.read()), by=request.user)
            except Refused as refusal:
                form.add_error("file", str(refusal))
            else:
                return redirect(overview_url(study.pk))
        intro = _("The workbook is stored whole or not at all. It replaces an unpublished study of the same name.")
        return self._ask(
            request, form, _("Load a study's workbook"), reverse("admin:ratemaking_study_changelist"), intro
        )

    def copy(self, request: Any, pk: int) -> HttpResponse:
        study = self.object_or_404(request, pk)
        form = CopyForm(request.POST or None, initial={"effective_date": study.effective_date})
        if form.is_valid():
            change = Purpose(chosen) if (chosen := form.cleaned_data.pop("change")) else None
            try:
                return redirect(
                    overview_url(services.copy(study, **form.cleaned_data, change=change, by=request.user).pk)
                )
            except ValidationError as error:
                form.add_error(None, error.messages)
        return self._ask(request, form, _("Copy or change the study"), overview_url(pk), study.name)

    def publish(self, request: Any, pk: int) -> HttpResponse:
        with attempt(request, _("The prices now await a second person's approval.")):
            services.request_publication(self.object_or_404(request, pk), by=request.user)
        return redirect(overview_url(pk))

    def adjust(self, request: Any, pk: int) -> HttpResponse:
        study, form = self.object_or_404(request, pk), FuelMonthForm(request.POST or None)
        if form.is_valid():
            try:
                services.request_publication(study, fuel_month=form.cleaned_data["month"], by=request.user)
            except Refused as refusal:
                form.add_error(None, str(refusal))
            else:
                messages.success(request, _("The prices now await a second person's approval."))
                return redirect(overview_url(pk))
        return self._ask(request, form, _("Ask to publish a month's adjustment"), overview_url(pk), study.name)

    def _ask(self, request: HttpRequest, form: Any, title: object, back: str, intro: object) -> HttpResponse:
        return self.render_page(
            request, "staff/form.html", title=title, form=form, submit=title, back=back, intro=intro
        )


def _download(content: bytes, name: str) -> FileResponse:
    return FileResponse(BytesIO(content), as_attachment=True, filename=f"{name}.xlsx")
