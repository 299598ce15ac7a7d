"""From a held charge to an estimate: a clerk picks a method, sees the result, and asks for approval."""

from datetime import date
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from contracts.applications import fields
from contracts.applications.forms import ApplicationForm
from contracts.core import approvals, formats
from contracts.core.admin import ApprovableAdmin, Button, row_actions
from contracts.core.roles import has_role
from contracts.register.models import Point
from contracts.terms.calendar import DAY
from contracts.terms.messages import Refused
from settlement.billing.models import Hold
from settlement.rules.usage import READINGS_MISSING
from settlement.rules.wheeling.power import NO_HISTORY
from settlement.special import estimating
from settlement.special.models import Estimate

Method = Estimate.Method
_FROM_READINGS = (Method.LAST_MONTH, Method.LAST_YEAR, Method.THREE_MONTHS, Method.NEW_METER, Method.CHECK_METER)


class EstimateForm(ApplicationForm):
    point = fields.PointNumberField(label=_("point number"))
    first_date = fields.DayField(label=_("first day agreed"))
    last_date = fields.DayField(label=_("last day agreed"))
    method = fields.OptionField(label=_("method of estimate"), choices=Method.choices)
    is_meter_wrong = fields.YesField(
        label=_("The meter was wrong, so set aside the readings that these days have"), required=False
    )
    load_kw = fields.NumberField(label=_("load (kW)"), required=False)
    hours = fields.NumberField(label=_("hours of use in all"), required=False)
    error_percent = fields.NumberField(
        label=_("the meter's error (%)"),
        required=False,
        min_value=-99,
        max_value=1000,
        help_text=_("For a known error. Positive if the meter read too much."),
    )
    total_kwh = fields.WholeField(label=_("metered total (kWh)"), required=False, max_value=10**10)
    daytime_kwh = fields.WholeField(
        label=_("of which daytime (kWh)"),
        required=False,
        help_text=_("At a time-of-use point, with load and hours or with a metered total."),
    )
    reason = fields.TextField(label=_("what happened, and who agreed"))

    asked_when = {
        "load_kw": {"method": [Method.LOAD]},
        "hours": {"method": [Method.LOAD]},
        "error_percent": {"method": [Method.ERROR]},
        "total_kwh": {"method": [Method.TOTAL]},
        "daytime_kwh": {"method": [Method.LOAD, Method.TOTAL]},
    }

    def clean_point(self) -> Point:
        if not (point := Point.objects.filter(number=self.cleaned_data["point"]).first()):
            raise forms.ValidationError(_("No point has this number."))
        return point


@admin.register(Estimate)
class EstimateAdmin(ApprovableAdmin):
    list_display = ["point", "first_date", "last_date", "method", "kwh", "state"]
    fields = ["point", "first_date", "last_date", "method", "energy", "daytime", "working", "effect", "reason"]
    readonly_fields = ["energy", "daytime", "effect"]
    list_filter = ["state"]
    list_select_related = ["point"]
    search_fields = ["point__number"]

    @admin.display(description=_("agreed energy (kWh)"))
    def energy(self, estimate: Estimate) -> str:
        return formats.exact(estimate.kwh)

    @admin.display(description=_("of which daytime (kWh)"))
    def daytime(self, estimate: Estimate) -> str:
        return "—" if estimate.daytime_kwh is None else formats.exact(estimate.daytime_kwh)

    @admin.display(description=_("What it stands for"))
    def effect(self, estimate: Estimate) -> Any:
        if estimate.discarded:
            return _("Every half-hour of these days, until different readings are loaded.")
        return _("The half-hours that have no reading, until one is loaded.")

    def add_view(self, request: Any, form_url: str = "", extra_context: Any = None) -> HttpResponse:
        if not self.has_add_permission(request):
            raise PermissionDenied
        form = EstimateForm(request.POST or None, party=None, initial=_suggested(request.GET))
        estimate = None
        if form.is_valid():
            try:
                estimate = estimating.propose(estimating.Request(**form.cleaned_data))
            except Refused as refusal:
                form.add_error(None, str(refusal))
        if estimate and request.POST.get("seen") == _fingerprint(estimate):
            approvals.request(estimate, by=request.user)
            messages.success(request, _("The estimate now waits for another person's approval."))
            return HttpResponseRedirect(reverse("admin:special_estimate_change", args=[estimate.pk]))
        return self.render_page(
            request,
            "special/estimate.html",
            title=_("Estimate readings"),
            form=form,
            estimate=estimate,
            effect=estimate and self.effect(estimate),
            seen=estimate and _fingerprint(estimate),
            options=_options(form),
        )


def _fingerprint(estimate: Estimate) -> str:
    """So that what is asked for is what the clerk saw, even if the form was edited after the preview."""
    return f"{estimate}:{estimate.method}:{estimate.kwh}:{estimate.daytime_kwh}:{bool(estimate.discarded)}"


def _day(text: Any) -> date | None:
    try:
        return fields.DayField().clean(text)
    except forms.ValidationError:
        return None


def _point(text: Any) -> Point | None:
    return Point.objects.filter(number=text).first() if str(text).isdecimal() else None


def _suggested(query: Any) -> dict[str, Any]:
    point, since = _point(query.get("point")), _day(query.get("since"))
    gap = estimating.first_gap(point, since) if point and since else None
    return {"point": point and point.number, **({"first_date": gap[0], "last_date": gap[1] - DAY} if gap else {})}


def _options(form: EstimateForm) -> list[tuple[Any, Estimate | None, object]]:
    """What each method that needs no typed figure would give, or why it cannot be used."""
    point, first, last = (
        _point(form["point"].value()),
        _day(form["first_date"].value()),
        _day(form["last_date"].value()),
    )
    found: list[tuple[Any, Estimate | None, object]] = []
    if point and first and last:
        for method in _FROM_READINGS:
            try:
                estimate = estimating.propose(estimating.Request(point, first, last, method, is_meter_wrong=True))
                found.append((method.label, estimate, estimate.working))
            except Refused as refusal:
                found.append((method.label, None, refusal.message))
    return found


@row_actions.add
def _estimate_button(request: HttpRequest, item: Any) -> Button | None:
    if isinstance(item, Point):
        query = {"point": item.number}
    elif isinstance(item, Hold) and item.cause.code in (READINGS_MISSING.code, NO_HISTORY.code):
        query = {"point": item.subject, "since": item.cause.values["day"]}
    else:
        return None
    url = f"{reverse('admin:special_estimate_add')}?{urlencode(query)}"
    return Button(_("Estimate readings"), url) if has_role(request.user, *EstimateAdmin.edit_roles) else None
