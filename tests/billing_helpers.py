"""Shorthand for tests that settle months."""

from settlement.billing import runs
from settlement.billing.models import Hold, Invoice
from settlement.billing.queries import standing_charges
from tests.factories import day


def settle(*months, issue=True):
    """Settle months given as YYYY-MM, and return the last run."""
    return [runs.settle(day(f"{month}-01"), issue=issue) for month in months][-1]


def amounts(kind="wheeling"):
    """The standing amounts of one kind, by subject and then by first day."""
    charges = standing_charges().filter(kind=kind).exclude(amount=0).order_by("subject", "first_date")
    return list(charges.values_list("amount", flat=True))


def documents():
    return list(Invoice.objects.exclude(number=None).order_by("number"))


def causes():
    return [hold.cause.code for hold in Hold.objects.order_by("subject")]
