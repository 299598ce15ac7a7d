"""Granting a plant's disaster relief (附則20(13))."""

from django.db import transaction

from contracts.core.models import User
from contracts.terms.messages import phrase
from settlement.balancing.generation.source import GENERATION
from settlement.balancing.models import PlantRelief
from settlement.billing.models import Charge, Invoice
from settlement.billing.services import change_due_date
from settlement.rules.generation_relief import deferred_due_date

_DEFERRED = phrase("generation.deferred", "Disaster relief for plant %(point)s (附則20(13))")


@transaction.atomic
def grant(relief: PlantRelief, *, by: User | None) -> None:
    """Later charges go on a document of their own. An invoice that is already out moves, if it is all the plant's.

    An invoice has one due date, so one that other plants share is left for a clerk to defer.
    """
    relief.save()
    number = relief.point.number
    issued = Invoice.objects.filter(series=GENERATION.code, corrects=None, number__isnull=False)
    for invoice in issued.filter(pk__in=Charge.objects.filter(subject=number).values("invoice")):
        due_date = deferred_due_date(invoice.obligation_date)
        is_due_sooner = relief.relief.defers(invoice.obligation_date) and invoice.current_due_date < due_date
        if is_due_sooner and not invoice.charges.exclude(subject=number).exists():
            change_due_date(invoice, due_date=due_date, reason=_DEFERRED(point=number), by=by)
