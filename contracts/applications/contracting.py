"""Making a contract, for every kind of application that ends in one."""

from datetime import date
from typing import Any

from django.db.models import Q, QuerySet

from contracts.core import counters
from contracts.register.models import Contract, Party


def open_contract(party: Party, kind: str, start_date: date, **fields: Any) -> Contract:
    """Store a contract under the next free number. Loaded contracts bring numbers of their own."""
    while Contract.objects.filter(number=(number := f"K-{counters.draw('contract'):06}")).exists():
        pass
    return Contract.objects.create(number=number, party=party, kind=kind, start_date=start_date, **fields)


def contracts_from(party: Party, kind: str, day: date) -> QuerySet[Contract]:
    """The party's contracts of a kind that have not ended by that day."""
    return party.contracts.filter(Q(end_date=None) | Q(end_date__gt=day), kind=kind)
