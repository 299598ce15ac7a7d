"""A change levy contract's month: each cut past the tolerance, and whether it is charged."""

from django import forms
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path
from django.utils.translation import gettext_lazy as _

from contracts.applications.fields import DayField
from contracts.core import clock
from contracts.register.models import Contract, Member
from contracts.register.scope import visible
from contracts.terms.calendar import add_months, month_of
from contracts.terms.half_hours import midnight
from portal.accounts.access import member_or_staff_required, member_required
from portal.menu import MenuItem
from settlement.billing.queries import standing_charges
from settlement.levy import review
from settlement.levy.models import Exemption
from settlement.rules.working import MissingInput

LEVY_CONTRACTS = Contract.objects.filter(kind=Contract.Kind.CHANGE_LEVY).select_related("parent")


class MonthForm(forms.Form):
    month = DayField(
        label=_("Month of use"),
        required=False,
        input_formats=["%Y-%m"],
        widget=forms.DateInput(attrs={"type": "month"}, format="%Y-%m"),
    )


@member_required
def contracts(request: HttpRequest) -> HttpResponse:
    return render(request, "levy/contracts.html", {"contracts": visible(request.user, LEVY_CONTRACTS.all())})


@member_or_staff_required
def contract(request: HttpRequest, number: str) -> HttpResponse:
    found, asked = get_object_or_404(visible(request.user, LEVY_CONTRACTS.all()), number=number), MonthForm(request.GET)
    last_day = found.use_plans.order_by("date").values_list("date", flat=True).last()
    month = (asked.is_valid() and asked.cleaned_data["month"]) or month_of(last_day or clock.today())
    try:
        reviewed, problem = review.review(found, month), None
    except MissingInput as gap:
        reviewed, problem = [], gap.cause
    exemptions = found.levy_exemptions.filter(state=Exemption.State.APPROVED, is_revoked=False)
    charges = standing_charges().filter(subject=found.number, period_date=month, kind="change_levy")
    context = {
        "contract": found,
        "form": asked if asked.errors else MonthForm(initial={"month": month}),
        "month": month,
        "problem": problem,
        "page_obj": Paginator(reviewed, 100).get_page(request.GET.get("page")),
        "kwh": sum(cut.kwh for cut, spared in reviewed if not spared),
        "charge": charges.select_related("invoice").first(),
        "exemptions": exemptions.filter(starts_at__lt=midnight(add_months(month, 1)), ends_at__gt=midnight(month)),
    }
    return render(request, "levy/contract.html", context)


def _has_contract(member: Member) -> bool:
    return LEVY_CONTRACTS.filter(party=member.party_id).exists()


MENU = [MenuItem(_("Change levy"), "levy", 35, _has_contract)]

urlpatterns = [
    path("change-levy/", contracts, name="levy"),
    path("change-levy/<slug:number>/", contract, name="levy-contract"),
]
