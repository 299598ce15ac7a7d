"""The classes that every staff page starts from. Access goes by role, not by Django's permission rows."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from django.contrib import admin, messages
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.urls import URLPattern, path
from django.utils.translation import gettext_lazy as _
from unfold.admin import ModelAdmin

from contracts.core import approvals
from contracts.core.roles import Role, has_role, require_role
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

    class Media:
        css = {"all": ["takuso/components.css"]}

    def page_url(self, route: str, view: Callable[..., HttpResponse], name: str, *roles: Role) -> URLPattern:
        """A route for `get_urls`, named admin:APP_MODEL_name, for these roles or else for every role."""

        def guarded(request: HttpRequest, **arguments: Any) -> HttpResponse:
            require_role(request.user, *(roles or Role))
            return view(request, **arguments)

        return path(
            route, self.admin_site.admin_view(guarded), name=f"{self.opts.app_label}_{self.opts.model_name}_{name}"
        )

    def render_page(self, request: HttpRequest, template: str, *, title: object, **context: Any) -> TemplateResponse:
        """Show a template that extends staff/page.html."""
        shared = {**self.admin_site.each_context(request), "opts": self.opts, "title": title}
        return TemplateResponse(request, template, {**shared, **context})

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

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_approve_permission(self, request: HttpRequest) -> bool:
        return has_role(request.user, Role.APPROVER)

    def save_model(self, request: Any, obj: Any, form: Any, change: bool) -> None:
        approvals.request(obj, by=request.user)

    @admin.action(description=_("Approve the selected requests"), permissions=["approve"])
    def approve(self, request: Any, queryset: QuerySet[Any]) -> None:
        for item in queryset:
            with attempt(request, _("Approved: %(item)s") % {"item": item}):
                approvals.approve(item, by=request.user)

    @admin.action(description=_("Reject the selected requests"), permissions=["approve"])
    def reject(self, request: Any, queryset: QuerySet[Any]) -> None:
        for item in queryset:
            with attempt(request, _("Rejected: %(item)s") % {"item": item}):
                approvals.reject(item, by=request.user)
