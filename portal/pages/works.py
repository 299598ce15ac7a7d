from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from contracts.core.admin import attempt
from contracts.core.paging import keyset_page
from contracts.register.scope import visible
from portal.accounts.access import editor_required, is_editor, member_required
from portal.menu import MenuItem
from settlement.works import projects, queries
from settlement.works.document import document_response
from settlement.works.models import Project


def _project(request: Any, pk: int) -> Project:
    return get_object_or_404(visible(request.user, Project.objects.select_related("contract__party")), pk=pk)


@member_required
def project_list(request: Any) -> HttpResponse:
    page = keyset_page(visible(request.user, Project.objects.all()), request.GET, newest_first=True)
    return render(request, "works/list.html", {"page_obj": page, "can_act": is_editor(request.user)})


@member_required
def detail(request: Any, pk: int) -> HttpResponse:
    context = {**queries.page_of(_project(request, pk)), "can_act": is_editor(request.user)}
    return render(request, "works/detail.html", context)


@member_required
def document(request: Any, pk: int) -> HttpResponse:
    return document_response(_project(request, pk))


@editor_required
@require_POST
def act(request: Any, pk: int) -> HttpResponse:
    project = _project(request, pk)
    if step := {"agree": projects.agree, "call_off": projects.call_off}.get(request.POST.get("act")):
        with attempt(request):
            step(project, by=request.user)
    return redirect(project)


MENU = [MenuItem(_("Construction"), "works", 25)]

urlpatterns = [
    path("works/", project_list, name="works"),
    path("works/<int:pk>/", detail, name="works-project"),
    path("works/<int:pk>/document/", document, name="works-document"),
    path("works/<int:pk>/act/", act, name="works-act"),
]
