"""`{% load documents %}`: a document's title, and links that keep staff in the admin and members in the portal."""

from django import template
from django.urls import reverse

from settlement.billing.documents import wording
from settlement.billing.models import Charge, Invoice

register = template.Library()
register.filter("document_title", wording.title)


@register.simple_tag(takes_context=True)
def invoice_url(context: template.Context, invoice: Invoice) -> str:
    if context["user"].is_staff:
        return reverse("admin:billing_invoice_change", args=[invoice.pk])
    return reverse("invoice", args=[invoice.number])


@register.simple_tag(takes_context=True)
def charge_url(context: template.Context, charge: Charge) -> str:
    if context["user"].is_staff:
        return reverse("admin:billing_charge_change", args=[charge.pk])
    return reverse("charge", args=[charge.invoice.number, charge.pk])
