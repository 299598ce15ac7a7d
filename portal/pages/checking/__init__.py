"""Checks of bills from elsewhere, and advice on a point's terms. Staff use the same pages."""

from django.urls import path
from django.utils.translation import gettext_lazy as _

from contracts.register.models import Contract, Member
from portal.menu import MenuItem
from portal.pages.checking import advice, bills


def _supplies(member: Member) -> bool:
    return member.party.contracts.filter(kind=Contract.Kind.SUPPLY).exists()


MENU = [MenuItem(_("Check a bill"), "bill-checks", 46), MenuItem(_("Compare services"), "advice", 47, _supplies)]

urlpatterns = [
    path("checks/", bills.start, name="bill-checks"),
    path("checks/example.<slug:format>", bills.example, name="bill-check-example"),
    path("checks/<int:pk>/", bills.result, name="bill-check"),
    path("checks/<int:pk>/result.<slug:format>", bills.download, name="bill-check-download"),
    path("checks/rows/<int:pk>/", bills.row, name="bill-check-row"),
    path("advice/", advice.start, name="advice"),
    path("advice/contracts/<str:number>/", advice.contract, name="contract-advice"),
    path("advice/points/<slug:number>/", advice.point, name="point-advice"),
    path("advice/points/<slug:number>/draft/", advice.draft, name="point-advice-draft"),
]
