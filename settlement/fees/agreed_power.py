"""約款19(2)ハ: once a measured peak reaches 500 kW, contract power must be agreed without delay."""

from urllib.parse import urlencode

from django.urls import reverse

from contracts.applications.kinds.acceptance import AGREED_FROM_KW
from contracts.core import clock
from contracts.register.models import Point, SupplyTerms
from contracts.register.notices import notify
from contracts.register.queries import in_force
from contracts.terms.messages import phrase
from contracts.terms.services import SERVICES, Method, Voltage
from settlement.billing.models import Invoice
from settlement.rules.working import KW, decode_lines

LEAST_YEN = 50_000
"""No whole month at 500 kW costs less, and reading the working of a million homes would cost much."""

PLEASE_APPLY = phrase(
    "fees.agreed_power",
    "The peak at %(point)s has reached %(kw)s kW. Please apply to have its contract power agreed (約款19(2)ハ).",
)


def ask_to_agree(invoice: Invoice) -> None:
    """With each invoice, until the point has agreed power."""
    if invoice.total < LEAST_YEN or invoice.corrects_id or "wheeling" not in invoice.by_kind:
        return
    large = invoice.charges.filter(kind="wheeling", amount__gte=LEAST_YEN).values_list("subject", "working")
    powers = {
        subject: kw
        for subject, working in large
        if (kw := max((line.quantity for line in decode_lines(working) if line.unit == KW), default=0))
        >= AGREED_FROM_KW
    }
    if not powers:
        return
    measured = SupplyTerms.objects.filter(
        in_force(clock.today()),
        point__in=list(Point.objects.filter(number__among=powers).values_list("pk", flat=True)),
        contract=invoice.contract_id,
        method=Method.MEASURED,
        service__in=[code for code, service in SERVICES.items() if service.voltage is Voltage.HIGH],
    )
    for number in measured.values_list("point__number", flat=True):
        asked = {"contract": invoice.contract.number, "point_number": number, "method": Method.AGREED}
        path = f"{reverse('application-new', args=['power_change'])}?{urlencode(asked)}"
        notify(invoice.contract.party, PLEASE_APPLY(point=number, kw=powers[number]), path=path)
