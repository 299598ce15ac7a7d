"""A party's contracts, and its points with their terms and usage."""

from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from contracts.core import clock
from contracts.core.paging import keyset_page
from contracts.register.models import Contract, Point, ReceivingTerms, SupplyTerms
from contracts.register.scope import visible
from contracts.register.search import search_terms
from portal.accounts.access import member_required
from portal.menu import MenuItem
from settlement.billing.models import Charge
from settlement.metering.profiles import point_overview

LATEST_CHARGES = 24


class PointFilters(forms.Form):
    q = forms.CharField(label=_("Point number, contract number or name"), required=False, max_length=200)
    kind = forms.ChoiceField(label=_("kind of point"), choices=Point.Kind.choices, required=False)
    ended = forms.BooleanField(label=_("Include terms that have ended"), required=False)


def _terms(request: HttpRequest, *, supply: bool, ended: bool = False) -> QuerySet[Any]:
    model: Any = SupplyTerms if supply else ReceivingTerms
    rows = visible(request.user, model.objects.select_related("point", "contract"))
    return rows if ended else rows.exclude(until_date__lte=clock.today())


@member_required
def contracts(request: HttpRequest) -> HttpResponse:
    rows = visible(request.user, Contract.objects.prefetch_related("groups"))
    return render(request, "register/contracts.html", {"page_obj": keyset_page(rows, request.GET)})


@member_required
def contract(request: HttpRequest, number: str) -> HttpResponse:
    found = get_object_or_404(visible(request.user, Contract.objects.select_related("party")), number=number)
    terms = _terms(request, supply=found.kind == Contract.Kind.SUPPLY).filter(contract=found)
    context = {
        "contract": found,
        "joint_holders": found.joint_holders.select_related("party"),
        "page_obj": keyset_page(terms, request.GET),
    }
    return render(request, "register/contract.html", context)


@member_required
def points(request: HttpRequest) -> HttpResponse:
    query = request.GET.copy()
    if not query.get("kind"):
        supplies = visible(request.user, Contract.objects.filter(kind=Contract.Kind.SUPPLY)).exists()
        query["kind"] = Point.Kind.SUPPLY if supplies else Point.Kind.RECEIVING
    form = PointFilters(query)
    asked = form.cleaned_data if form.is_valid() else {}
    terms = _terms(request, supply=query["kind"] == Point.Kind.SUPPLY, ended=asked.get("ended", False))
    found = search_terms(terms, asked["q"]) if asked else terms.none()
    return render(request, "register/points.html", {"form": form, "page_obj": keyset_page(found, query)})


@member_required
def point(request: HttpRequest, number: str) -> HttpResponse:
    found = get_object_or_404(visible(request.user, Point.objects.all()), number=number)
    charges = visible(request.user, Charge.objects.filter(subject=number)).select_related("invoice")
    context = {
        **point_overview(request.user, found, request.GET.get("month", "")),
        "charges": charges.order_by("-period_date", "-pk")[:LATEST_CHARGES],
    }
    return render(request, "register/point.html", context)


MENU = [
    MenuItem(pgettext_lazy("menu", "Contracts"), "contracts", 20),
    MenuItem(pgettext_lazy("menu", "Points"), "points", 21),
]

urlpatterns = [
    path("contracts/", contracts, name="contracts"),
    path("contracts/<slug:number>/", contract, name="contract"),
    path("points/", points, name="points"),
    path("points/<slug:number>/", point, name="point"),
]
