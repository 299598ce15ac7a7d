from typing import Any

from django import forms
from django.contrib import admin, messages
from django.contrib.auth.password_validation import validate_password
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from unfold.widgets import UnfoldAdminCheckboxSelectMultipleWidget, UnfoldAdminPasswordWidget

from contracts.core.admin import StaffAdmin
from contracts.core.models import User
from contracts.core.roles import Role
from contracts.register.scope import membership
from portal.accounts import second_factor, staff
from portal.accounts.forms import PASSWORD_HELP


class UserForm(forms.ModelForm):
    held_roles = forms.MultipleChoiceField(
        label=_("Roles"), choices=Role.choices, required=False, widget=UnfoldAdminCheckboxSelectMultipleWidget
    )
    new_password = forms.CharField(
        label=_("New password"),
        required=False,
        strip=False,
        help_text=PASSWORD_HELP,
        widget=UnfoldAdminPasswordWidget({"autocomplete": "new-password"}),
    )

    class Meta:
        labels = {"is_superuser": _("System administrator")}
        help_texts = {
            "is_superuser": _("Holds every role, and manages these users."),
            "is_active": _("Turning this off ends the user's access at once."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["new_password"].required = not self.instance.pk
        if self.instance.pk:
            self.initial["held_roles"] = list(self.instance.groups.values_list("name", flat=True))

    def clean_new_password(self) -> str:
        if password := self.cleaned_data["new_password"]:
            validate_password(password, User(username=self.cleaned_data.get("username", self.instance.username)))
        return password


@admin.register(User)
class UserAdmin(StaffAdmin):
    """A superuser adds staff and gives them roles. Applicants join by invitation, and can only be shut out here."""

    form = UserForm
    list_display = ["username", "full_name", "access", "is_active", "last_login"]
    list_filter = ["is_staff", "is_active"]
    search_fields = ["username", "last_name", "first_name", "email"]
    ordering = ["-is_staff", "username"]
    actions = ["unlock", "reset_second_factor"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        return (
            User.objects.filter(api_token=None)
            .select_related("member__party")
            .prefetch_related("groups")
            .order_by(*self.ordering)
        )

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        names = ["username", "last_name", "first_name", "email"]
        if self.has_change_permission(request) and (not obj or obj.is_staff):
            return [*names, "held_roles", "is_superuser", "is_active", "new_password"]
        return [*names, "access", "is_active"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        if obj and not obj.is_staff:
            return ["username", "last_name", "first_name", "email", "access"]
        # No one shuts themselves out, so one superuser always remains.
        return ["access", "is_superuser", "is_active"] if obj and obj.pk == request.user.pk else ["access"]

    def has_add_permission(self, request: Any) -> bool:
        return bool(request.user.is_superuser)

    def has_change_permission(self, request: Any, obj: Any = None) -> bool:
        return bool(request.user.is_superuser)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def save_model(self, request: Any, obj: User, form: Any, change: bool) -> None:
        obj.is_staff = obj.is_staff or not change
        given = form.cleaned_data if obj.is_staff else {}
        staff.save(obj, roles=given.get("held_roles", ()), password=given.get("new_password", ""), by=request.user)

    @admin.display(description=_("Full name"))
    def full_name(self, user: User) -> str:
        return f"{user.last_name} {user.first_name}".strip()

    @admin.display(description=_("access"))
    def access(self, user: User) -> str:
        if member := membership(user):
            return f"{member.party.name} ({member.get_access_display()})"
        held = {group.name for group in user.groups.all()}
        labels = [_("System administrator")] if user.is_superuser else [role.label for role in Role if role in held]
        return " / ".join(map(str, labels))

    @admin.action(description=_("Lift the lockout of the selected users"), permissions=["change"])
    def unlock(self, request: HttpRequest, queryset: QuerySet[User]) -> None:
        for user in queryset:
            staff.unlock(user)
        messages.success(request, _("They can try their passwords again."))

    @admin.action(description=_("Reset the second factor of the selected staff"), permissions=["change"])
    def reset_second_factor(self, request: Any, queryset: QuerySet[User]) -> None:
        for user in queryset.filter(is_staff=True):
            second_factor.reset(user, by=request.user)
        messages.success(request, _("They will set up a new second factor when they next sign in."))
