"""The filters of a list of documents, for the portal and the API."""

from typing import Any

import django_filters
from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from contracts.register.scope import visible
from settlement.billing.kinds import series_choices
from settlement.billing.models import Invoice


def issued_invoices(user: Any) -> QuerySet[Invoice]:
    rows = visible(user, Invoice.objects.filter(number__isnull=False))
    return rows.select_related("contract", "corrects", "replaces", "replacement").prefetch_related("due_date_changes")


class MonthField(forms.DateField):
    input_formats = ["%Y-%m", "%Y/%m"]
    widget = forms.TextInput(attrs={"type": "month", "placeholder": "2025-05"})
    default_error_messages = {"invalid": _("Write the month as 2025-05.")}


class MonthFilter(django_filters.Filter):
    field_class = MonthField


class InvoiceFilters(django_filters.FilterSet):
    month = MonthFilter(label=_("Month of the obligation"))
    contract = django_filters.CharFilter("contract__number", label=_("contract number"))
    series = django_filters.ChoiceFilter(label=_("charges for"), choices=series_choices, empty_label=_("All"))
