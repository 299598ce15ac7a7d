from collections.abc import Callable
from typing import Any

from django import forms as django_forms
from django.conf import settings
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern, reverse
from django.utils.translation import gettext_lazy as _

from contracts.core import audit
from contracts.core.admin import ReadOnlyAdmin, StaffAdmin
from contracts.core.roles import has_role
from contracts.register.models import Party
from contracts.terms.messages import Refused
from portal.accounts import forms, members, sign_ups, tokens
from portal.accounts.models import Invitation, SignUp, Token
from portal.accounts.sign_ups import VERIFIERS


def _say_where_mail_goes(request: HttpRequest) -> None:
    if "filebased" in settings.EMAIL_BACKEND:
        text = _("No mail server is set, so the e-mail is a file in %(folder)s.")
        messages.warning(request, text % {"folder": settings.EMAIL_FILE_PATH})


@admin.register(SignUp)
class SignUpAdmin(ReadOnlyAdmin):
    list_display = ["name", "code", "contact_name", "email", "created_at", "state"]
    list_filter = ["state"]
    search_fields = ["name", "code", "email"]
    ordering = ["-pk"]

    def get_urls(self) -> list[URLPattern]:
        return [
            self.page_url("<int:pk>/verify/", self.verify, "verify", *VERIFIERS),
            self.page_url("<int:pk>/decline/", self.decline, "decline", *VERIFIERS),
            *super().get_urls(),
        ]

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> HttpResponse:
        if request.method == "POST" or not self.has_view_permission(request):
            raise PermissionDenied
        if not (sign_up := self.get_object(request, object_id)):
            return super().change_view(request, object_id)
        return self.render_page(
            request,
            "accounts/staff_sign_up.html",
            title=sign_up.name,
            sign_up=sign_up,
            namesake=Party.objects.filter(code=sign_up.code).first(),
            entries=audit.entries_for(sign_up),
            may_decide=has_role(request.user, *VERIFIERS),
        )

    def verify(self, request: HttpRequest, pk: int) -> HttpResponse:
        intro = _(
            "Check the company and its contact person by a route other than this form, such as its published "
            "telephone number. The contact person is then invited as its administrator."
        )
        return self.decide(request, pk, forms.VerificationForm, sign_ups.verify, _("Verify the company"), intro)

    def decline(self, request: HttpRequest, pk: int) -> HttpResponse:
        return self.decide(request, pk, forms.DeclineForm, sign_ups.decline, _("Decline the sign-up"))

    def decide(
        self, request: HttpRequest, pk: int, form_class: Any, act: Callable[..., object], label: Any, intro: Any = ""
    ) -> HttpResponse:
        sign_up = get_object_or_404(SignUp, pk=pk)
        back = reverse("admin:accounts_signup_change", args=[pk])
        form = form_class(request.POST or None, initial={"code": sign_up.code})
        if form.is_valid():
            try:
                act(sign_up, **form.cleaned_data, by=request.user)
            except Refused as refusal:
                form.add_error(None, str(refusal))
            else:
                messages.success(request, _("An e-mail is on its way to %(email)s.") % {"email": sign_up.email})
                _say_where_mail_goes(request)
                return redirect(back)
        context = {"form": form, "submit": label, "intro": intro, "back": back}
        return self.render_page(request, "staff/form.html", title=sign_up.name, **context)


class StaffInvitationForm(django_forms.ModelForm):
    def clean(self) -> None:
        if not self.errors:
            try:
                members.check_not_a_member(self.cleaned_data["party"], self.cleaned_data["email"])
            except Refused as refusal:
                self.add_error("email", str(refusal))


@admin.register(Invitation)
class InvitationAdmin(StaffAdmin):
    """For a party that was loaded from a file and has no member yet, or that has lost its administrator."""

    edit_roles = VERIFIERS
    form = StaffInvitationForm
    fields = ["party", "email", "access"]
    list_display = ["email", "party", "access", "invited_by", "mailed_at"]
    list_select_related = ["party", "invited_by"]
    search_fields = ["email", "party__code", "party__name"]

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def save_model(self, request: Any, obj: Invitation, form: Any, change: bool) -> None:
        obj.pk = members.invite(obj.party, obj.email, obj.access, by=request.user).pk
        _say_where_mail_goes(request)

    def delete_model(self, request: Any, obj: Invitation) -> None:
        members.withdraw(obj, by=request.user)

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Invitation]) -> None:
        for invitation in queryset:
            self.delete_model(request, invitation)


@admin.register(Token)
class TokenAdmin(ReadOnlyAdmin):
    fields = list_display = ["name", "party", "prefix", "scope", "created_by", "created_at", "used_date", "revoked_at"]
    list_select_related = ["party", "created_by"]
    search_fields = ["name", "prefix", "party__code", "party__name"]
    actions = ["revoke"]

    def has_revoke_permission(self, request: HttpRequest) -> bool:
        return has_role(request.user, *VERIFIERS)

    @admin.action(description=_("Revoke the selected tokens"), permissions=["revoke"])
    def revoke(self, request: Any, queryset: QuerySet[Token]) -> None:
        for token in queryset:
            tokens.revoke(token, by=request.user)
        messages.success(request, _("The token has been revoked."))
