"""Money that comes in. It enters as unidentified, and a second entry gives it to a party."""

from collections.abc import Iterable, Sequence

from django.db import transaction

from contracts.core import audit
from contracts.core.models import User
from contracts.core.roles import Role, require_role
from contracts.deposits.models import Deposit
from contracts.deposits.queries import awaiting_money
from contracts.register.models import Party
from contracts.terms.messages import Message, Refused, phrase, say, verbatim
from settlement.ledger import deposits, interest, posting
from settlement.ledger.books import Item, books_of, read_books
from settlement.ledger.matching import key_of
from settlement.ledger.models import Account, Entry, KnownPayer, Transfer
from settlement.ledger.models.entries import STANDING

LARGEST_BANK_FEE = 990
"""A shortfall up to this is pointed out as a likely fee. It stays owed all the same (約款35(1)イ)."""

RECEIPT = phrase("ledger.receipt", "Transfer from %(payer)s")
PAYMENT = phrase("ledger.payment", "Payment by transfer")
DEPOSITED = phrase("ledger.deposited", "Deposit %(number)s received")
SHORT = phrase("ledger.short_by_fee", "It left %(amount)s yen unpaid, which may be the bank's fee.")
MATCHED = phrase("ledger.matched", "Matched the transfer to %(party)s")
SET_ASIDE = phrase("ledger.set_aside", "Set the transfer aside: %(reason)s")
UNMATCHED = phrase("ledger.unmatched", "Its match was reversed: %(reason)s")


def receive(transfers: Sequence[Transfer], *, by: User | None) -> None:
    """Store new transfers. Those that name a party are paid to it, and the others wait."""
    posting.lock()
    with interest.watching({transfer.party_id for transfer in transfers if transfer.party_id}):
        for transfer in transfers:
            transfer.save()
            amounts = {Account.BANK: transfer.amount, Account.SUSPENSE: -transfer.amount}
            memo = RECEIPT(payer=transfer.payer_name or transfer.payer_code)
            posting.post(Entry.Kind.RECEIPT, amounts, on=transfer.paid_date, memo=memo, by=by, transfer=transfer)
            if transfer.party:
                awaited = awaiting_money().filter(contract__party=transfer.party)
                deposit = next((each for each in awaited if each.outstanding == transfer.amount), None)
                _assign(transfer, transfer.party, deposit, by)
        _note_shortfalls(transfers)


@transaction.atomic
def match(transfer: Transfer, *, party: Party, deposit: Deposit | None = None, remember: bool = True, by: User) -> None:
    """A clerk's choice. The payment counts from the day on which it was made (約款35(1)ロ)."""
    _lock_waiting(transfer, by)
    if transfer.is_cancellation:
        raise Refused(say("This is the bank's cancellation of a transfer, and no money came with it."))
    if deposit and not awaiting_money().filter(pk=deposit.pk, contract__party=party).exists():
        raise Refused(say("That deposit is not awaited from this party."))
    with interest.watching([party.pk]):
        _assign(transfer, party, deposit and Deposit.objects.get(pk=deposit.pk), by)
        _note_shortfalls([transfer])
    if remember and (key := key_of(transfer.payer_name)):
        KnownPayer.objects.get_or_create(key=key, party=party, defaults={"name": transfer.payer_name, "chosen_by": by})
    audit.log(MATCHED(party=party), transfer, by=by)


@transaction.atomic
def set_aside(transfer: Transfer, *, reason: str, by: User) -> None:
    """It is no party's payment: a duplicate, the bank's interest, or money sent back by other means."""
    _lock_waiting(transfer, by)
    undo(transfer, reason=verbatim(reason), by=by, state=Transfer.State.SET_ASIDE)
    audit.log(SET_ASIDE(reason=reason), transfer, by=by)


@transaction.atomic
def restore(transfer: Transfer, *, by: User) -> None:
    """Bring back a transfer that was set aside by mistake."""
    require_role(by, Role.CLERK)
    posting.lock()
    transfer.refresh_from_db()
    if transfer.state != Transfer.State.SET_ASIDE or transfer.is_cancellation:
        raise Refused(say("Only money that was set aside can be brought back."))
    transfer.state, transfer.note = Transfer.State.UNMATCHED, None
    receive([transfer], by=by)


def undo(transfer: Transfer, *, reason: Message, by: User | None, state: str = Transfer.State.REVERSED) -> None:
    """The money did not come after all, so what it cleared is owed again."""
    _reverse(transfer, Entry.objects.filter(STANDING, transfer=transfer), reason, by)
    transfer.state, transfer.note = state, reason
    transfer.save()


def unmatch(transfer: Transfer, *, reason: Message, by: User | None) -> None:
    """The money was someone else's. It waits again, and the choice that misled is forgotten."""
    _reverse(transfer, Entry.objects.filter(STANDING, transfer=transfer).exclude(kind=Entry.Kind.RECEIPT), reason, by)
    KnownPayer.objects.filter(key=key_of(transfer.payer_name), party=transfer.party_id).delete()
    transfer.state, transfer.party, transfer.note = Transfer.State.UNMATCHED, None, UNMATCHED(reason=reason)
    transfer.save()


def cleared(transfer: Transfer) -> list[tuple[Item, int]]:
    """The debts that its money went to, as the books now stand."""
    if not transfer.party_id:
        return []
    return books_of(transfer.party_id).cleared_by(transfer.entries.values_list("pk", flat=True))


def _lock_waiting(transfer: Transfer, by: User) -> None:
    require_role(by, Role.CLERK)
    posting.lock()
    transfer.refresh_from_db()
    if transfer.state != Transfer.State.UNMATCHED:
        raise Refused(say("This transfer has already been dealt with."))


def _assign(transfer: Transfer, party: Party, deposit: Deposit | None, by: User | None) -> None:
    def give(kind: str, account: Account, amount: int, memo: Message, deposit: Deposit | None = None) -> None:
        amounts = {Account.SUSPENSE: amount, account: -amount}
        links = {"party": party, "transfer": transfer, "deposit": deposit}
        posting.post(kind, amounts, on=transfer.paid_date, memo=memo, by=by, **links)

    deposited = min(transfer.amount, deposit.outstanding) if deposit else 0
    if deposit:
        give(Entry.Kind.DEPOSIT_RECEIVED, Account.DEPOSITS, deposited, DEPOSITED(number=deposit.number), deposit)
        deposits.follow(deposit, on=transfer.paid_date, by=by)
    if transfer.amount > deposited:
        give(Entry.Kind.PAYMENT, Account.RECEIVABLE, transfer.amount - deposited, PAYMENT)
    transfer.state, transfer.party, transfer.note = Transfer.State.MATCHED, party, None
    transfer.save()


def _reverse(transfer: Transfer, entries: Iterable[Entry], reason: Message, by: User | None) -> None:
    with interest.watching([transfer.party_id] if transfer.party_id else []):
        for entry in list(entries):
            reversal = posting.reverse(entry, reason=reason, by=by)
            if entry.deposit:
                deposits.follow(entry.deposit, on=reversal.posting_date, by=by)


def _note_shortfalls(transfers: Sequence[Transfer]) -> None:
    by_id = {transfer.pk: transfer for transfer in transfers}
    for books in read_books(transfer.party_id for transfer in transfers if transfer.party_id):
        for item in books.receivable:
            if item.debt.applied and item.outstanding <= LARGEST_BANK_FEE:
                entry = Entry.objects.get(pk=item.debt.applied[-1].receipt)
                if transfer := by_id.get(entry.transfer_id or 0):
                    transfer.note = SHORT(amount=item.outstanding)
                    transfer.save(update_fields=["note"])
