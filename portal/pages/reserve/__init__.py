"""A provider's reserve contract: resources, submissions, half-hours and statements."""

from django.urls import path
from django.utils.translation import gettext_lazy as _

from contracts.register.models import Member
from portal.menu import MenuItem
from portal.pages.reserve import submitting, viewing


def _is_provider(member: Member) -> bool:
    return member.party.applications.filter(kind="reserve_contract").exists()


MENU = [MenuItem(_("Reserve capacity use"), "reserve", 34, _is_provider)]

urlpatterns = [
    path("reserve/", viewing.overview, name="reserve"),
    path("reserve/upload/", submitting.upload, name="reserve-upload"),
    path("reserve/examples/<slug:kind>.csv", submitting.example, name="reserve-example"),
    path("reserve/resources/<slug:code>/", viewing.resource, name="reserve-resource"),
    path("reserve/resources/<slug:code>/half-hours/", viewing.half_hours, name="reserve-half-hours"),
    path("reserve/resources/<slug:code>/prices/", submitting.prices, name="reserve-prices"),
    path("reserve/resources/<slug:code>/plan/", submitting.plan, name="reserve-plan"),
    path("reserve/resources/<slug:code>/baseline/", submitting.baseline, name="reserve-baseline"),
    path("reserve/resources/<slug:code>/trouble/", submitting.trouble, name="reserve-trouble"),
    path("reserve/troubles/<int:pk>/over/", submitting.trouble_over, name="reserve-trouble-over"),
    path("reserve/statements/<slug:number>/", viewing.statement, name="reserve-statement"),
    path("reserve/statements/<slug:number>/reply/", submitting.reply, name="reserve-reply"),
]
