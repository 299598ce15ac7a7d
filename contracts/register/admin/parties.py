"""Parties, their contracts and their balancing groups."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from unfold.admin import TabularInline

from contracts.core.admin import StaffAdmin
from contracts.core.roles import Role, has_role
from contracts.register import services
from contracts.register.admin.files import LoadableAdmin
from contracts.register.models import BalancingGroup, Contract, JointHolder, Party


def _list_link(model: str, query: str, label: object) -> str:
    return format_html(
        '<a class="text-primary-600" href="{}?{}">{}</a>', reverse(f"admin:{model}_changelist"), query, label
    )


@admin.register(Party)
class PartyAdmin(LoadableAdmin):
    import_kind = "parties"
    list_display = ["code", "name", "registration_number", "address", "email"]
    search_fields = ["code", "name", "kana_name", "registration_number"]
    readonly_fields = ["its_contracts"]

    @admin.display(description=_("contracts"))
    def its_contracts(self, party: Party) -> str | None:
        return _list_link("register_contract", f"party__id__exact={party.pk}", _("Open the list")) if party.pk else None


class JointHolderInline(TabularInline):
    model = JointHolder
    autocomplete_fields = ["party"]
    extra = 0

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return has_role(request.user, *Role)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return has_role(request.user, *ContractAdmin.edit_roles)

    has_add_permission = has_delete_permission = has_change_permission


@admin.register(Contract)
class ContractAdmin(LoadableAdmin):
    import_kind = "contracts"
    list_display = ["number", "party", "kind", "start_date", "end_date", "is_self_wheeling"]
    list_filter = ["kind", "party"]
    list_select_related = ["party"]
    search_fields = ["number", "party__code", "party__name"]
    autocomplete_fields = ["party", "parent"]
    inlines = [JointHolderInline]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        # Issued charges name the contract by its number, and its terms rest on its kind.
        if not obj:
            return []
        return ["number", *(["party"] if obj.has_issued_documents() else []), "kind", "its_points"]

    def export_table(self, queryset: Any) -> Any:
        return super().export_table(queryset.prefetch_related("groups"))

    def export_value(self, row: Contract, name: str) -> Any:
        if name == "group":
            return min(row.groups.all(), key=lambda group: group.pk, default=None)
        return super().export_value(row, name)

    def save_model(self, request: HttpRequest, obj: Contract, form: Any, change: bool) -> None:
        if change and obj.end_date and "end_date" in form.changed_data:
            services.end_contract(obj, end_date=obj.end_date)
        else:
            super().save_model(request, obj, form, change)

    @admin.display(description=_("points"))
    def its_points(self, contract: Contract) -> str:
        terms = "supplyterms" if contract.kind == Contract.Kind.SUPPLY else "receivingterms"
        return _list_link(f"register_{terms}", f"contract__id__exact={contract.pk}", _("Open the list"))


@admin.register(BalancingGroup)
class BalancingGroupAdmin(StaffAdmin):
    list_display = ["code", "name", "contract", "party"]
    list_filter = ["contract__kind"]
    list_select_related = ["contract__party"]
    search_fields = ["code", "name", "contract__number"]
    autocomplete_fields = ["contract"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["code", "contract"] if obj else []

    @admin.display(description=_("party"), ordering="contract__party")
    def party(self, group: BalancingGroup) -> Party:
        return group.contract.party
