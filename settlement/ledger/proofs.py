"""The ledger's part of `takuso audit`. Each proof names what it finds wrong."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection, transaction
from django.db.models import Count, Q, Sum

from contracts.core.database import is_postgresql
from contracts.deposits.models import Deposit
from contracts.register.models import Party
from contracts.terms.messages import Message, say
from settlement.billing.models import Invoice
from settlement.ledger import deposits
from settlement.ledger.books import read_books
from settlement.ledger.models import Account, Entry, Payout, PayoutBatch, Posting, Transfer
from settlement.ledger.models.entries import PARTY_ACCOUNTS
from settlement.ledger.posting import amounts_of


@contextmanager
def steady_view() -> Iterator[None]:
    """Every query sees the books as of one moment, so that work going on meanwhile is not taken for a fault."""
    is_outermost = not connection.in_atomic_block
    with transaction.atomic():
        if is_postgresql() and is_outermost:
            connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
        yield


def problems() -> Iterator[Message]:
    for proof in (_entries, _documents, _reversals, _transfers, _payouts, _deposits, _allocation):
        yield from proof()


def _amounts(entry: Entry) -> dict[str, int]:
    return {posting.account: posting.amount for posting in entry.postings.all()}


def _entries() -> Iterator[Message]:
    sums = Entry.objects.annotate(sum=Sum("postings__amount"), count=Count("postings"))
    for entry in sums.filter(~Q(sum=0) | Q(count=0)):
        yield say("Ledger entry %(entry)s does not balance, or has no postings.", entry=str(entry))


def _documents() -> Iterator[Message]:
    issued = Invoice.objects.exclude(number=None)
    for invoice in issued.filter(entry=None):
        yield say("Document %(number)s is not in the ledger.", number=invoice.number)
    entries = Entry.objects.filter(kind=Entry.Kind.DOCUMENT).select_related("invoice__corrects")
    for entry in entries.prefetch_related("postings").iterator(2000):
        if not (entry.invoice and entry.invoice.number and _amounts(entry) == amounts_of(entry.invoice)):
            yield say("Ledger entry %(entry)s differs from its document.", entry=str(entry))


def _reversals() -> Iterator[Message]:
    for entry in Entry.objects.exclude(reverses=None).prefetch_related("postings", "reverses__postings"):
        assert entry.reverses
        if _amounts(entry) != {account: -amount for account, amount in _amounts(entry.reverses).items()}:
            yield say("Ledger entry %(entry)s is not the opposite of the entry that it reverses.", entry=str(entry))


def _transfers() -> Iterator[Message]:
    def posted(account: Account) -> Sum:
        return Sum("entries__postings__amount", filter=Q(entries__postings__account=account), default=0)

    rows = Transfer.objects.filter(is_cancellation=False)
    for transfer in rows.annotate(bank=posted(Account.BANK), waiting=posted(Account.SUSPENSE)).iterator(2000):
        expected: dict[str, tuple[int, int]] = {
            Transfer.State.UNMATCHED: (transfer.amount, -transfer.amount),
            Transfer.State.MATCHED: (transfer.amount, 0),
        }
        if (transfer.bank, transfer.waiting) != expected.get(transfer.state, (0, 0)):
            yield say("The transfer %(transfer)s differs from its ledger entries.", transfer=str(transfer))


def _payouts() -> Iterator[Message]:
    sent = Sum("entry__postings__amount", filter=Q(entry__postings__account=Account.BANK), default=0)
    for payout in Payout.objects.annotate(sent=sent).select_related("batch"):
        if -payout.sent != (payout.amount if payout.batch.state == PayoutBatch.State.APPROVED else 0):
            yield say("Bulk transfer %(batch)s differs from its ledger entries.", batch=str(payout.batch))


def _deposits() -> Iterator[Message]:
    for deposit in Deposit.objects.all():
        if any(getattr(deposit, name) != amount for name, amount in deposits.totals(deposit).items()):
            yield say("Deposit %(number)s differs from its ledger entries.", number=deposit.number)


def _allocation() -> Iterator[Message]:
    postings = Posting.objects.filter(account__in=PARTY_ACCOUNTS)
    balances = dict(postings.values_list("entry__party").annotate(Sum("amount")))
    for books in read_books(filter(None, balances)):
        if books.balance != balances[books.party_id]:
            yield say(
                "The unpaid debts of %(party)s come to %(debts)s yen, and its ledger balance is %(balance)s yen.",
                party=Party.objects.get(pk=books.party_id),
                debts=books.balance,
                balance=balances[books.party_id],
            )
