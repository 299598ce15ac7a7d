from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.http import Http404, HttpResponse, StreamingHttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from contracts.applications import document, queries, thread, workflow
from contracts.applications.dossier import dossier_of
from contracts.applications.editing import form_page
from contracts.applications.fields import PointNumberField
from contracts.applications.models import WITH_STAFF, Application, State
from contracts.applications.registry import KINDS, ApplicationKind, kind_choices
from contracts.core.admin import attempt
from contracts.core.paging import keyset_page
from contracts.files.writers import CONTENT_TYPES, csv_chunks
from contracts.register.models import Contract
from contracts.register.scope import visible
from portal.accounts.access import editor_required, member_of, member_required

_GROUPS = {"yours": [State.DRAFT, State.RETURNED], "waiting": WITH_STAFF}
_NEXT_KIND = {
    "supply_contract": "supply_point",
    "generation_contract": "receiving_point",
    "congestion_inquiry": "congestion_outline",
    "congestion_outline": "congestion_start",
}
_STARTS = ("supply_point", "switch_in", "receiving_point")
_EXPORTED = ("kind", "state", "contract", "point_number", "received_date", "effective_date", "reason")


class Filters(forms.Form):
    text = forms.CharField(label=_("Application, point or contract number"), required=False, max_length=60)
    state = forms.ChoiceField(
        label=_("State of the application"),
        required=False,
        choices=[("", "---------"), ("yours", _("Needs you")), ("waiting", _("Awaiting an answer")), *State.choices],
    )
    kind = forms.ChoiceField(
        label=capfirst(_("kind of application")), required=False, choices=lambda: [("", "---------"), *kind_choices()]
    )

    def narrow(self, found: QuerySet[Application]) -> QuerySet[Application]:
        asked = self.cleaned_data if self.is_valid() else {}
        if text := asked.get("text"):
            by_point = Q(point_number__contains=PointNumberField().to_python(text))
            found = found.filter(Q(contract__number=text) | (queries.by_number(text) or by_point))
        if state := asked.get("state"):
            found = found.filter(state__in=_GROUPS.get(state, [state]))
        return found.filter(kind=asked["kind"]) if asked.get("kind") else found


def _own(request: Any, pk: int) -> Application:
    return get_object_or_404(queries.applications_for(request.user), pk=pk)


@member_required
def application_list(request: Any) -> HttpResponseBase:
    form = Filters(request.GET)
    found = form.narrow(queries.applications_for(request.user)).defer("outcome")
    if request.GET.get("format") == "csv":
        return _export(found)
    page = keyset_page(found, request.GET, newest_first=True)
    return render(request, "applications/list.html", {"form": form, "page_obj": page})


def _export(found: QuerySet[Application]) -> StreamingHttpResponse:
    fields: list[Any] = [Application._meta.get_field(name) for name in _EXPORTED]
    labels = [{code: str(label) for code, label in field.flatchoices} for field in fields]
    rows = (
        [
            each.number,
            *(shown.get(value := getattr(each, name), value) for name, shown in zip(_EXPORTED, labels, strict=True)),
        ]
        for each in found.order_by("pk").iterator()
    )
    return StreamingHttpResponse(
        csv_chunks([str(_("application number")), *(str(field.verbose_name) for field in fields)], rows),
        content_type=CONTENT_TYPES["csv"],
        headers={"Content-Disposition": 'attachment; filename="applications.csv"'},
    )


def _suits_a_point_of(kind: ApplicationKind, contract: Contract) -> bool:
    fields: Any = kind.form.base_fields
    if kind.code in _STARTS or not {"contract", "point_number"} <= fields.keys():
        return False
    return fields["contract"].queryset.contains(contract)


@editor_required
def kinds(request: Any) -> HttpResponse:
    """Coming from a point's page, only the kinds that suit its contract are offered, and the links fill it in."""
    contracts = member_of(request).party.contracts
    held = next((each for each in contracts.all() if each.number == request.GET.get("contract")), None)
    offered = {
        family.value: [kind for kind in kinds if not held or _suits_a_point_of(kind, held)]
        for family, kinds in queries.kinds_by_family().items()
    }
    families, has_contract = [pair for pair in offered.items() if pair[1]], contracts.exists()
    return render(request, "applications/kinds.html", {"families": families, "has_contract": has_contract})


@editor_required
def new(request: Any, kind: str) -> HttpResponse:
    if kind not in KINDS:
        raise Http404
    return _form_page(request, Application(kind=kind, party=member_of(request).party))


@editor_required
def edit(request: Any, pk: int) -> HttpResponse:
    return _form_page(request, _own(request, pk))


def _form_page(request: Any, application: Application) -> HttpResponse:
    def show(form: Any) -> HttpResponse:
        return render(request, "applications/form.html", {"application": application, "form": form})

    return form_page(request, application, show=show, view="application", edit="application-edit")


@member_required
def detail(request: Any, pk: int) -> HttpResponse:
    application = _own(request, pk)
    dossier = dossier_of(application)
    is_editor = workflow.may_edit(request.user, application.party, application.kind)
    context = {
        "application": application,
        "dossier": dossier,
        "comments": visible(request.user, application.comments.select_related("author")),
        "steps": queries.steps_for_applicant(application),
        "is_editor": is_editor,
        "can_edit": is_editor and application.is_open,
        "can_submit": is_editor and application.state in _GROUPS["yours"] and not dossier.problems,
        "next_kind": application.state == State.APPROVED and KINDS.get(_NEXT_KIND.get(application.kind, "")),
        "limits": thread,
    }
    return render(request, "applications/detail.html", context)


@editor_required
@require_POST
def act(request: Any, pk: int) -> HttpResponse:
    application, sent, by = _own(request, pk), request.POST, request.user

    def detach() -> None:
        chosen = [each for each in application.attachments.all() if str(each.pk) == sent.get("attachment")]
        for attachment in chosen:
            thread.detach(attachment, by=by)

    acts = {
        "submit": (lambda: workflow.submit(application, by=by), _("The application was submitted.")),
        "withdraw": (lambda: workflow.withdraw(application, by=by), workflow.WITHDRAWN),
        "write": (lambda: thread.write(application, sent.get("text", ""), by=by), thread.WROTE),
        "attach": (lambda: thread.attach(application, request.FILES.get("file"), by=by), _("The file was attached.")),
        "detach": (detach, _("The attachment was removed.")),
    }
    if sent.get("act") in acts:
        step, success = acts[sent["act"]]
        with attempt(request, success):
            step()
    return redirect(application)


@member_required
def pdf(request: Any, pk: int) -> HttpResponse:
    return document.document_response(_own(request, pk))


@member_required
def download(request: Any, pk: int, attachment: int) -> HttpResponse:
    return document.attachment_response(get_object_or_404(_own(request, pk).attachments, pk=attachment))
