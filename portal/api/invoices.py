"""Issued documents, their charges and their PDFs."""

from typing import Any

import django_filters
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import generics, serializers
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.request import Request

from contracts.core.pdf import pdf_response
from contracts.terms.rounding import Exact, exact_text
from portal.pagination import NewestFirst, OldestFirst
from settlement.billing.documents import contents, paper, wording
from settlement.billing.documents.filters import InvoiceFilters, issued_invoices
from settlement.billing.kinds import kind_choices
from settlement.billing.models import Charge, Invoice


@extend_schema_field({"type": "string", "description": "A decimal, or a ratio such as 15/31. Never rounded."})
class ExactNumber(serializers.ReadOnlyField):
    def to_representation(self, value: Exact) -> str:
        return exact_text(value)


def _number_of(source: str, help_text: str) -> serializers.CharField:
    return serializers.CharField(source=f"{source}.number", read_only=True, allow_null=True, help_text=help_text)


class FactorSerializer(serializers.Serializer[Any]):
    label = serializers.CharField()  # type: ignore[assignment]
    value = ExactNumber()


class WorkingLineSerializer(serializers.Serializer[Any]):
    """The amount is quantity x unit price x factors, or where `stated` is given, stated x factors."""

    label = serializers.CharField()  # type: ignore[assignment]
    article = serializers.CharField()
    quantity = ExactNumber()
    unit = serializers.CharField()
    unit_price = ExactNumber(allow_null=True)
    stated = ExactNumber(allow_null=True)
    factors = FactorSerializer(many=True)
    amount = ExactNumber()
    first_day = serializers.DateField(source="first_date", allow_null=True)
    last_day = serializers.DateField(source="last_date", allow_null=True)
    notes = serializers.ListField(child=serializers.CharField())


class ChargeSerializer(serializers.Serializer[Charge]):
    kind = serializers.CharField()
    subject = serializers.CharField(help_text="A point number, BG code or contract number.")
    reference = serializers.CharField()
    first_day = serializers.DateField(source="first_date")
    last_day = serializers.DateField(source="last_date")
    version = serializers.IntegerField()
    amount = serializers.IntegerField(help_text="The whole charge in yen, as it stood when this document was issued.")
    difference = serializers.IntegerField(help_text="What this document bills: the amount less all billed before.")
    is_estimated = serializers.BooleanField()
    working = WorkingLineSerializer(source="lines", many=True)


class InvoiceSerializer(serializers.Serializer[Invoice]):
    """Amounts are whole yen with tax, positive when the party owes the operator."""

    number = serializers.CharField()
    title = serializers.SerializerMethodField()
    contract = serializers.CharField(source="contract.number")
    series = serializers.CharField()
    issue_date = serializers.DateField()
    obligation_date = serializers.DateField()
    due_date = serializers.DateField(help_text="As printed.")
    current_due_date = serializers.DateField(help_text="After any deferral.")
    first_day = serializers.DateField(source="first_date", allow_null=True)
    last_day = serializers.DateField(source="last_date", allow_null=True)
    total = serializers.IntegerField()
    untaxed = serializers.IntegerField()
    tax = serializers.IntegerField()
    charge_count = serializers.IntegerField()
    corrects = _number_of("corrects", "The document that this one corrects or cancels.")
    replaces = _number_of("replaces", "The cancelled document that this one is issued in place of.")
    is_cancellation = serializers.BooleanField()
    is_qualified = serializers.SerializerMethodField()

    def get_title(self, invoice: Invoice) -> str:
        return wording.title(invoice)

    def get_is_qualified(self, invoice: Invoice) -> bool:
        return wording.is_qualified(invoice)


class DatedInvoiceFilters(InvoiceFilters):
    issued_from = django_filters.DateFilter("issue_date", "gte", label="Issued on or after this day")
    issued_to = django_filters.DateFilter("issue_date", "lte", label="Issued on or before this day")
    obligation_date = django_filters.DateFilter(label="The day on which the obligation arose")
    corrects = django_filters.CharFilter("corrects__number", label="The number of the document corrected")


class ChargeFilters(django_filters.FilterSet):
    subject = django_filters.CharFilter(
        label="A whole point number, BG code or contract number",
        method=lambda charges, _, text: contents.search_charges(charges, text),
    )
    kind = django_filters.ChoiceFilter(label="The kind of charge", choices=kind_choices)
    is_estimated = django_filters.BooleanFilter(label="Whether the charge rests on an estimate")


class OwnInvoices(generics.GenericAPIView[Invoice]):
    serializer_class = InvoiceSerializer
    queryset = Invoice.objects.none()
    lookup_field = "number"

    def get_queryset(self) -> QuerySet[Invoice]:
        return issued_invoices(self.request.user)


class InvoiceList(OwnInvoices, generics.ListAPIView[Invoice]):
    """Your issued documents, newest first: invoices, corrections, credit notes and purchase statements."""

    filterset_class = DatedInvoiceFilters
    pagination_class = NewestFirst


class InvoiceDetail(OwnInvoices, generics.RetrieveAPIView[Invoice]):
    """One of your documents."""


class AnyAccept(DefaultContentNegotiation):
    """A client may ask for application/pdf, and an error is still JSON."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: str | None = None) -> Any:
        return renderers[0], renderers[0].media_type


class InvoicePdf(OwnInvoices):
    content_negotiation_class = AnyAccept

    @extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    def get(self, request: Request, number: str) -> HttpResponse:
        """The document in Japanese. With many charges it is a summary."""
        return pdf_response(paper.invoice_pdf(self.get_object()), f"{number}.pdf")


class ChargeList(generics.ListAPIView[Charge]):
    """A document's charges, each with its working. Their differences add up to the document's total."""

    serializer_class = ChargeSerializer
    queryset = Charge.objects.none()
    filterset_class = ChargeFilters
    pagination_class = OldestFirst

    def get_queryset(self) -> QuerySet[Charge]:
        if getattr(self, "swagger_fake_view", False):
            return super().get_queryset()
        return get_object_or_404(issued_invoices(self.request.user), number=self.kwargs["number"]).charges.all()


urlpatterns = [
    path("invoices/", InvoiceList.as_view(), name="invoice-list"),
    path("invoices/<slug:number>/", InvoiceDetail.as_view(), name="invoice-detail"),
    path("invoices/<slug:number>/charges/", ChargeList.as_view(), name="invoice-charges"),
    path("invoices/<slug:number>/pdf/", InvoicePdf.as_view(), name="invoice-pdf"),
]
