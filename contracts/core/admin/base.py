"""The classes that every staff page starts from. Access goes by role, not by Django's permission rows."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from django.contrib import admin, messages
from django.contrib.admin.utils import unquote
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import BigIntegerField, QuerySet
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseRedirect
from django.http.response import HttpResponseBase
from django.template.response import TemplateResponse
from django.urls import URLPattern, path, reverse
from django.utils.translation import gettext_lazy as _
from unfold.admin import ModelAdmin

from contracts.core import approvals
from contracts.core.admin import exporting, history
from contracts.core.admin.lists import CappedPaginator, figure_column
from contracts.core.fields import ExactField
from contracts.core.roles import Role, has_role, require_role
from contracts.files.writers import Rows
from contracts.terms.messages import Refused


@contextmanager
def attempt(request: HttpRequest, success: object = "") -> Iterator[None]:
    """Run a service in a transaction, and show its refusal or the success message on the next page."""
    try:
        with transaction.atomic():
            yield
    except Refused as refusal:
        messages.error(request, str(refusal))
    else:
        if success:
            messages.success(request, str(success))


class StaffAdmin(ModelAdmin):
    """Every role may look. Only `edit_roles` may add, change or delete."""

    edit_roles: tuple[Role, ...] = (Role.CLERK,)
    paginator = CappedPaginator
    list_per_page = 25
    show_full_result_count = False
    show_facets = admin.ShowFacets.NEVER
    export_columns: Sequence[Any] = ()
    """What an export of the list holds, written as `list_display` is. By default, the list's own columns."""

    class Media:
        css = {"all": ["takuso/components.css"]}

    def page_url(self, route: str, view: Callable[..., HttpResponseBase], name: str, *roles: Role) -> URLPattern:
        """A route for `get_urls`, named admin:APP_MODEL_name, for these roles or else for every role."""

        def guarded(request: HttpRequest, **arguments: Any) -> Any:
            require_role(request.user, *(roles or Role))
            return view(request, **arguments)

        return path(
            route, self.admin_site.admin_view(guarded), name=f"{self.opts.app_label}_{self.opts.model_name}_{name}"
        )

    def render_page(self, request: HttpRequest, template: str, *, title: object, **context: Any) -> TemplateResponse:
        """Show a template that extends staff/page.html."""
        shared = {**self.admin_site.each_context(request), "opts": self.opts, "title": title}
        return TemplateResponse(request, template, {**shared, **context})

    def object_or_404(self, request: HttpRequest, object_id: object) -> Any:
        """For a page of our own about one object."""
        if not (item := self.get_object(request, unquote(str(object_id)))):
            raise Http404
        if not self.has_view_permission(request, item):
            raise PermissionDenied
        return item

    def get_urls(self) -> list[URLPattern]:
        return [self.page_url("export/", self.export_view, "export"), *super().get_urls()]

    def export_view(self, request: HttpRequest) -> HttpResponseBase:
        if not self.has_view_permission(request):
            raise PermissionDenied
        return exporting.export_list(self, request)

    def export_table(self, queryset: Any) -> tuple[list[str], Rows]:
        return exporting.as_listed(self, queryset, self.export_columns or self.list_display)

    def get_list_display(self, request: HttpRequest) -> list[Any]:
        named = {*(self.list_display_links or ()), *self.list_editable}
        figures = {
            field.name: figure_column(field)
            for field in self.opts.fields
            if isinstance(field, ExactField | BigIntegerField) and not field.primary_key and field.name not in named
        }
        return [figures.get(column, column) for column in super().get_list_display(request)]

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        """A service may refuse what the form let through. Django has by then rolled the save back."""
        try:
            return super().changeform_view(request, *args, **kwargs)
        except Refused as refusal:
            messages.error(request, str(refusal))
            return HttpResponseRedirect(request.get_full_path())

    def save_form(self, request: HttpRequest, form: Any, change: bool) -> Any:
        if change:
            history.keep_loaded_version(self.model._base_manager.get(pk=form.instance.pk))
        return super().save_form(request, form, change)

    def history_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        item = self.object_or_404(request, object_id)
        title = _("History of %(item)s") % {"item": item}
        return self.render_page(
            request, "staff/history.html", title=title, original=item, events=history.timeline(item)
        )

    def has_module_permission(self, request: HttpRequest) -> bool:
        return has_role(request.user, *Role)

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return has_role(request.user, *Role)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return has_role(request.user, *self.edit_roles)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return has_role(request.user, *self.edit_roles)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return has_role(request.user, *self.edit_roles)


class ReadOnlyAdmin(StaffAdmin):
    edit_roles = ()


class ApprovableAdmin(StaffAdmin):
    """`edit_roles` make a request, which is then fixed. An approver approves or rejects it."""

    actions = ["approve", "reject"]
    change_form_outer_before_template = "staff/decision.html"

    def render_change_form(self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any) -> Any:
        context["can_decide"] = self.has_approve_permission(request)
        return super().render_change_form(request, context, *args, **kwargs)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_approve_permission(self, request: HttpRequest) -> bool:
        return has_role(request.user, Role.APPROVER)

    def save_model(self, request: Any, obj: Any, form: Any, change: bool) -> None:
        approvals.request(obj, by=request.user)

    @admin.action(description=_("Approve the selected requests"), permissions=["approve"])
    def approve(self, request: Any, queryset: QuerySet[Any]) -> HttpResponse | None:
        for item in queryset:
            with attempt(request, _("Approved: %(item)s") % {"item": item}):
                approvals.approve(item, by=request.user)
        # The next step, such as taking the bank's file, is on the request's own page.
        if len(queryset) == 1 and "from_own_page" in request.POST:
            page = f"admin:{self.opts.app_label}_{self.opts.model_name}_change"
            return HttpResponseRedirect(reverse(page, args=[queryset[0].pk]))
        return None

    @admin.action(description=_("Reject the selected requests"), permissions=["approve"])
    def reject(self, request: Any, queryset: QuerySet[Any]) -> None:
        for item in queryset:
            with attempt(request, _("Rejected: %(item)s") % {"item": item}):
                approvals.reject(item, by=request.user)
