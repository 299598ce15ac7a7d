"""Documents and their charges, which staff read, defer and have reissued but never edit."""

from datetime import date
from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import F, Q, QuerySet
from django.http import HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, reverse
from django.utils.translation import gettext_lazy as _

from contracts.core.admin import ApprovableAdmin, ReadOnlyAdmin, attempt, badge, buttons_for
from contracts.core.roles import Role, has_role
from contracts.register.models import Contract
from contracts.terms.messages import verbatim
from settlement.billing import services
from settlement.billing.admin.months import MonthFilter
from settlement.billing.documents import contents, exports, wording
from settlement.billing.models import Charge, Invoice, Reissue


class StateFilter(admin.SimpleListFilter):
    title = _("state")
    parameter_name = "state"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [
            ("draft", _("Not yet issued")),
            ("issued", _("Documents issued")),
            ("correction", _("Corrections only")),
        ]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Invoice]) -> QuerySet[Invoice]:
        conditions = {"draft": Q(number=None), "issued": ~Q(number=None), "correction": ~Q(corrects=None)}
        return queryset.filter(conditions.get(self.value() or "", Q()))


class DeferralForm(forms.Form):
    due_date = forms.DateField(label=_("new due date"), widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"))
    reason = forms.CharField(label=_("reason"), max_length=300, help_text=_("The party sees this beside the document."))

    def __init__(self, invoice: Invoice, data: Any) -> None:
        super().__init__(data, initial={"due_date": invoice.current_due_date})
        self.earliest = min(invoice.due_date, invoice.current_due_date)

    def clean_due_date(self) -> date:
        if self.cleaned_data["due_date"] < self.earliest:
            raise forms.ValidationError(_("A deferral cannot bring the due date forward."))
        return self.cleaned_data["due_date"]


@admin.register(Invoice)
class InvoiceAdmin(ReadOnlyAdmin):
    list_display = ["shown_number", "kind", "addressee", "contract", "series", "obligation_date", "due", "total"]
    export_columns = [*list_display, "untaxed", "tax", "issue_date", "corrects"]
    list_filter = [StateFilter, ("month", MonthFilter), "series", "contract"]
    search_fields = ["number"]
    search_help_text = _("Document number, contract number or party")
    ordering = [F("number").desc(nulls_first=True)]
    sortable_by = ["shown_number", "obligation_date", "total"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Invoice]:
        rows = super().get_queryset(request).select_related("contract__party", "corrects")
        return rows.prefetch_related("due_date_changes")

    def get_search_results(self, request: HttpRequest, queryset: Any, search_term: str) -> tuple[Any, bool]:
        if not (text := search_term.strip()):
            return queryset, False
        contracts = Contract.objects.filter(
            Q(number__iexact=text) | Q(party__code=text) | Q(party__name__icontains=text)
        )
        numbered = Q(number__gte=text, number__lte=text + "9" * 12)
        return queryset.filter(numbered | Q(contract__in=list(contracts.values_list("pk", flat=True)))), False

    @admin.display(description=_("document number"), ordering="number")
    def shown_number(self, invoice: Invoice) -> str:
        return invoice.number or badge(_("Not yet issued"), "warning")

    @admin.display(description=_("Kind of document"))
    def kind(self, invoice: Invoice) -> str:
        return wording.title(invoice)

    @admin.display(description=_("Addressed to"))
    def addressee(self, invoice: Invoice) -> str:
        return invoice.recipient.get("name") or invoice.contract.party.name

    @admin.display(description=_("due date"))
    def due(self, invoice: Invoice) -> date | str:
        return str(_("Set at issue")) if invoice.awaits_due_date else invoice.current_due_date

    def get_urls(self) -> list[URLPattern]:
        return [
            self.page_url("<int:pk>/defer/", self.defer_view, "defer", Role.CLERK),
            self.page_url("<int:pk>/detail.<slug:format>", self.detail_view, "detail"),
            *super().get_urls(),
        ]

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> HttpResponse:
        invoice = self.object_or_404(request, object_id)
        return self.render_page(
            request,
            "billing/staff_invoice.html",
            title=invoice,
            original=invoice,
            can_act=has_role(request.user, Role.CLERK),
            buttons=buttons_for(request, invoice),
            **contents.invoice_page(request.user, invoice, request.GET),
        )

    def detail_view(self, request: HttpRequest, pk: int, format: str) -> StreamingHttpResponse:
        return exports.detail_response(self.object_or_404(request, pk), format)

    def defer_view(self, request: Any, pk: int) -> HttpResponse:
        invoice = self.object_or_404(request, pk)
        form = DeferralForm(invoice, request.POST if request.method == "POST" else None)
        back = reverse("admin:billing_invoice_change", args=[pk])
        if form.is_valid():
            due_date, reason = form.cleaned_data["due_date"], verbatim(form.cleaned_data["reason"])
            with attempt(request, _("The due date has been changed.")):
                services.change_due_date(invoice, due_date=due_date, reason=reason, by=request.user)
            return redirect(back)
        return self.render_page(
            request,
            "staff/form.html",
            title=_("Defer the due date"),
            intro=_("The document itself does not change. Late interest follows the new date."),
            original=invoice,
            form=form,
            submit=_("Defer the due date"),
            back=back,
        )


@admin.register(Charge)
class ChargeAdmin(ReadOnlyAdmin):
    """The table has millions of rows, so the list offers only the order and the search that an index serves."""

    list_display = ["subject", "kind", "first_date", "last_date", "document", "amount", "difference"]
    search_fields = ["subject"]
    search_help_text = _("A whole point number or BG code")
    list_select_related = ()
    ordering = ["-pk"]
    sortable_by = ()

    def get_queryset(self, request: HttpRequest) -> QuerySet[Charge]:
        return super().get_queryset(request).prefetch_related("invoice")

    def get_search_results(self, request: HttpRequest, queryset: Any, search_term: str) -> tuple[Any, bool]:
        return contents.search_charges(queryset, search_term), False

    @admin.display(description=_("document number"))
    def document(self, charge: Charge) -> Any:
        return charge.invoice.number or _("Not yet issued")

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> HttpResponse:
        charge = self.object_or_404(request, object_id)
        context = contents.charge_page(request.user, charge)
        return self.render_page(request, "billing/staff_charge.html", title=charge, original=charge, **context)


@admin.register(Reissue)
class ReissueAdmin(ApprovableAdmin):
    list_display = ["invoice", "reason", "state", "requested_by", "requested_at", "decided_by"]
    list_filter = ["state"]
    list_select_related = ["invoice", "requested_by", "decided_by"]
    autocomplete_fields = ["invoice"]
    ordering = ["-pk"]
    fieldsets = [
        (
            None,
            {
                "fields": ["invoice", "reason"],
                "description": _(
                    "Correct the party's or the operator's details first. On approval the document and its "
                    "corrections are cancelled, and one new document is issued with the details as they then stand."
                ),
            },
        )
    ]
