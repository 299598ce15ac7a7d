"""Imbalance, month by month."""

from django.http import HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import render

from portal.accounts.access import member_required
from settlement.balancing import overview
from settlement.balancing.queries import group_or_404, groups_of

MONTHS_LISTED = 3


@member_required
def groups(request: HttpRequest) -> HttpResponse:
    found = [
        (group, [(each, *overview.statement_of(group, each)) for each in overview.months_of(group)[:MONTHS_LISTED]])
        for group in groups_of(request.user)
    ]
    return render(request, "balancing/groups.html", {"groups": found})


@member_required
def month(request: HttpRequest, code: str, month: str) -> HttpResponse:
    group = group_or_404(request.user, code)
    context = overview.month_page(group, overview.month_or_404(group, month), request.GET.get("day", ""))
    return render(request, "balancing/month.html", context)


@member_required
def download(request: HttpRequest, code: str, month: str, format: str) -> StreamingHttpResponse:
    group = group_or_404(request.user, code)
    return overview.download(group, overview.month_or_404(group, month), format)
