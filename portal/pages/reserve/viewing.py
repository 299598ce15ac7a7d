"""What a provider reads. Staff may open a resource's pages too."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from contracts.applications.models import PENDING
from contracts.core import clock
from contracts.core.paging import keyset_page
from contracts.register.scope import visible
from contracts.terms.calendar import DAY, JAPAN
from portal.accounts.access import member_or_staff_required, member_required
from portal.pages.reserve import charts
from portal.pages.reserve.forms import MomentForm
from settlement.reserve import days, statements
from settlement.reserve.models import Examination, Resource
from settlement.rules.reserve import times
from settlement.rules.reserve.resources import Kind, next_change_date

RECENT = 8


def own_resource(request: HttpRequest, code: str) -> Resource:
    return get_object_or_404(visible(request.user, Resource.objects.select_related("contract")), code=code)


def own_statement(request: HttpRequest, number: str) -> statements.Statement:
    return statements.Statement(get_object_or_404(visible(request.user, statements.documents()), number=number))


@member_required
def overview(request: HttpRequest) -> HttpResponse:
    page = keyset_page(visible(request.user, statements.documents()), request.GET, newest_first=True, size=12)
    examinations = Examination.objects.filter(application__state__in=PENDING).select_related("application")
    week = times.next_week(clock.now())
    context = {
        "resources": visible(request.user, Resource.objects.select_related("contract")),
        "examinations": visible(request.user, examinations),
        "page_obj": page,
        "statements": [statements.Statement(invoice) for invoice in page],
        "week": week,
        "deadline": times.weekly_deadline(week),
    }
    return render(request, "reserve/overview.html", context)


@member_or_staff_required
def resource(request: HttpRequest, code: str) -> HttpResponse:
    found = own_resource(request, code)
    patterns = found.patterns.exclude(end_date__lte=clock.today()).prefetch_related("sites__point")
    context = {
        "resource": found,
        "patterns": patterns,
        "has_baselines": Kind(found.kind).cuts_demand or found.kind == Kind.STORAGE,
        "change_date": next_change_date(found.patterns_date),
        "default": found.pricesheets.filter(ends_at=None).order_by("pk").last(),
        "sheets": found.pricesheets.exclude(ends_at=None).order_by("-pk")[:RECENT],
        "offers": found.offers.order_by("-pk")[:RECENT],
        "exclusions": found.exclusions.order_by("-pk")[:RECENT],
        "page_obj": keyset_page(found.instructions.all(), request.GET, newest_first=True, size=RECENT),
    }
    return render(request, "reserve/resource.html", context)


@member_or_staff_required
def half_hours(request: HttpRequest, code: str) -> HttpResponse:
    """With no day, the last that had an instruction; with no half-hour, the day's largest adjustment."""
    found, asked = own_resource(request, code), MomentForm(request.GET)
    asked.is_valid()
    last = found.instructions.filter(starts_at__lt=clock.now()).order_by("starts_at").last()
    day = asked.cleaned_data.get("date") or (last.starts_at.astimezone(JAPAN).date() if last else clock.today())
    rows, slot = days.half_hours(found, day), asked.cleaned_data.get("slot")
    chosen = max(rows, key=lambda row: (bool(row.problem), abs(row.adjustment or 0))) if slot is None else rows[slot]
    context = {
        "resource": found,
        "form": asked if asked.errors else MomentForm(initial={"date": day, "slot": chosen.slot}),
        "day": day,
        "previous": day - DAY,
        "next": day + DAY,
        "rows": [row for row in rows if row.instruction or row is chosen],
        "chosen": chosen,
        "day_chart": charts.day_chart(rows, chosen),
        "band_chart": charts.band_chart(found, chosen),
    }
    return render(request, "reserve/half_hours.html", context)


@member_or_staff_required
def statement(request: HttpRequest, number: str) -> HttpResponse:
    found = own_statement(request, number)
    context = {
        "statement": found,
        "invoice": found.invoice,
        "together": statements.issued_with(found.invoice).order_by("pk"),
        "net": abs(found.net),
        "open_replies": found.open_replies,
    }
    return render(request, "reserve/statement.html", context)
