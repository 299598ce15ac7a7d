"""約款19(2)ハ: once a measured peak reaches 500 kW, contract power must be agreed without delay."""

from collections.abc import Sequence
from urllib.parse import urlencode

from django.urls import reverse

from contracts.applications.kinds.acceptance import AGREED_FROM_KW
from contracts.core import clock
from contracts.register.models import Notice, Point, SupplyTerms
from contracts.register.notices import send
from contracts.register.queries import in_force
from contracts.terms.messages import phrase
from contracts.terms.services import SERVICES, Method, Voltage
from settlement.billing.models import Charge, Invoice
from settlement.rules.working import KW, decode_lines

LEAST_YEN = 50_000
"""No whole month at 500 kW costs less, and reading the working of a million homes would cost much."""

PLEASE_APPLY = phrase(
    "fees.agreed_power",
    "The peak at %(point)s has reached %(kw)s kW. Please apply to have its contract power agreed (約款19(2)ハ).",
)


def ask_to_agree(invoices: Sequence[Invoice]) -> None:
    """With each invoice, until the point has agreed power."""
    originals = {each.pk: each for each in invoices if each.total >= LEAST_YEN and not each.corrects_id}
    if not any("wheeling" in invoice.by_kind for invoice in originals.values()):
        return
    measured = SupplyTerms.objects.filter(
        in_force(clock.today()),
        method=Method.MEASURED,
        service__in=[code for code, service in SERVICES.items() if service.voltage is Voltage.HIGH],
    )
    large = Charge.objects.filter(invoice__among=list(originals), kind="wheeling", amount__gte=LEAST_YEN)
    powers = {
        (invoice_id, subject): kw
        for invoice_id, subject, working in large.order_by("pk").values_list("invoice", "subject", "working").iterator()
        if (kw := max((line.quantity for line in decode_lines(working) if line.unit == KW), default=0))
        >= AGREED_FROM_KW
    }
    if not powers:
        return
    points = Point.objects.filter(number__among={number for _, number in powers}).values_list("pk", flat=True)
    unagreed = set(measured.filter(point__among=list(points)).values_list("contract", "point__number"))
    notices = []
    for (invoice_id, number), kw in powers.items():
        if ((contract := originals[invoice_id].contract).pk, number) in unagreed:
            asked = {"contract": contract.number, "point_number": number, "method": Method.AGREED}
            path = f"{reverse('application-new', args=['power_change'])}?{urlencode(asked)}"
            notices.append(Notice(party=contract.party, message=PLEASE_APPLY(point=number, kw=kw), path=path))
    send(notices)
