from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from contracts.applications.workflow import may_edit
from contracts.core.paging import keyset_page
from contracts.files import cells
from contracts.files.errors import BadValue
from contracts.register.models import Contract, SupplyTerms
from contracts.register.scope import visible
from contracts.terms.messages import Refused
from portal.accounts.access import editor_required, member_or_staff_required
from portal.pages.checking.bills import FORMATS, attachment
from settlement.checking.advice import advise, draft_change
from settlement.checking.queries import present_terms
from settlement.checking.reports import advice_chunks

POINTS_ON_A_PAGE = 100


class PointForm(forms.Form):
    number = forms.CharField(label=_("supply point number"), max_length=60)

    def clean_number(self) -> str:
        try:
            return cells.point_number(self.cleaned_data["number"])
        except BadValue as fault:
            raise forms.ValidationError(str(fault.cause)) from None


def _terms(request: HttpRequest) -> QuerySet[SupplyTerms]:
    return present_terms(visible(request.user, SupplyTerms.objects.all()))


def _contracts(request: HttpRequest) -> QuerySet[Contract]:
    return visible(request.user, Contract.objects.filter(kind=Contract.Kind.SUPPLY).select_related("party"))


@member_or_staff_required
def start(request: HttpRequest) -> HttpResponse:
    form = PointForm(request.GET if "number" in request.GET else None)
    if form.is_valid():
        if _terms(request).filter(point__number=form.cleaned_data["number"]).exists():
            return redirect("point-advice", form.cleaned_data["number"])
        form.add_error("number", _("No supply point with this number is in force under your contracts."))
    return render(
        request, "checking/advice.html", {"form": form, "page_obj": keyset_page(_contracts(request), request.GET)}
    )


@member_or_staff_required
def contract(request: HttpRequest, number: str) -> HttpResponseBase:
    found = get_object_or_404(_contracts(request), number=number)
    page = keyset_page(_terms(request).filter(contract=found), request.GET, size=POINTS_ON_A_PAGE)
    advices = sorted(advise(page.rows), key=lambda each: (not each.options, -each.best.saving if each.best else 0))
    if (format := request.GET.get("format", "")) in FORMATS:
        return attachment(f"advice-{found.number}", format, advice_chunks(format, advices))
    savings = [each.best.saving for each in advices if each.best]
    context = {
        "contract": found,
        "page_obj": page,
        "rows": [(each, each.best and each.lock_on(each.best)) for each in advices],
        "saving": sum(savings),
        "saving_points": len(savings),
        "may_draft": _may_draft(request, found),
    }
    return render(request, "checking/contract_advice.html", context)


@member_or_staff_required
def point(request: HttpRequest, number: str) -> HttpResponse:
    [advice] = advise([get_object_or_404(_terms(request), point__number=number)])
    context = {
        "advice": advice,
        "rows": [(option, advice.lock_on(option)) for option in advice.options[1:]],
        "may_draft": _may_draft(request, advice.terms.contract),
    }
    return render(request, "checking/point_advice.html", context)


@editor_required
@require_POST
def draft(request: Any, number: str) -> HttpResponse:
    terms = get_object_or_404(_terms(request), point__number=number)
    try:
        return redirect(draft_change(terms, request.POST.get("option", ""), by=request.user))
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect("point-advice", number)


def _may_draft(request: HttpRequest, contract: Contract) -> bool:
    return not request.user.is_staff and may_edit(request.user, contract.party, "service_change")
