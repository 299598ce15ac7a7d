"""The applicant's home page, and their notices."""

from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from contracts.core import clock, panels
from contracts.register.models import Contract, Notice
from contracts.register.notices import mark_read
from contracts.register.scope import visible
from portal.accounts.access import member_of, member_required
from portal.menu import MenuItem

NOTICES_A_PAGE = 25


@never_cache
@login_required
def home(request: HttpRequest) -> HttpResponse:
    if request.user.is_staff:
        return redirect("admin:index")
    context = {
        "member": member_of(request),
        "is_new": not visible(request.user, Contract.objects.all()).exists(),
        "panels": panels.gather(panels.applicant_panels, request.user),
        "today": clock.today(),
    }
    return render(request, "home/applicant.html", context)


@member_required
def notices(request: HttpRequest) -> HttpResponse:
    own = visible(request.user, Notice.objects.order_by("-created_at", "-pk"))
    page = Paginator(own, NOTICES_A_PAGE).get_page(request.GET.get("page"))
    return render(request, "home/notices.html", {"page_obj": page, "has_unread": own.filter(read_at=None).exists()})


@member_required
def open_notice(request: HttpRequest, pk: int) -> HttpResponse:
    notice = get_object_or_404(visible(request.user, Notice.objects.all()), pk=pk)
    mark_read(Notice.objects.filter(pk=pk))
    return redirect(notice.path or "notices")


@member_required
@require_POST
def read_all(request: HttpRequest) -> HttpResponse:
    mark_read(visible(request.user, Notice.objects.all()))
    return redirect("notices")


urlpatterns = [
    path("", home, name="home"),
    path("notices/", notices, name="notices"),
    path("notices/<int:pk>/", open_notice, name="notice"),
    path("notices/read/", read_all, name="notices-read"),
]
MENU = [MenuItem(_("Home page"), "home", 0), MenuItem(_("Your notices"), "notices", 5)]
