"""What the ledger does when a document is issued."""

from collections.abc import Sequence

from contracts.core import changes
from contracts.terms.messages import phrase
from settlement.billing.models import Charge, Invoice
from settlement.ledger import posting
from settlement.ledger.models import Account, Entry
from settlement.ledger.models.entries import STANDING

CORRECTED = phrase("ledger.corrected_since", "The document was corrected by %(number)s")


def record(invoices: Sequence[Invoice]) -> list[Entry]:
    """Each document's entry. It is posted now, unless that has been done."""
    posted = Entry.objects.filter(invoice__among=[invoice.pk for invoice in invoices])
    entries = {entry.invoice_id: entry for entry in posted}
    new = [invoice for invoice in invoices if invoice.pk not in entries]
    entries.update((entry.invoice_id, entry) for entry in posting.post_documents(new))
    for invoice in new:
        if invoice.corrects_id and not invoice.is_cancellation and invoice.total < 0:
            _withdraw_write_offs(invoice)
            _revisit_interest(invoice)
    return [entries[invoice.pk] for invoice in invoices]


def _withdraw_write_offs(correction: Invoice) -> None:
    """Otherwise a credit note on a debt that was never paid would become money to refund."""
    family = Invoice.objects.filter(
        contract=correction.contract_id, series=correction.series, obligation_date=correction.obligation_date
    )
    for entry in Entry.objects.filter(STANDING, target__invoice__in=family, postings__account=Account.BAD_DEBTS):
        posting.reverse(entry, reason=CORRECTED(number=correction.number), by=correction.issued_by)


def _revisit_interest(correction: Invoice) -> None:
    """The money that a credit frees goes to the party's later debts, so any later interest can change."""
    numbers = correction.contract.party.contracts.values("number")
    later = Charge.objects.filter(
        kind=posting.INTEREST_KIND, subject__in=numbers, last_date__gte=correction.obligation_date
    )
    if found := list(later.values_list("subject", "last_date")):
        changes.record({number for number, _ in found}, min(day for _, day in found))
