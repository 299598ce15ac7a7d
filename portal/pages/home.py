from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path

from contracts.core import panels
from portal.accounts.access import member_of


@login_required
def home(request: HttpRequest) -> HttpResponse:
    if request.user.is_staff:
        return redirect("admin:index")
    context = {"party": member_of(request).party, "panels": panels.gather(panels.applicant_panels, request.user)}
    return render(request, "home/applicant.html", context)


urlpatterns = [path("", home, name="home")]
