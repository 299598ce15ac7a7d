"""The staff's queues, and the page on which an application is reviewed and decided."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.db.models import Q, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from contracts.applications import cases, document, queries, thread, workflow
from contracts.applications.dossier import dossier_of
from contracts.applications.editing import form_page
from contracts.applications.models import OPEN, WITH_STAFF, Application, State
from contracts.applications.registry import KINDS
from contracts.core import audit, clock, formats
from contracts.core.admin import StaffAdmin, attempt, buttons_for
from contracts.core.roles import Role, has_role, require_role
from contracts.register.models import Party
from contracts.terms.messages import Refused

REVIEW_PAGE = "admin:applications_application_change"
_DONE: dict[str, Any] = {
    "finish": "",
    "approve": _("It is approved, and the party has been told."),
    "return": _("It has been returned for changes."),
    "refuse": _("It has been refused."),
    "submit": _("It is submitted, and now waits for review."),
}


class QueueFilter(admin.SimpleListFilter):
    title, parameter_name = _("queue"), "queue"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [
            ("review", _("Applications to review")),
            ("approve", _("Applications to approve")),
            ("late", _("Past the deadline")),
            ("messages", _("Unanswered messages")),
        ]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        late = Q(state__in=WITH_STAFF, deadline_date__lt=clock.today())
        queues = {
            "review": queries.TO_REVIEW,
            "approve": queries.TO_APPROVE,
            "late": late,
            "messages": queries.unanswered(),
        }
        return queryset.filter(queues.get(self.value() or "", Q()))


class StartForm(forms.Form):
    party = forms.ModelChoiceField(Party.objects.all(), label=_("party"))
    kind = forms.ChoiceField(
        label=_("kind of application"),
        choices=lambda: [
            (str(family.value), [(kind.code, str(kind.label)) for kind in kinds])
            for family, kinds in reversed(queries.kinds_by_family(for_staff=True).items())
        ],
    )


@admin.register(Application)
class ApplicationAdmin(StaffAdmin):
    """No generic form can write here: every change goes through `workflow`."""

    edit_roles = (Role.REVIEWER,)
    list_display = ["reference", "kind", "party", "point_number", "standing", "deadline", "effective"]
    list_filter = [QueueFilter, "state", "kind"]
    search_fields = ["=point_number", "party__name", "=party__code", "=contract__number"]
    actions = ["finish_review", "approve"]
    list_before_template = "applications/staff_queues.html"

    def get_queryset(self, request: HttpRequest) -> QuerySet[Application]:
        return queries.applications_for(request.user)

    def get_ordering(self, request: HttpRequest) -> Any:
        return (queries.OPEN_FIRST, *queries.BY_DEADLINE)

    def get_search_results(self, request: HttpRequest, queryset: QuerySet[Any], search_term: str) -> Any:
        if (number := queries.by_number(search_term)) is not None:
            return queryset.filter(number), False
        return super().get_search_results(request, queryset, search_term)

    @admin.display(description=_("application number"), ordering="pk")
    def reference(self, application: Application) -> str:
        return format_html('<span style="white-space: nowrap">{}</span>', application.number)

    @admin.display(description=_("state"), ordering="state")
    def standing(self, application: Application) -> str:
        return format_html('<span class="badge {}">{}</span>', application.tone, application.status)

    @admin.display(description=_("answer due by"), ordering="deadline_date")
    def deadline(self, application: Application) -> str:
        if not (application.is_open and (day := application.deadline_date)):
            return ""
        return format_html('<span class="{}">{}</span>', "badge error" if day < clock.today() else "", formats.day(day))

    @admin.display(description=_("takes effect on"), ordering="effective_date")
    def effective(self, application: Application) -> str:
        return formats.day(application.effective_date) if application.effective_date else ""

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_approve_permission(self, request: HttpRequest) -> bool:
        return has_role(request.user, Role.APPROVER)

    @admin.action(description=_("Confirm every checklist item and finish the review"), permissions=["add"])
    def finish_review(self, request: Any, queryset: QuerySet[Application]) -> None:
        def finish(application: Application) -> None:
            checks = cases.checklist(cases.examine(application))
            workflow.review(application, by=request.user, checked=[check.code for check in checks])

        self._for_each(request, queryset, finish)

    @admin.action(description=_("Approve the selected applications"), permissions=["approve"])
    def approve(self, request: Any, queryset: QuerySet[Application]) -> None:
        self._for_each(request, queryset, lambda application: workflow.approve(application, by=request.user))

    def _for_each(self, request: HttpRequest, queryset: QuerySet[Application], act: Any) -> None:
        done, chosen = 0, list(queryset)
        for application in chosen:
            try:
                act(application)
                done += 1
            except Refused as refusal:
                messages.error(request, f"{application.number}: {refusal}")
        if done:
            messages.success(request, _("Done for %(done)s of %(all)s.") % {"done": done, "all": len(chosen)})

    def get_urls(self) -> list[URLPattern]:
        return [
            self.page_url("draft/<int:party>/<slug:kind>/", self.draft_view, "draft", Role.REVIEWER),
            self.page_url("<int:pk>/edit/", self.edit_view, "edit", Role.REVIEWER),
            self.page_url("<int:pk>/act/", self.act_view, "act", Role.REVIEWER, Role.APPROVER),
            self.page_url("<int:pk>/document/", self.document_view, "document"),
            self.page_url("<int:pk>/attachments/<int:attachment>/", self.attachment_view, "attachment"),
            *super().get_urls(),
        ]

    def add_view(self, request: Any, form_url: str = "", extra_context: Any = None) -> HttpResponse:
        require_role(request.user, Role.REVIEWER)
        form = StartForm(request.POST or None)
        if form.is_valid():
            return redirect(
                "admin:applications_application_draft", form.cleaned_data["party"].pk, form.cleaned_data["kind"]
            )
        intro = _("For an act of the operator, or for an application that came on paper. Someone else approves it.")
        return self.render_page(
            request, "staff/form.html", title=_("Draft an application"), intro=intro, form=form, submit=_("Continue")
        )

    def draft_view(self, request: HttpRequest, party: int, kind: str) -> HttpResponse:
        if kind not in KINDS:
            raise Http404
        return self._form_page(request, Application(kind=kind, party=get_object_or_404(Party, pk=party)))

    def edit_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        return self._form_page(request, self.object_or_404(request, pk))

    def _form_page(self, request: HttpRequest, application: Application) -> HttpResponse:
        def show(form: Any) -> HttpResponse:
            title = f"{application.rules.label} ({application.party.name})"
            return self.render_page(
                request, "applications/staff_form.html", title=title, application=application, form=form
            )

        return form_page(request, application, show=show, view=REVIEW_PAGE, edit="admin:applications_application_edit")

    def change_view(self, request: Any, object_id: str, form_url: str = "", extra_context: Any = None) -> HttpResponse:
        application = self.object_or_404(request, object_id)
        answer_form = cases.answer_form_of(application)
        if answer_form and application.state != State.IN_REVIEW:
            answer_form = type(answer_form)(party=application.party, initial=application.answer)
        return self.render_page(
            request,
            "applications/staff_review.html",
            title=f"{application.number} {application.rules.label}",
            application=application,
            dossier=dossier_of(application),
            answer_form=answer_form,
            partner=application.state in OPEN and queries.partner_of(application),
            comments=application.comments.select_related("author"),
            steps=audit.entries_for(application),
            is_with_staff=application.state in WITH_STAFF,
            is_reviewer=has_role(request.user, Role.REVIEWER),
            is_approver=has_role(request.user, Role.APPROVER),
            has_handled=application.handlers.filter(pk=request.user.pk).exists(),
            can_edit=application.is_open and has_role(request.user, Role.REVIEWER),
            can_write=has_role(request.user, Role.REVIEWER, Role.APPROVER),
            buttons=buttons_for(request, application),
            limits=thread,
        )

    def act_view(self, request: Any, pk: int) -> HttpResponse:
        application, sent, by = self.object_or_404(request, pk), request.POST, request.user
        text = sent.get("text", "")
        revision = int(seen) if (seen := sent.get("revision", "")[:9]).isdecimal() else None

        def save_review() -> Application:
            checked = sent.getlist("checked")
            return workflow.review(application, by=by, checked=checked, answer=sent, finish=False, revision=revision)

        acts = {
            "save": save_review,
            "finish": save_review,
            "approve": lambda: workflow.approve(application, by=by, revision=revision),
            "return": lambda: workflow.send_back(application, reason=text, by=by),
            "refuse": lambda: workflow.refuse(application, reason=text, by=by),
            "submit": lambda: workflow.submit(application, by=by),
            "withdraw": lambda: workflow.withdraw(application, by=by),
            "write": lambda: thread.write(application, text, by=by),
            "note": lambda: thread.write(application, text, by=by, is_internal=True),
            "attach": lambda: thread.attach(application, request.FILES.get("file"), by=by),
        }
        if act := acts.get(name := sent.get("act")):
            result = None
            with attempt(request, _DONE.get(name, _("That has been recorded."))):
                result = act()
            # A step of its own, so that what was typed is kept even when the review cannot be finished.
            if name == "finish" and isinstance(result, Application):
                with attempt(request, _("The review is complete. It now waits for an approver.")):
                    workflow.review(result, by=by, checked=result.checked, revision=result.revision)
        return redirect(REVIEW_PAGE, pk)

    def document_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        return document.document_response(self.object_or_404(request, pk))

    def attachment_view(self, request: HttpRequest, pk: int, attachment: int) -> HttpResponse:
        attachments = self.object_or_404(request, pk).attachments
        return document.attachment_response(get_object_or_404(attachments, pk=attachment))
