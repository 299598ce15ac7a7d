from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from contracts.applications.fields import DayField, OptionField, WholeField
from contracts.applications.forms import ApplicationForm
from contracts.applications.models import PENDING
from contracts.core import audit, clock
from contracts.core.admin import StaffAdmin, attempt
from contracts.core.roles import Role, has_role, require_role
from contracts.deposits import queries, services
from contracts.deposits.models import Deposit
from contracts.register.models import Contract
from contracts.terms.calendar import DAY, bank_day_from
from contracts.terms.messages import Refused

USUAL_NOTICE = 7 * DAY


class ContractForm(forms.Form):
    contract = forms.ModelChoiceField(
        Contract.objects.filter(kind__in=services.GROUNDS).select_related("party"), label=_("contract")
    )

    contract.label_from_instance = lambda obj: f"{obj.number} {obj.party.name}"  # type: ignore[method-assign]


class RequireForm(ApplicationForm):
    ground = OptionField(label=_("ground"), choices=Deposit.Ground.choices)
    amount = WholeField(label=_("Amount (yen)"), min_value=1)
    due_date = DayField(label=_("to be deposited by"))
    expiry_date = DayField(label=_("held until"), required=False, help_text=_("If blank, two years."))


class RefundFilter(admin.SimpleListFilter):
    title, parameter_name = _("refund"), "refund"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [("due", _("Due for refund"))]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.filter(pk__in=queries.due_for_refund()) if self.value() else queryset


@admin.register(Deposit)
class DepositAdmin(StaffAdmin):
    edit_roles = services.MANAGERS
    list_display = ["reference", "contract", "party", "ground", "standing", "amount", "due_date", "expiry_date"]
    list_filter = [RefundFilter, "state", "ground"]
    list_select_related = ["contract__party"]
    search_fields = ["contract__number", "contract__party__name"]

    @admin.display(description=_("deposit number"), ordering="pk")
    def reference(self, deposit: Deposit) -> str:
        return deposit.number

    @admin.display(description=_("party"))
    def party(self, deposit: Deposit) -> str:
        return deposit.contract.party.name

    @admin.display(description=_("state"), ordering="state")
    def standing(self, deposit: Deposit) -> str:
        return format_html('<span class="badge {}">{}</span>', deposit.tone, deposit.status)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def get_urls(self) -> list[URLPattern]:
        return [
            self.page_url("require/<int:contract>/", self.require_view, "require", *services.MANAGERS),
            self.page_url("<int:pk>/waive/", self.waive_view, "waive", *services.MANAGERS),
            *super().get_urls(),
        ]

    def add_view(self, request: Any, form_url: str = "", extra_context: Any = None) -> HttpResponse:
        require_role(request.user, *services.MANAGERS)
        form = ContractForm(request.POST or None)
        if form.is_valid():
            return redirect("admin:deposits_deposit_require", form.cleaned_data["contract"].pk)
        return self.render_page(
            request, "staff/form.html", title=_("Require a deposit"), form=form, submit=_("Continue")
        )

    def require_view(self, request: Any, contract: int) -> HttpResponse:
        held = get_object_or_404(Contract, pk=contract)
        asked = request.GET.get("application", "")[:12]
        application = held.applications.filter(state__in=PENDING, pk=asked).first() if asked.isdecimal() else None
        ceiling = services.ceiling(held)
        initial = {
            "ground": Deposit.Ground.NEW_SUPPLY if application else "",
            "amount": ceiling.amount or None,
            "due_date": bank_day_from(clock.today() + USUAL_NOTICE),
        }
        form: Any = RequireForm(request.POST or None, party=held.party, initial=initial)
        grounds = services.GROUNDS.get(held.kind, ())
        form.fields["ground"].choices = [each for each in form.fields["ground"].choices if each[0] in ("", *grounds)]
        if form.is_valid():
            try:
                deposit = services.require(held, application=application, by=request.user, **form.cleaned_data)
                return redirect("admin:deposits_deposit_change", deposit.pk)
            except Refused as refusal:
                form.add_error(None, str(refusal))
        context = {"form": form, "contract": held, "application": application, "ceiling": ceiling}
        return self.render_page(request, "deposits/staff_require.html", title=_("Require a deposit"), **context)

    def change_view(self, request: Any, object_id: str, form_url: str = "", extra_context: Any = None) -> HttpResponse:
        deposit = self.object_or_404(request, object_id)
        is_standing = bool(deposit.outstanding or deposit.balance) and not deposit.is_waived
        return self.render_page(
            request,
            "deposits/staff_detail.html",
            title=f"{_('Deposits')} {deposit.number}",
            deposit=deposit,
            steps=audit.entries_for(deposit),
            is_refund_due=queries.due_for_refund().filter(pk=deposit.pk).exists(),
            is_clerk=has_role(request.user, Role.CLERK),
            can_waive=is_standing and has_role(request.user, *services.MANAGERS),
        )

    def waive_view(self, request: Any, pk: int) -> HttpResponse:
        deposit = self.object_or_404(request, pk)
        if request.method == "POST":
            with attempt(request, _("That has been recorded.")):
                services.waive(deposit, by=request.user)
        return redirect("admin:deposits_deposit_change", pk)
