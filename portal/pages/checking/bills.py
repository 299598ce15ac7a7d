from collections.abc import Iterable
from io import BytesIO
from typing import Any

from django import forms
from django.db.models import Q
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from contracts.core.paging import keyset_page
from contracts.files import limits
from contracts.files.sources import File
from contracts.files.writers import CONTENT_TYPES
from contracts.register.scope import visible
from contracts.terms.messages import Message, Refused
from portal.accounts.access import member_or_staff_required
from settlement.checking.billed import BILLED_AMOUNTS
from settlement.checking.models import BillCheck, CheckedAmount
from settlement.checking.reports import report_chunks, working_of
from settlement.checking.services import check_bill

FORMATS = ("xlsx", "csv")


class CheckForm(forms.Form):
    file = forms.FileField(
        label=_("File of billed amounts"),
        help_text=_("CSV or XLSX with the columns 地点特定番号, 開始日, 終了日 and 請求額, up to 5,000 rows."),
    )
    whole = forms.BooleanField(
        label=_("This is the whole bill"),
        required=False,
        help_text=_("Otherwise a file with under half of a contract's points is taken as a sample."),
    )


def attachment(name: str, format: str, chunks: Iterable[bytes]) -> FileResponse:
    content = BytesIO(b"".join(chunks))
    return FileResponse(content, as_attachment=True, filename=f"{name}.{format}", content_type=CONTENT_TYPES[format])


@member_or_staff_required
def start(request: Any) -> HttpResponse:
    form = CheckForm(request.POST, request.FILES) if request.method == "POST" else CheckForm()
    if form.is_valid():
        sent = form.cleaned_data["file"]
        try:
            limits.check_size(sent.name, sent.size, limits.UPLOAD_BYTES)
            check = check_bill(
                File.from_bytes(sent.name, sent.read()), by=request.user, whole=form.cleaned_data["whole"]
            )
        except Refused as refusal:
            form.add_error("file", str(refusal))
        else:
            return redirect("bill-check", check.pk)
    checks = visible(request.user, BillCheck.objects.all())
    return render(
        request, "checking/start.html", {"form": form, "page_obj": keyset_page(checks, request.GET, newest_first=True)}
    )


@member_or_staff_required
def example(request: HttpRequest, format: str) -> FileResponse:
    if format not in FORMATS:
        raise Http404
    return attachment(BILLED_AMOUNTS.kind, format, BILLED_AMOUNTS.example_chunks(format))


@member_or_staff_required
def result(request: HttpRequest, pk: int) -> HttpResponse:
    check = get_object_or_404(visible(request.user, BillCheck.objects.all()), pk=pk)
    to_look_at = check.amounts.filter(Q(difference=None) | ~Q(difference=0))
    shows_all = "all" in request.GET or not to_look_at.exists()
    page = keyset_page((check.amounts.all() if shows_all else to_look_at).defer("working"), request.GET)
    context = {"check": check, "warnings": _warnings(check), "page_obj": page, "shows_all": shows_all}
    return render(request, "checking/result.html", context)


@member_or_staff_required
def download(request: HttpRequest, pk: int, format: str) -> FileResponse:
    check = get_object_or_404(visible(request.user, BillCheck.objects.all()), pk=pk)
    if format not in FORMATS:
        raise Http404
    return attachment(
        f"check-{pk}", format, report_chunks(format, list(check.amounts.order_by("pk")), _warnings(check))
    )


@member_or_staff_required
def row(request: HttpRequest, pk: int) -> HttpResponse:
    amount = get_object_or_404(visible(request.user, CheckedAmount.objects.select_related("bill_check")), pk=pk)
    return render(request, "checking/row.html", {"amount": amount, "charges": working_of(amount)})


def _warnings(check: BillCheck) -> list[Message]:
    return [Message.from_data(warning) for warning in check.warnings]
