from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from unfold.widgets import UnfoldAdminFileFieldWidget

from contracts.core import formats
from contracts.core.fields import choices_of
from contracts.register.models import PriceRevision
from settlement.ratemaking.models import Study
from settlement.rules.ratemaking.inputs import PURPOSE_LABELS, Purpose


def _month_field(label: Any, **options: Any) -> forms.DateField:
    widget = forms.DateInput(format="%Y-%m", attrs={"type": "month"})
    return forms.DateField(label=label, input_formats=["%Y-%m", "%Y/%m"], widget=widget, **options)


class WorkbookForm(forms.Form):
    file = forms.FileField(label=_("Rate study workbook"), widget=UnfoldAdminFileFieldWidget({"accept": ".xlsx"}))


class CopyForm(forms.Form):
    name = forms.CharField(label=_("name of the study"), max_length=100)
    effective_date = forms.DateField(
        label=_("effective date"), widget=forms.DateInput(format="%Y-%m-%d", attrs={"type": "date"})
    )
    change = forms.ChoiceField(
        label=_("purpose of the study"),
        required=False,
        choices=[
            ("", _("A plain copy")),
            *choices_of({p: m for p, m in PURPOSE_LABELS.items() if p != Purpose.INITIAL}),
        ],
        help_text=_("A change starts with no costs: enter only the differences."),
    )


class CompareForm(forms.Form):
    other = forms.ModelChoiceField(Study.objects.order_by("-pk"), label=_("Study to compare with"))


class FuelMonthForm(forms.Form):
    month = _month_field(_("Month to adjust"))


class ImpactForm(forms.Form):
    prices = forms.ChoiceField(label=_("prices tried"))
    first_month = _month_field(
        _("first month repriced"),
        help_text=_("The charges that arose in the twelve months from this one are repriced."),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        days = PriceRevision.objects.values_list("effective_date", flat=True).distinct().order_by("-effective_date")
        field: Any = self.fields["prices"]
        field.choices = [
            (_("rate studies"), [(str(study.pk), study.name) for study in Study.objects.order_by("-pk")]),
            (_("price revisions"), [(day.isoformat(), formats.day(day)) for day in days]),
        ]

    def clean_prices(self) -> Study | date:
        chosen = self.cleaned_data["prices"]
        return Study.objects.get(pk=chosen) if chosen.isdigit() else date.fromisoformat(chosen)
