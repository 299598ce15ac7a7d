"""The ageing report, and each party's account."""

from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from contracts.core import clock
from contracts.core.admin import Button, ReadOnlyAdmin, row_actions
from contracts.core.downloads import table_response
from contracts.core.roles import Role, has_role, require_role
from contracts.deposits.queries import held
from settlement.billing.models import Invoice
from settlement.ledger import queries, statements
from settlement.ledger.models import PartyAccount

FIGURES = (*queries.AGE_LABELS, _("Credit held"), _("Owed by us"), _("Net balance"), _("Deposits held for parties"))


class AgeingForm(forms.Form):
    day = statements.date_field(_("At the end of"))


@admin.register(PartyAccount)
class PartyAccountAdmin(ReadOnlyAdmin):
    search_fields = ["code", "name"]

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        require_role(request.user, *Role)
        form, rows = self._ageing(request)
        settled = PartyAccount.objects.exclude(pk__in=[row.party.pk for row in rows if row.party])
        context = {"form": form, "rows": rows, "headers": FIGURES, "others": settled.exclude(entries=None)}
        return self.render_page(request, "ledger/ageing.html", title=self.opts.verbose_name_plural, **context)

    def export_view(self, request: HttpRequest) -> HttpResponseBase:
        rows = [[row.party.code, row.party.name, *row.figures] for row in self._ageing(request)[1] if row.party]
        title, headers = str(self.opts.verbose_name_plural), [_("party code"), _("name"), *FIGURES]
        return table_response(request.GET.get("format", "csv"), title, headers, rows)

    def change_view(self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None) -> Any:
        party = self.object_or_404(request, object_id)
        context = statements.page(request.user, party, request.GET)
        if context["statement"] and (format := request.GET.get("format")):
            return statements.download(context["statement"], format)
        context |= {"deposits": held().filter(contract__party=party), "is_clerk": has_role(request.user, Role.CLERK)}
        return self.render_page(request, "ledger/staff_account.html", title=party, for_staff=True, **context)

    def _ageing(self, request: HttpRequest) -> tuple[forms.Form, list[queries.AgeingRow]]:
        form = AgeingForm({"day": request.GET.get("day") or clock.today()})
        return form, queries.ageing(form.cleaned_data["day"]) if form.is_valid() else []


@row_actions.add
def _account_button(request: HttpRequest, item: Any) -> Button | None:
    if not isinstance(item, Invoice):
        return None
    return Button(
        _("See what has been paid"), reverse("admin:ledger_partyaccount_change", args=[item.contract.party_id])
    )
