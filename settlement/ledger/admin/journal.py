"""The ledger's entries, their export, and the page that moves a deposit's money."""

from functools import partial
from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import URLPattern, reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from contracts.core import formats
from contracts.core.downloads import table_response
from contracts.core.roles import Role, has_role
from contracts.deposits.models import Deposit
from contracts.deposits.queries import due_for_refund
from settlement.ledger import deposits, queries
from settlement.ledger.admin.base import ActingAdmin
from settlement.ledger.models import Entry
from settlement.ledger.statements import PeriodForm


@admin.register(Entry)
class EntryAdmin(ActingAdmin):
    edit_roles = ()
    list_display = ["entry_number", "posting_date", "kind", "party", "memo", "size"]
    list_filter = ["kind", "posting_date"]
    search_fields = ["party__code", "party__name", "invoice__number"]
    ordering = ["-pk"]
    list_before_template = "ledger/journal_link.html"

    def get_queryset(self, request: HttpRequest) -> QuerySet[Entry]:
        return Entry.objects.select_related("party").prefetch_related("postings")

    @admin.display(description=_("entry number"), ordering="pk")
    def entry_number(self, entry: Entry) -> str:
        return f"#{entry.pk}"

    @admin.display(description=_("amount"))
    def size(self, entry: Entry) -> str:
        debits = sum(max(posting.amount, 0) for posting in entry.postings.all())
        return format_html('<span class="figure">{}</span>', formats.exact(debits))

    def get_urls(self) -> list[URLPattern]:
        return [
            self.page_url("accounts/", self.accounts_view, "accounts"),
            self.page_url("deposits/<int:pk>/", self.deposit_view, "deposit", Role.CLERK),
            *super().get_urls(),
        ]

    def change_view(self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None) -> Any:
        entry = self.object_or_404(request, object_id)
        reversal = Entry.objects.filter(reverses=entry).first()
        is_final = reversal or entry.reverses_id or entry.kind in (Entry.Kind.DOCUMENT, Entry.Kind.SUCCESSION)
        context = {
            "entry": entry,
            "reversal": reversal,
            "can_reverse": has_role(request.user, Role.CLERK) and not is_final,
        }
        return self.render_page(
            request, "ledger/entry.html", title=f"#{entry.pk} {entry.get_kind_display()}", **context
        )

    def accounts_view(self, request: HttpRequest) -> HttpResponseBase:
        form = PeriodForm(request.GET)
        if form.is_valid() and (format := request.GET.get("format")):
            return table_response(format, str(_("journal")), queries.JOURNAL_HEADERS, queries.journal(*form.days))
        balances = queries.trial_balance(form.days[1]) if form.is_valid() else []
        debits = sum(max(amount, 0) for _account, amount in balances)
        context = {
            "form": form,
            "balances": balances,
            "debits": debits,
            "credits": debits - sum(dict(balances).values()),
        }
        return self.render_page(request, "ledger/journal.html", title=_("Journal export and trial balance"), **context)

    def deposit_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        deposit = get_object_or_404(Deposit, pk=pk)
        applied = deposits.applicable(deposit)
        if due_for_refund().filter(pk=pk).exists():
            act, title = deposits.release, _("Settle and refund the deposit")
            intro = _("Of %(number)s, %(applied)s goes to debts and %(rest)s goes back with the next bulk transfer.")
        else:
            act, title = deposits.apply, _("Apply the deposit to arrears")
            intro = _("Of %(number)s, %(applied)s goes to overdue debts and %(rest)s is still held.")
        figures = {"number": deposit, "applied": formats.yen(applied), "rest": formats.yen(deposit.balance - applied)}
        back = reverse("admin:ledger_partyaccount_change", args=[deposit.contract.party_id])
        return self.ask(request, forms.Form, partial(act, deposit), title=title, intro=intro % figures, back=back)
