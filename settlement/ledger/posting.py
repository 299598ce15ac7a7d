"""The only code that writes to the ledger."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from django.db import transaction

from contracts.core import changes, clock
from contracts.core.models import User
from contracts.terms.messages import Message, Refused, phrase, say
from settlement.billing.kinds import SERIES
from settlement.billing.models import Invoice
from settlement.ledger.models import Account, Entry, Posting

INTEREST_KIND = "late_interest"

DOCUMENT = phrase("ledger.document", "%(number)s %(series)s")
CORRECTION = phrase("ledger.correction", "%(number)s %(series)s (corrects %(original)s)")
CANCELLATION = phrase("ledger.cancellation", "%(number)s %(series)s (cancels %(original)s)")
REVERSAL = phrase("ledger.reversal", "Reversal of %(memo)s: %(reason)s")


def lock() -> None:
    """Whoever decides on what the books show, and then posts, holds this until the transaction ends.

    It is the lock that issuing holds too, so no document slips in between.
    """
    changes.hold_still()


def post(kind: str, amounts: Mapping[Any, int], *, on: date, memo: Message, by: User | None, **links: Any) -> Entry:
    """`amounts` are by account, with debits positive."""
    return _write([(Entry(kind=kind, posting_date=on, memo=memo, posted_by=by, **links), amounts)])[0]


@transaction.atomic(savepoint=False)
def _write(new: Sequence[tuple[Entry, Mapping[Any, int]]]) -> list[Entry]:
    for _, amounts in new:
        if sum(amounts.values()):
            raise ValueError(f"the postings do not balance: {amounts}")
    entries = Entry.objects.bulk_create((entry for entry, _ in new), batch_size=500)
    postings = (Posting(entry=entry, account=name, amount=yen) for entry, each in new for name, yen in each.items())
    Posting.objects.bulk_create(postings, batch_size=500)
    return entries


def reverse(entry: Entry, *, reason: Message, on: date | None = None, by: User | None) -> Entry:
    if entry.reverses_id or Entry.objects.filter(reverses=entry).exists():
        raise Refused(say("This entry is a reversal, or has already been reversed."))
    return post(
        entry.kind,
        {posting.account: -posting.amount for posting in entry.postings.all()},
        on=on or max(clock.today(), entry.posting_date),
        memo=REVERSAL(memo=entry.memo, reason=reason),
        by=by,
        reverses=entry,
        party_id=entry.party_id,
        transfer_id=entry.transfer_id,
        deposit_id=entry.deposit_id,
    )


def amounts_of(invoice: Invoice) -> dict[str, int]:
    """A purchase statement on which the party owes, as under a negative price, is collected like an invoice."""
    first = invoice.original
    while first.replaces:
        first = first.replaces
    own = Account.PAYABLE if invoice.is_purchase and first.total <= 0 else Account.RECEIVABLE
    trade, tax, interest = (
        (Account.PURCHASES, Account.TAX_PAID, Account.INTEREST_PAID)
        if invoice.is_purchase
        else (Account.SALES, Account.TAX_RECEIVED, Account.INTEREST_RECEIVED)
    )
    accrued = invoice.by_kind.get(INTEREST_KIND, {}).get("amount", 0)
    others = {trade: invoice.tax + accrued - invoice.total, tax: -invoice.tax, interest: -accrued}
    return {own: invoice.total, **{name: yen for name, yen in others.items() if yen}}


def post_documents(invoices: Sequence[Invoice]) -> list[Entry]:
    return _write([(_entry_for(invoice), amounts_of(invoice)) for invoice in invoices])


def _entry_for(invoice: Invoice) -> Entry:
    """An original counts from its obligation date, and whatever amends it from its own issue."""
    assert invoice.issue_date
    memo = (CANCELLATION if invoice.is_cancellation else CORRECTION) if invoice.corrects_id else DOCUMENT
    amends = invoice.corrects_id or invoice.replaces_id
    return Entry(
        kind=Entry.Kind.DOCUMENT,
        posting_date=max(invoice.issue_date, invoice.obligation_date) if amends else invoice.obligation_date,
        memo=memo(number=invoice.number, series=SERIES[invoice.series].label, original=invoice.original.number),
        posted_by=invoice.issued_by,
        party_id=invoice.contract.party_id,
        invoice=invoice,
    )
