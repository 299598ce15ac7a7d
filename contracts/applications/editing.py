"""The form page's logic, which applicants and staff share."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from contracts.applications import cases, workflow
from contracts.applications.fields import ContractField
from contracts.applications.forms import ApplicationForm
from contracts.applications.models import Application
from contracts.terms.messages import Refused


def form_page(
    request: Any, application: Application, *, show: Callable[[ApplicationForm], HttpResponse], view: str, edit: str
) -> HttpResponse:
    """Every POST is kept as a draft. It then goes on to the `view` route, or back to `edit` with its problems."""
    kind, party = application.rules, application.party
    if not workflow.may_edit(request.user, party, kind.code):
        raise PermissionDenied
    if not application.is_open:
        return redirect(view, application.pk)
    if request.method == "POST":
        try:
            if application.pk:
                application = workflow.edit(application, request.POST, by=request.user)
            else:
                application = workflow.draft(kind.code, request.POST, party=party, by=request.user)
        except Refused as refusal:
            messages.error(request, str(refusal))
            return redirect(view, application.pk)
        if "save" in request.POST:
            messages.success(request, _("The draft was saved."))
        elif cases.form_with_problems(application).errors:
            return redirect(edit, application.pk)
        return redirect(view, application.pk)
    return show(cases.form_with_problems(application) if application.pk else _blank_form(application, request.GET))


def _blank_form(application: Application, query: Any) -> ApplicationForm:
    """A link may fill fields in, and a company's only contract is chosen for it."""
    form = application.rules.form(party=application.party, initial=query.dict())
    for name, field in form.fields.items():
        if isinstance(field, ContractField) and field.queryset is not None and len(only := field.queryset[:2]) == 1:
            form.initial.setdefault(name, only[0].number)
    return form
