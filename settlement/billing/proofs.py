"""The documents' part of `takuso audit`. Each proof yields a message for whatever it finds wrong."""

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import Any

from contracts.core import triggers
from contracts.core.models import Counter
from contracts.terms.messages import Message, say
from settlement.billing import drafts
from settlement.billing.issuing import COUNTER_PREFIX, number_of
from settlement.billing.models import Charge, Invoice
from settlement.billing.queries import KEY_FIELDS
from settlement.rules.working import decode_lines, yen

DAILY_KINDS = ("wheeling", "generation")
"""Kinds of which one contract owes at most one for a point's day."""

_gap = say("Document numbers have a gap: %(number)s is missing.")


def problems() -> Iterator[Message]:
    for name in triggers.missing():
        yield say("The database lacks the trigger %(name)s. Run `takuso migrate`.", name=name)
    yield from _totals()
    yield from _numbers()
    yield from _charges()


def _totals() -> Iterator[Message]:
    issued = Invoice.objects.exclude(number=None).order_by("pk")
    last = 0
    while batch := list(issued.filter(pk__gt=last)[:500]):
        last = batch[-1].pk
        for stored, summed in zip(batch, drafts.add_up(issued.filter(pk__range=(batch[0].pk, last))), strict=True):
            if any(getattr(stored, name) != getattr(summed, name) for name in drafts.TOTALS):
                yield say(
                    "Document %(number)s does not agree with its charges: "
                    "it says %(total)s yen, and they come to %(sum)s.",
                    number=stored.number,
                    total=stored.total,
                    sum=summed.total,
                )
    for subject in Charge.objects.exclude(invoice__in=Invoice.objects.values("pk")).values_list("subject", flat=True):
        yield say("A charge of %(subject)s belongs to no document.", subject=subject)


def _numbers() -> Iterator[Message]:
    drawn = dict(Counter.objects.filter(name__startswith=COUNTER_PREFIX).values_list("name", "value"))
    numbers = Invoice.objects.exclude(number=None).order_by("number").values_list("number", flat=True)
    last: dict[str, int] = {}
    for number in numbers.iterator():
        year, _, serial = str(number).partition("-")
        expected = last.get(year, 0) + 1
        if number != number_of(year, expected):
            yield _gap(number=number_of(year, expected))
        last[year] = int(serial) if serial.isdigit() else expected
    for name, value in drawn.items():
        year = name.removeprefix(COUNTER_PREFIX)
        if last.get(year, 0) < value:
            yield _gap(number=number_of(year, value))


def _charges() -> Iterator[Message]:
    """Each version follows from its working and from the one before, and no day stands billed twice."""
    fields = (*KEY_FIELDS, "version", "amount", "difference", "working", "first_date", "last_date", "invoice__number")
    order = ("subject", "period_date", "kind", "contract_id", "reference", "version")
    rows: Any = Charge.objects.filter(invoice__number__isnull=False).order_by(*order).values_list(*fields, named=True)
    for subject, mine in groupby(rows.iterator(5000), key=lambda row: row.subject):
        standing = []
        for _, versions in groupby(mine, key=lambda row: row[:5]):
            billed = 0
            for count, row in enumerate(versions, 1):
                billed += row.difference
                if (row.version, row.amount, row.amount) != (count, billed, yen(decode_lines(row.working))):
                    yield say(
                        "The charge of %(subject)s on document %(number)s does not follow from its working "
                        "and its earlier versions.",
                        subject=subject,
                        number=row.invoice__number,
                    )
            if row.amount and row.kind in DAILY_KINDS:
                standing.append(row)
        standing.sort(key=lambda row: (row.kind, row.contract, row.first_date))
        for a, b in pairwise(standing):
            is_same_share = a.period_date != b.period_date or a.reference == b.reference
            if (a.kind, a.contract) == (b.kind, b.contract) and b.first_date <= a.last_date and is_same_share:
                yield say("%(subject)s is billed twice for %(day)s.", subject=subject, day=b.first_date)
