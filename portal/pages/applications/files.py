from typing import Any

from django import forms
from django.db.models import Count
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from contracts.applications import batches
from contracts.applications.models import Batch, BatchRow
from contracts.applications.registry import KINDS, ApplicationKind
from contracts.core.admin import attempt
from contracts.core.paging import keyset_page
from contracts.files.writers import CONTENT_TYPES, table_chunks
from contracts.register.scope import visible
from contracts.terms.messages import Refused
from portal.accounts.access import editor_required, member_of, member_required


def _kinds() -> dict[str, ApplicationKind]:
    return {code: kind for code, kind in KINDS.items() if kind.takes_files}


class UploadForm(forms.Form):
    kind = forms.ChoiceField(
        label=capfirst(_("kind of application")),
        choices=lambda: [(code, str(kind.label)) for code, kind in _kinds().items()],
    )
    file = forms.FileField(label=_("File of applications"))

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        limits = {"rows": f"{batches.MOST_ROWS:,}", "size": batches.MOST_MEGABYTES}
        self.fields["file"].help_text = _("CSV or Excel, up to %(rows)s rows and %(size)s MB.") % limits


@editor_required
def upload(request: Any) -> HttpResponse:
    is_sent = request.method == "POST"
    form = UploadForm(request.POST, request.FILES) if is_sent else UploadForm(initial=request.GET.dict())
    if form.is_valid():
        sent = form.cleaned_data
        try:
            return redirect(batches.upload(sent["kind"], sent["file"], party=member_of(request).party, by=request.user))
        except Refused as refusal:
            form.add_error("file", str(refusal))
    recent = visible(request.user, Batch.objects.order_by("-pk"))[:10]
    return render(request, "applications/files.html", {"form": form, "kinds": _kinds().values(), "recent": recent})


@member_required
def preview(request: Any, pk: int) -> HttpResponse:
    batch = get_object_or_404(visible(request.user, Batch.objects.all()), pk=pk)
    if request.method == "POST":
        with attempt(request):
            batches.submit(batch, by=request.user)
        return redirect(batch)
    counts = dict(batch.rows.values_list("result").annotate(Count("pk")))
    rows = batch.rows.select_related("application")
    if (result := request.GET.get("result")) in counts:
        rows = rows.filter(result=result)
    context = {
        "batch": batch,
        "good": counts.get(BatchRow.Result.GOOD),
        "counts": [(code, label, counts[code]) for code, label in BatchRow.Result.choices if code in counts],
        "page_obj": keyset_page(rows, request.GET),
    }
    return render(request, "applications/batch.html", context)


@editor_required
def template(request: Any, kind: str, format: str) -> HttpResponse:
    if kind not in _kinds() or format not in ("csv", "xlsx"):
        raise Http404
    headers = batches.layout_of(KINDS[kind]).headers
    # One row of empty text makes every column text, or Excel would round a 22-digit number.
    chunks = table_chunks(format, headers, [[""] * len(headers)] if format == "xlsx" else [])
    disposition = f'attachment; filename="{kind}.{format}"'
    return HttpResponse(chunks, content_type=CONTENT_TYPES[format], headers={"Content-Disposition": disposition})
