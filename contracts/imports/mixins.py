"""The page that takes files, and the Import button that leads to it from a model's list."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from import_export import admin as import_export

from contracts.core.roles import has_role
from contracts.imports import uploads
from contracts.imports.forms import UploadForm
from contracts.imports.loaders import Loader, loaders
from contracts.terms.messages import Refused


def upload_page(model_admin: Any, request: Any, kinds: list[Loader]) -> HttpResponse:
    """Any kind of file is taken. `kinds` are those that the page describes."""
    kinds = [loader for loader in kinds if has_role(request.user, *loader.roles)]
    if not kinds:
        raise PermissionDenied
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        try:
            upload = uploads.receive(
                form.cleaned_data["import_file"], by=request.user, again=form.cleaned_data["again"]
            )
        except Refused as refusal:
            form.add_error("import_file", str(refusal))
        else:
            return redirect("admin:imports_upload_change", upload.pk)
    return model_admin.render_page(request, "imports/upload.html", title=_("Load files"), form=form, kinds=kinds)


class ImportMixin(import_export.ImportMixin):
    """List it before `StaffAdmin`, and name a loader's kind.

    The button and the routes are django-import-export's. Its resources are not used: they save row by row, drop
    fractions and keep the upload on one machine's disk. The file goes through the loader that `takuso load` uses.
    """

    import_kind: str

    def has_import_permission(self, request: HttpRequest) -> bool:
        return has_role(request.user, *loaders()[self.import_kind].roles)

    def import_action(self, request: HttpRequest, **options: Any) -> HttpResponse:
        return upload_page(self, request, [loaders()[self.import_kind]])

    process_import = import_action
