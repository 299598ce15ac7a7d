"""Payees' bank accounts, and the bulk transfers that pay them."""

from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet, Sum
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, reverse
from django.utils.html import format_html
from django.utils.http import content_disposition_header
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from contracts.core import clock, formats
from contracts.core.admin import ApprovableAdmin, attempt
from contracts.core.roles import Role, has_role, require_role
from contracts.register.models import Party
from contracts.terms.calendar import DAY, add_months, bank_day_from
from settlement.ledger import payouts
from settlement.ledger.admin.base import ActingAdmin
from settlement.ledger.models import BankAccount, PayoutBatch
from settlement.ledger.statements import date_field


@admin.register(BankAccount)
class BankAccountAdmin(ApprovableAdmin):
    list_display = ["party", "bank_name", "branch_name", "account_number", "account_holder", "state", "is_current"]
    list_select_related = ["party"]
    list_filter = ["state"]
    search_fields = ["party__code", "party__name"]
    autocomplete_fields = ["party"]
    ordering = ["-pk"]

    @admin.display(description=_("in use"), boolean=True)
    def is_current(self, account: BankAccount) -> bool:
        return account == payouts.account_of(account.party_id)


class BatchForm(forms.Form):
    pay_date = date_field(_("transfer date"), initial=lambda: bank_day_from(clock.today() + DAY))
    due_by_date = date_field(_("pay what falls due by"), initial=lambda: add_months(clock.today(), 1))
    refund = forms.ModelMultipleChoiceField(
        Party.objects.none(),
        label=_("Also refund these parties' credit"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("Credit that is not refunded pays the party's next invoice."),
    )

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        credit = {each.party.pk: each.amount for each in payouts.owed() if each.is_refund and each.account}
        field: Any = self.fields["refund"]
        field.queryset = Party.objects.filter(pk__in=credit)
        field.label_from_instance = lambda party: f"{party} {formats.yen(credit[party.pk])}"
        if not credit:
            del self.fields["refund"]


@admin.register(PayoutBatch)
class PayoutBatchAdmin(ApprovableAdmin, ActingAdmin):
    list_display = ["pay_date", "total", "state", "requested_by", "decided_by", "downloaded_at"]
    list_select_related = ["requested_by", "decided_by"]
    list_filter = ["state"]
    ordering = ["-pk"]
    list_before_template = "ledger/owed.html"

    def get_queryset(self, request: HttpRequest) -> QuerySet[PayoutBatch]:
        return PayoutBatch.objects.defer("content").annotate(sum=Sum("payouts__amount", default=0))

    @admin.display(description=_("amount"), ordering="sum")
    def total(self, batch: Any) -> str:
        return format_html('<span class="figure">{}</span>', formats.exact(batch.sum))

    def get_urls(self) -> list[URLPattern]:
        download = self.page_url("<int:pk>/file/", require_POST(self.file_view), "file", Role.CLERK, Role.APPROVER)
        return [download, *super().get_urls()]

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        return super().changelist_view(request, {"owed": payouts.owed})

    def add_view(self, request: HttpRequest, form_url: str = "", extra_context: Any = None) -> HttpResponse:
        require_role(request.user, *self.edit_roles)
        return self.ask(
            request,
            BatchForm,
            lambda **values: self.url_of(payouts.propose(**values)),
            title=_("Prepare a bulk transfer"),
            intro=_("It pays purchases and released deposits. An approver then checks it, and the bank file follows."),
            back=reverse("admin:ledger_payoutbatch_changelist"),
        )

    def change_view(self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None) -> Any:
        batch = self.object_or_404(request, object_id)
        context = {
            "original": batch,
            "payouts": batch.payouts.select_related("account__party", "entry__reversal").order_by("pk"),
            "can_decide": self.has_approve_permission(request),
            "can_download": has_role(request.user, Role.CLERK, Role.APPROVER),
        }
        return self.render_page(request, "ledger/batch.html", title=f"{self.opts.verbose_name} {batch}", **context)

    def file_view(self, request: Any, pk: int) -> HttpResponse:
        batch, response = self.object_or_404(request, pk), None
        with attempt(request):
            name = content_disposition_header(True, f"sogo-furikomi-{batch.pay_date:%Y%m%d}-{batch.pk}.txt")
            content = payouts.download(batch, by=request.user)
            response = HttpResponse(content, "text/plain; charset=shift_jis", headers={"Content-Disposition": name})
        return response or redirect(self.url_of(batch))
