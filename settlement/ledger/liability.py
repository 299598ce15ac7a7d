"""Who answers for a debt where a contract has several holders (約款37)."""

from collections import Counter
from typing import NamedTuple

from django.db.models import OuterRef, Subquery, Sum

from contracts.register.models import Party, SupplyTerms
from settlement.billing.models import Charge
from settlement.ledger.books import Item

JOINT_KINDS = {"dispatch_supply"}
"""Owed jointly even where the charge names a point."""
SEVERAL_KINDS = {"works", "penalty"}
"""Never owed jointly. Where the charge names no point, it is the representative's."""


class Share(NamedTuple):
    party: Party
    own: int
    """The charges of its own points, which it alone owes."""
    joint: int
    """The charges of no one point, such as imbalance, which every holder owes in full."""
    liable: int
    """The most that can now be claimed from it."""


def shares(item: Item) -> list[Share]:
    """Empty unless the debt is on a joint contract. The representative comes first."""
    if not (item.invoice and item.family) or item.is_payable:
        return []
    contract = item.invoice.contract
    if not (others := [holder.party for holder in contract.joint_holders.select_related("party")]):
        return []
    terms = SupplyTerms.objects.filter(
        contract=contract, point__number=OuterRef("subject"), start_date__lte=OuterRef("last_date")
    ).order_by("-start_date")
    # The original also stands for the credit notes that were set against it.
    is_original = (own := item.entry.invoice or item.invoice) == item.family[0]
    documents = [each for each in item.family if each == own or (is_original and each.total < 0)]
    rows = (
        Charge.objects.filter(invoice__in=documents)
        .annotate(under=Subquery(terms.values("contract")[:1]), holder=Subquery(terms.values("holder")[:1]))
        .values_list("under", "holder", "kind")
        .annotate(Sum("difference"))
    )
    sums: Counter[int | None] = Counter()
    for under, holder, kind, amount in rows:
        is_several = (under or kind in SEVERAL_KINDS) and kind not in JOINT_KINDS
        sums[(holder or contract.party_id) if is_several else None] += amount
    return [
        Share(party, sums[party.pk], sums[None], max(min(sums[party.pk] + sums[None], item.outstanding), 0))
        for party in [contract.party, *others]
    ]
