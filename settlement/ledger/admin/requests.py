"""The requests that a clerk makes and an approver decides."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from contracts.core import formats
from contracts.core.admin import ApprovableAdmin
from contracts.register.admin.points import PointField
from settlement.ledger import adjustments, claims
from settlement.ledger.admin.base import CheckedForm
from settlement.ledger.models import Damage, ManualCharge, Penalty, Reversal, WriteOff


class RequestAdmin(ApprovableAdmin):
    list_filter = ["state"]
    list_select_related = True
    ordering = ["-pk"]
    outcome: tuple[str, ...] = ()
    """Shown once the request exists."""

    def get_fields(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        return sorted(super().get_fields(request, obj), key=lambda name: name in ("reason", "requested_at"))

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return [*self.outcome, "requested_at"] if obj else []


class ReversalForm(CheckedForm):
    check = staticmethod(adjustments.check_reversal)


class WriteOffForm(CheckedForm):
    check = staticmethod(adjustments.check_write_off)


class ClaimForm(CheckedForm):
    check = staticmethod(claims.due_of)


class PenaltyForm(ClaimForm):
    point = PointField(label=_("point number"))


class EntryRequestAdmin(RequestAdmin):
    raw_id_fields = ["entry"]
    search_fields = ["reason", "entry__party__code", "entry__party__name"]

    @admin.display(description=_("party"), ordering="entry__party__code")
    def party(self, request: Reversal | WriteOff) -> object:
        return request.entry.party


@admin.register(Reversal)
class ReversalAdmin(EntryRequestAdmin):
    form = ReversalForm
    list_display = ["entry", "party", "reason", "state", "requested_by"]
    outcome = ("party", "postings")

    @admin.display(description=_("amount"))
    def postings(self, request: Reversal) -> str:
        return formats.yen(sum(max(posting.amount, 0) for posting in request.entry.postings.all()))


@admin.register(WriteOff)
class WriteOffAdmin(EntryRequestAdmin):
    form = WriteOffForm
    list_display = ["entry", "party", "amount", "reason", "state", "requested_by"]
    outcome = ("party",)


class ClaimAdmin(RequestAdmin):
    form = ClaimForm
    autocomplete_fields = ["contract"]
    search_fields = ["reason", "contract__number", "contract__party__name"]
    list_display = ["contract", "reason", "billed", "state", "invoice", "requested_by"]
    outcome = ("billed", "invoice")

    @admin.display(description=_("amount to bill"))
    def billed(self, claim: claims.AnyClaim) -> str:
        return format_html('<span class="figure">{}</span>', formats.exact(claims.amount_of(claim)))


admin.site.register([ManualCharge, Damage], ClaimAdmin)


@admin.register(Penalty)
class PenaltyAdmin(ClaimAdmin):
    form = PenaltyForm
