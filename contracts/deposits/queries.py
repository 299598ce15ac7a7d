from django.db.models import Q, QuerySet

from contracts.core import clock
from contracts.deposits.models import Deposit


def awaiting_money() -> QuerySet[Deposit]:
    return Deposit.objects.filter(state=Deposit.State.REQUIRED).select_related("contract__party").order_by("due_date")


def held() -> QuerySet[Deposit]:
    return (
        Deposit.objects.filter(state=Deposit.State.RECEIVED).select_related("contract__party").order_by("expiry_date")
    )


def due_for_refund() -> QuerySet[Deposit]:
    """約款36(1)ハ, ヘ: its time is up, its contract has ended, or it is no longer required."""
    today = clock.today()
    return held().filter(Q(expiry_date__lte=today) | Q(contract__end_date__lte=today) | Q(is_waived=True))
