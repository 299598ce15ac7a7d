"""Incoming transfers, and the queue of those that wait for a clerk."""

from functools import partial
from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.urls import URLPattern
from django.utils.translation import gettext_lazy as _

from contracts.core import formats
from contracts.core.admin import StaffAdmin, badge
from contracts.core.roles import Role, has_role
from contracts.deposits.models import Deposit
from contracts.deposits.queries import awaiting_money
from contracts.register.models import Party
from settlement.ledger import transfers
from settlement.ledger.admin.base import ActingAdmin
from settlement.ledger.matching import suggestions
from settlement.ledger.models import Entry, KnownPayer, Transfer

TONES = {Transfer.State.UNMATCHED.value: "warning", Transfer.State.MATCHED.value: "success"}


class DepositField(forms.ModelChoiceField[Deposit]):
    def label_from_instance(self, deposit: Deposit) -> str:
        return f"{deposit} {deposit.contract.party} {formats.yen(deposit.outstanding)}"


class MatchForm(forms.Form):
    party = forms.ModelChoiceField(Party.objects.all(), label=_("party"))
    deposit = DepositField(
        Deposit.objects.none(),
        label=_("deposit"),
        required=False,
        help_text=_("Choose one only if the money is for it. Any rest pays the party's debts."),
    )
    remember = forms.BooleanField(
        label=_("Match this payer's name to the party from now on"), required=False, initial=True
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if (awaited := awaiting_money()).exists():
            self.fields["deposit"].queryset = awaited  # type: ignore[attr-defined]
        else:
            del self.fields["deposit"]


class ReasonForm(forms.Form):
    reason = forms.CharField(label=_("reason"), max_length=300)


@admin.register(Transfer)
class TransferAdmin(ActingAdmin):
    edit_roles = ()
    list_display = ["paid_date", "payer_name", "party", "amount", "status", "note"]
    list_select_related = ["party"]
    list_filter = ["state", "paid_date"]
    search_fields = ["payer_name", "payer_code", "party__code", "party__name"]
    ordering = ["-paid_date", "-pk"]
    list_before_template = "ledger/upload_link.html"

    @admin.display(description=_("state"), ordering="state")
    def status(self, transfer: Transfer) -> str:
        if transfer.is_cancellation and transfer.state == Transfer.State.MATCHED:
            return badge(_("cancelled by the bank"))
        return badge(transfer.get_state_display(), TONES.get(transfer.state, ""))

    def get_urls(self) -> list[URLPattern]:
        return [
            self.page_url("<int:pk>/match/", self.match_view, "match", Role.CLERK),
            self.page_url("<int:pk>/set-aside/", self.set_aside_view, "set_aside", Role.CLERK),
            self.page_url("<int:pk>/restore/", self.restore_view, "restore", Role.CLERK),
            *super().get_urls(),
        ]

    def change_view(self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None) -> Any:
        transfer = self.object_or_404(request, object_id)
        entries = list(transfer.entries.select_related("reversal").order_by("pk"))
        cleared = transfers.cleared(transfer)
        payments = (each for each in entries if each.kind == Entry.Kind.PAYMENT)
        is_waiting = transfer.state == Transfer.State.UNMATCHED and not transfer.is_cancellation
        context = {
            "transfer": transfer,
            "status": self.status(transfer),
            "entries": entries,
            "cleared": cleared,
            "left": -sum(each.postings.get(account="receivable").amount for each in payments)
            - sum(dict(cleared).values()),
            "suggestions": suggestions(transfer) if is_waiting else [],
            "is_clerk": has_role(request.user, Role.CLERK),
            "for_staff": True,
        }
        return self.render_page(request, "ledger/transfer.html", title=transfer, **context)

    def match_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        form = partial(MatchForm, initial={"party": request.GET.get("party")})
        return self._ask(request, pk, form, transfers.match, _("Match the transfer"))

    def set_aside_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        return self._ask(request, pk, ReasonForm, transfers.set_aside, _("Set the transfer aside"))

    def restore_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        return self._ask(request, pk, forms.Form, transfers.restore, _("Bring the transfer back"))

    def _ask(self, request: HttpRequest, pk: int, form: Any, act: Any, title: object) -> HttpResponse:
        transfer = self.object_or_404(request, pk)
        intro = f"{transfer} {formats.yen(transfer.amount)}"
        return self.ask(request, form, partial(act, transfer), title=title, intro=intro, back=self.url_of(transfer))


@admin.register(KnownPayer)
class KnownPayerAdmin(StaffAdmin):
    """A clerk makes one by matching a transfer, and deletes one to forget it."""

    list_display = fields = ["name", "party", "chosen_by", "chosen_at"]
    list_select_related = ["party", "chosen_by"]
    search_fields = ["name", "party__code", "party__name"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False
