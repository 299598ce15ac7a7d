from io import BytesIO
from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from contracts.core.admin import ReadOnlyAdmin, attempt
from contracts.imports import uploads
from contracts.imports.loaders import label_of, loaders
from contracts.imports.mixins import upload_page
from contracts.imports.models import LoadedFile, Upload
from contracts.imports.services import State


@admin.register(LoadedFile)
class LoadedFileAdmin(ReadOnlyAdmin):
    list_display = ["name", "kind_label", "rows", "loaded_at", "loaded_by"]
    list_select_related = ["loaded_by"]
    search_fields = ["name", "=sha256"]
    fields = [*list_display, "sha256"]
    ordering = ["-pk"]

    @admin.display(description=_("kind of file"), ordering="kind")
    def kind_label(self, file: LoadedFile) -> str:
        return label_of(file.kind)


@admin.register(Upload)
class UploadAdmin(ReadOnlyAdmin):
    list_display = ["names", "state", "uploaded_at", "uploaded_by"]
    list_select_related = ["uploaded_by"]
    list_filter = ["state"]
    list_before_template = "imports/staff_links.html"
    search_fields = ["names"]
    fields = list_display
    ordering = ["-pk"]

    @property
    def edit_roles(self) -> Any:  # type: ignore[override]
        return tuple(uploads.uploading_roles())

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def get_urls(self) -> list[URLPattern]:
        return [
            self.page_url("examples/<slug:kind>.<slug:format>", self.example, "example"),
            self.page_url("<int:pk>/decide/", require_POST(self.decide), "decide", *self.edit_roles),
            *super().get_urls(),
        ]

    def add_view(self, request: HttpRequest, form_url: str = "", extra_context: Any = None) -> HttpResponse:
        return upload_page(self, request, list(loaders().values()))

    def change_view(self, request: Any, object_id: str, form_url: str = "", extra_context: Any = None) -> HttpResponse:
        if not self.has_view_permission(request) or request.method == "POST":
            raise PermissionDenied
        upload = self.object_or_404(request, object_id)
        outcomes = uploads.outcomes_of(upload)
        response = self.render_page(
            request,
            "imports/outcome.html",
            title=_("Load files"),
            upload=upload,
            outcomes=outcomes,
            has_refusals=any(outcome.state is State.REFUSED for outcome in outcomes),
            can_decide=upload.state == Upload.State.CHECKED and upload.uploaded_by_id == request.user.pk,
            can_upload=self.has_add_permission(request),
        )
        if upload.is_waiting:
            response["Refresh"] = "2"
        return response

    def decide(self, request: Any, pk: int) -> HttpResponse:
        upload = get_object_or_404(Upload, pk=pk)
        with attempt(request):
            if "confirm" in request.POST:
                uploads.confirm(upload, by=request.user)
            elif "discard" in request.POST:
                uploads.discard(upload, by=request.user)
        return redirect("admin:imports_upload_change", pk)

    def example(self, request: HttpRequest, kind: str, format: str) -> Any:
        loader = loaders().get(kind)
        if not loader or format not in loader.example_formats:
            raise Http404
        return FileResponse(
            BytesIO(b"".join(loader.example_chunks(format))), as_attachment=True, filename=f"{kind}.{format}"
        )
