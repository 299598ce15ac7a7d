"""The provider's forms. They only read what is typed: `submissions` holds the rules."""

from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from contracts.applications.fields import DayField, TextField, WholeField
from contracts.files.errors import BadValue
from contracts.register.models import Point
from contracts.terms.calendar import SLOTS, slot_label
from settlement.reserve import fields
from settlement.reserve.models import Baseline, Offer, PriceSheet, Resource, Site
from settlement.rules.reserve.prices import MOST_OPERATING_PATTERNS
from settlement.rules.reserve.resources import MOST_PATTERNS, Function, Kind


class ResourceForm(forms.Form):
    """Leaves out the fields that the resource has no use for."""

    def __init__(self, *args: Any, resource: Resource, **options: Any) -> None:
        super().__init__(*args, **options)
        self.resource = resource
        for name in self.unused(Kind(resource.kind)):
            self.fields.pop(name, None)
        for field in self.fields.values():
            field.label = capfirst(field.label)

    def unused(self, kind: Kind) -> list[str]:
        return []


class PricesForm(ResourceForm):
    starts_at = fields.InstantField(label=_("starts at"))
    ends_at = fields.InstantField(
        label=_("ends at"), required=False, help_text=_("Leave blank to replace the default prices from the start on.")
    )
    operating_pattern = WholeField(
        label=_("operating pattern"), min_value=1, max_value=MOST_OPERATING_PATTERNS, initial=1
    )
    bands = fields.bands_field()
    stop_cases = fields.stop_cases_field()
    v4 = fields.v4_field()

    def unused(self, kind: Kind) -> list[str]:
        wanted = {
            "operating_pattern": not kind.is_list,
            "stop_cases": kind is Kind.GENERATOR,
            "v4": Function.OVERPOWER in self.resource.functions,
        }
        return [name for name, is_wanted in wanted.items() if not is_wanted]

    def entry(self) -> PriceSheet:
        values = self.cleaned_data
        span = {name: values[name] for name in ("starts_at", "ends_at", "operating_pattern") if name in values}
        return PriceSheet.of(fields.prices_in(values), resource=self.resource, **span)


def _amount(name: str, most: int = fields.LARGEST, least: int = 0) -> WholeField:
    field: Any = Offer._meta.get_field(name)
    return WholeField(label=field.verbose_name, required=False, min_value=least, max_value=most)


def _reason(name: str) -> Any:
    field: Any = Offer._meta.get_field(name)
    return field.formfield(help_text=_("Leave it blank if it is available."))


class PlanForm(ResourceForm):
    starts_at = fields.InstantField(label=_("starts at"))
    ends_at = fields.InstantField(label=_("ends at"))
    pattern_number = _amount("pattern_number", MOST_PATTERNS, 1)
    up_kw = _amount("up_kw")
    no_up = _reason("no_up")
    down_kw = _amount("down_kw")
    no_down = _reason("no_down")
    overpower_kw = _amount("overpower_kw")
    no_overpower = _reason("no_overpower")
    peak_kw = _amount("peak_kw")
    no_peak = _reason("no_peak")
    no_voltage = _reason("no_voltage")
    no_black_start = _reason("no_black_start")
    no_pump = _reason("no_pump")

    def unused(self, kind: Kind) -> list[str]:
        resource = self.resource
        wanted = {
            "pattern_number": kind.is_list,
            "up_kw down_kw": kind.cuts_demand,
            "up_kw no_up": resource.offers_up,
            "down_kw no_down": resource.offers_down,
            "overpower_kw no_overpower peak_kw no_peak": Function.OVERPOWER in resource.functions,
            "no_voltage": Function.VOLTAGE in resource.functions,
            "no_black_start": Function.BLACK_START in resource.functions,
            "no_pump": Function.PUMP in resource.functions,
        }
        return [name for names, is_wanted in wanted.items() if not is_wanted for name in names.split()]

    def entry(self) -> Offer:
        return Offer(resource=self.resource, **self.cleaned_data)


class BaselineForm(ResourceForm):
    point = forms.ModelChoiceField(Point.objects.none(), to_field_name="number", label=_("supply point number"))
    date = DayField(label=_("date"))
    pattern_number = WholeField(label=_("pattern number"), min_value=1, max_value=MOST_PATTERNS, initial=1)
    measure = forms.ChoiceField(label=_("kind of baseline figure"), choices=Baseline.Measure.choices)
    kwh = TextField(
        label=_("kWh for each half-hour"),
        help_text=_("48 whole numbers from 0:00, with losses included. Write - to leave a half-hour as it is."),
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        field: Any = self.fields["point"]
        sites = Site.objects.filter(pattern__resource=self.resource)
        field.queryset = Point.objects.filter(pk__in=sites.values("point"), kind=Point.Kind.SUPPLY).order_by("number")

    def unused(self, kind: Kind) -> list[str]:
        return [] if kind.is_list else ["pattern_number", "measure"]

    def clean_kwh(self) -> list[int | None]:
        try:
            return [None if text == "-" else fields.read_count(text) for text in self.cleaned_data["kwh"].split()]
        except BadValue as fault:
            raise forms.ValidationError(str(fault.cause)) from None

    def entry(self) -> Baseline:
        return Baseline(resource=self.resource, **self.cleaned_data)


class TroubleForm(ResourceForm):
    starts_at = fields.InstantField(label=_("starts at"))
    ends_at = fields.InstantField(label=_("ends at"), required=False, help_text=_("Leave blank until it is over."))
    note = forms.CharField(label=_("what happened"), max_length=200)


class UploadForm(forms.Form):
    file = forms.FileField(label=_("CSV or XLSX file"))


class ReplyForm(forms.Form):
    kind = forms.CharField(max_length=10)
    text = TextField(required=False)


class MomentForm(forms.Form):
    date = DayField(label=_("Day to show"), required=False)
    slot = forms.TypedChoiceField(
        label=_("Half-hour to show"),
        choices=[("", "---"), *((slot, slot_label(slot)) for slot in range(SLOTS))],
        coerce=int,
        empty_value=None,
        required=False,
    )
