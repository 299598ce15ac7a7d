"""Reversals, write-offs and set-offs. The checks run when a request is made, and again when it is approved."""

from django.db import transaction

from contracts.core import approvals, clock
from contracts.core.models import User
from contracts.terms.messages import Refused, phrase, say, verbatim
from settlement.billing.models import Invoice
from settlement.ledger import deposits, documents, interest, opening, posting, transfers
from settlement.ledger.books import books_of, total
from settlement.ledger.models import Account, Entry, Reversal, WriteOff
from settlement.ledger.models.entries import STANDING

WRITTEN_OFF = phrase("ledger.written_off", "Write-off of %(memo)s")
FEE_WAIVED = phrase("ledger.fee_waived", "Bank fee waived on %(memo)s")
SET_OFF = phrase("ledger.set_off", "%(credit)s set off against %(debit)s")


def check_reversal(request: Reversal) -> None:
    entry = request.entry
    if entry.kind == Entry.Kind.DOCUMENT:
        raise Refused(say("A document is undone by a correction or a manual credit, so that the party gets one too."))
    if entry.kind == Entry.Kind.SUCCESSION:
        raise Refused(say("A succession is undone by another change of name."))
    if entry.reverses_id or Entry.objects.filter(reverses=entry).exists():
        raise Refused(say("This entry is a reversal, or has already been reversed."))
    if Entry.objects.filter(STANDING, target=entry).exists():
        raise Refused(say("This balance has been written off. Reverse the write-off first."))
    if entry.kind == Entry.Kind.DEPOSIT_RELEASED and entry.party_id:
        item = books_of(entry.party_id).item(entry.pk)
        if item and item.paid:
            raise Refused(say("This refund has been paid. Reverse that payment first."))


@approvals.effect_of(Reversal)
def _reverse(request: Reversal) -> None:
    """Reversing a receipt undoes the whole transfer; reversing its match only sends it back to the queue."""
    posting.lock()
    check_reversal(request)
    entry, reason, by = request.entry, verbatim(request.reason), request.decided_by
    if entry.transfer:
        undo = transfers.undo if entry.kind == Entry.Kind.RECEIPT else transfers.unmatch
        undo(entry.transfer, reason=reason, by=by)
        return
    with interest.watching([entry.party_id] if entry.party_id else []):
        if entry.kind == Entry.Kind.OPENING:
            opening.withdraw(entry, reason=reason, by=by)
            return
        posting.reverse(entry, reason=reason, by=by)
        if entry.deposit:
            deposits.follow(entry.deposit, on=clock.today(), by=by)


def check_write_off(request: WriteOff) -> None:
    debts = books_of(request.entry.party_id or 0).receivable
    if request.amount > (unpaid := total(item for item in debts if item.debt.key == request.entry_id)):
        raise Refused(say("Only %(amount)s yen of this debt is unpaid.", amount=unpaid))
    if request.is_bank_fee and request.amount > transfers.LARGEST_BANK_FEE:
        raise Refused(say("A bank fee is at most %(amount)s yen.", amount=transfers.LARGEST_BANK_FEE))


@approvals.effect_of(WriteOff)
def _write_off(request: WriteOff) -> None:
    """What is written off earns no interest. What was paid late still does."""
    posting.lock()
    check_write_off(request)
    debt = request.entry
    account, memo = (Account.BANK_FEES, FEE_WAIVED) if request.is_bank_fee else (Account.BAD_DEBTS, WRITTEN_OFF)
    assert debt.party_id
    with interest.watching([debt.party_id]):
        posting.post(
            Entry.Kind.WRITE_OFF,
            {account: request.amount, Account.RECEIVABLE: -request.amount},
            on=clock.today(),
            memo=memo(memo=debt.memo),
            by=request.decided_by,
            party_id=debt.party_id,
            target=debt,
        )


@transaction.atomic
def set_off(*, credit: Invoice, debit: Invoice, by: User | None = None) -> Entry | None:
    """Cancel what we owe on one document against what its party owes on another, as far as both are unpaid."""
    ours, theirs = documents.record([credit, debit])
    books = books_of(debit.contract.party_id)
    payable = total(item for item in books.payable if item.debt.key == ours.pk)
    receivable = total(item for item in books.receivable if item.debt.key == theirs.pk)
    if not (amount := min(payable, receivable)):
        return None
    return posting.post(
        Entry.Kind.SET_OFF,
        {Account.PAYABLE: amount, Account.RECEIVABLE: -amount},
        on=max(ours.posting_date, theirs.posting_date),
        memo=SET_OFF(credit=credit.number, debit=debit.number),
        by=by,
        party_id=books.party_id,
        target=theirs,
        counterpart=ours,
    )
