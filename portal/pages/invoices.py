"""A party's issued documents, and the working behind each charge."""

from django.http import HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path
from django.utils.translation import pgettext_lazy

from contracts.core.paging import keyset_page
from contracts.core.pdf import pdf_response
from portal.accounts.access import member_or_staff_required, member_required
from portal.menu import MenuItem
from settlement.billing.documents import contents, exports, paper
from settlement.billing.documents.filters import InvoiceFilters, issued_invoices
from settlement.billing.models import Invoice


def _invoice(request: HttpRequest, number: str) -> Invoice:
    return get_object_or_404(issued_invoices(request.user), number=number)


@member_required
def invoices(request: HttpRequest) -> HttpResponse:
    filters = InvoiceFilters(request.GET, issued_invoices(request.user))
    page = keyset_page(filters.qs, request.GET, newest_first=True)
    return render(request, "billing/invoices.html", {"form": filters.form, "page_obj": page})


@member_required
def invoice(request: HttpRequest, number: str) -> HttpResponse:
    context = contents.invoice_page(request.user, _invoice(request, number), request.GET)
    return render(request, "billing/invoice.html", context)


@member_required
def charge(request: HttpRequest, number: str, pk: int) -> HttpResponse:
    found = get_object_or_404(_invoice(request, number).charges.all(), pk=pk)
    return render(request, "billing/charge.html", contents.charge_page(request.user, found))


@member_or_staff_required
def pdf(request: HttpRequest, number: str) -> HttpResponse:
    return pdf_response(paper.invoice_pdf(_invoice(request, number)), f"{number}.pdf")


@member_required
def detail(request: HttpRequest, number: str, format: str) -> StreamingHttpResponse:
    return exports.detail_response(_invoice(request, number), format)


MENU = [MenuItem(pgettext_lazy("menu", "Invoices"), "invoices", 40)]

urlpatterns = [
    path("invoices/", invoices, name="invoices"),
    path("invoices/<slug:number>/", invoice, name="invoice"),
    path("invoices/<slug:number>/charges/<int:pk>/", charge, name="charge"),
    path("invoices/<slug:number>/pdf/", pdf, name="invoice-pdf"),
    path("invoices/<slug:number>/detail.<slug:format>", detail, name="invoice-detail"),
]
