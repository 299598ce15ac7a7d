from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path
from django.utils.translation import gettext_lazy as _

from contracts.core import audit
from contracts.core.paging import keyset_page
from contracts.deposits.models import Deposit
from contracts.register.queries import operator
from contracts.register.scope import visible
from portal.accounts.access import member_required
from portal.menu import MenuItem


@member_required
def deposit_list(request: Any) -> HttpResponse:
    deposits = visible(request.user, Deposit.objects.select_related("contract"))
    return render(request, "deposits/list.html", {"page_obj": keyset_page(deposits, request.GET, newest_first=True)})


@member_required
def detail(request: Any, pk: int) -> HttpResponse:
    deposit = get_object_or_404(visible(request.user, Deposit.objects.all()), pk=pk)
    context = {"deposit": deposit, "steps": audit.entries_for(deposit), "operator": operator()}
    return render(request, "deposits/detail.html", context)


MENU = [MenuItem(_("Deposits"), "deposits", 45)]

urlpatterns = [path("deposits/", deposit_list, name="deposits"), path("deposits/<int:pk>/", detail, name="deposit")]
