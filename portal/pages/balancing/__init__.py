"""A party's balancing groups: their plans, and their imbalance."""

from django.urls import path
from django.utils.translation import pgettext_lazy

from contracts.register.models import BalancingGroup, Member
from portal.menu import MenuItem
from portal.pages.balancing import months, plans


def _has_groups(member: Member) -> bool:
    return BalancingGroup.objects.filter(contract__party=member.party_id).exists()


MENU = [MenuItem(pgettext_lazy("menu", "Plans and imbalance"), "balancing", 30, _has_groups)]

_GROUP = "balancing/groups/<str:code>"
urlpatterns = [
    path("balancing/", months.groups, name="balancing"),
    path("balancing/upload/", plans.upload, name="balancing-upload"),
    path(f"{_GROUP}/imbalance/<str:month>/", months.month, name="balancing-month"),
    path(f"{_GROUP}/imbalance/<str:month>/half-hours.<slug:format>", months.download, name="balancing-download"),
    path(f"{_GROUP}/plans/", plans.calendar, name="balancing-plans"),
    path(f"{_GROUP}/plans/<str:day>/", plans.day, name="balancing-plan"),
    path(f"{_GROUP}/plans/<str:day>/edit/", plans.edit_day, name="balancing-plan-edit"),
    path(f"{_GROUP}/plans/<str:day>/plan.csv", plans.day_file, name="balancing-plan-file"),
    path(f"{_GROUP}/outlooks/<slug:stage>/<str:day>/", plans.outlook, name="balancing-outlook"),
    path(f"{_GROUP}/outlooks/<slug:stage>/<str:day>/edit/", plans.edit_outlook, name="balancing-outlook-edit"),
]
